import { ignore } from "../../contract/closing.js";
import type { Foreign } from "../../contract/foreign.js";
import { ForeignAsyncIter } from "../sources/foreign.js";
import { drain, isConnection, isOwing, isSendingUnseen, linger } from "./linger.js";
import { unusedOf } from "./unused.js";

// A Node stream as an iterator whose close() acts on the stream itself, and so interrupts a read.

/** What is under a socket. Node's own timeouts read these too. */
interface Handle {
  readonly writeQueueSize?: number;
  readonly bytesWritten?: number;
  readonly _parent?: Handle;
}

/** The part of Node's `Readable` that is used. This entry imports nothing from Node. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly destroyed?: boolean;
  readonly readableFlowing?: boolean | null;
  readonly readableDidRead?: boolean;
  readonly readableEnded?: boolean;
  readonly readableObjectMode?: boolean;
  readonly readableEncoding?: string | null;
  readonly readableLength?: number;
  readonly readableHighWaterMark?: number;
  readonly errored?: unknown;
  readonly _readableState?: {
    autoDestroy?: boolean;
    emitClose?: boolean;
    ended?: boolean;
    endEmitted?: boolean;
    length?: number;
  };
  /** On a stream that is also written to. */
  readonly allowHalfOpen?: boolean;
  readonly writableLength?: number;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  /** On the stream of a file. */
  readonly path?: unknown;
  readonly start?: number;
  /** On a socket. */
  readonly bytesWritten?: number;
  readonly _handle?: Handle | null;
  /** On an HTTP/2 stream. Only that of a server can `respond`. A server's request has one as `stream`. */
  readonly session?: { readonly socket?: Handle };
  readonly respond?: unknown;
  readonly stream?: NodeStream;
  /** On an HTTP request that a server received. */
  readonly method?: unknown;
  readonly httpVersion?: unknown;
  on(event: string, listener: (error: Error) => void): unknown;
  off?(event: string, listener: (error: Error) => void): unknown;
  listenerCount?(event: string): number;
  read?(size?: number): unknown;
  unshift?(chunk: unknown, encoding?: string | null): void;
  pause?(): unknown;
  end?(): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  destroy(): unknown;
}

const isAbort = (error: unknown): boolean => (error as Error | undefined)?.name === "AbortError";

function destroy(stream: NodeStream): Promise<void> {
  // A request shares its socket with the response, which must still be able to go out.
  if (typeof stream.method === "string" && stream.httpVersion && !stream.destroyed)
    Reflect.set(stream, "socket", null);
  return new Promise((resolve, reject) => {
    stream.on("error", (error) => isAbort(error) || reject(error));
    stream.on("close", () => resolve());
    if (stream.closed !== false || stream._readableState?.emitClose === false) resolve();
    stream.destroy();
  });
}

/** Whether the peer has ended a connection that may still be written to. The rest is up to the program. */
function isHalfOpen(stream: NodeStream): boolean {
  return (
    isConnection(stream) && stream.allowHalfOpen! && stream.readableEnded! && !stream.destroyed
  );
}

function readNodeStream(stream: NodeStream): Foreign {
  // The stream keeps an error for the first pull.
  stream.on("error", ignore);
  // When a child process exits, its output is resumed, and so thrown away unless someone listens for it.
  if ("ref" in stream)
    stream.on("resume", () => stream.listenerCount!("data") > 0 || stream.on("readable", ignore));
  const unused = unusedOf(stream);
  let iterator: ReturnType<NodeStream[typeof Symbol.asyncIterator]> | undefined;
  /** Set when the stream ends by itself, with its error if it failed. */
  let ending: [error?: unknown] | undefined;

  /** Node's iterator gives up on what a failed stream still holds. */
  function rest(): IteratorResult<unknown> {
    const value = (isAbort(ending![0]) ? null : stream.read?.()) ?? null;
    if (value === null) throw ending![0];
    return { done: false, value };
  }

  function next(): unknown {
    if (unused.length > 0) return { done: false, value: unused.shift() };
    if (ending) return rest();
    // At the end of its input, Node's usual iterator destroys a connection that is still sending.
    iterator ??=
      (isConnection(stream) && stream.iterator?.({ destroyOnReturn: false })) ||
      stream[Symbol.asyncIterator]();
    return iterator.next().then(
      (step) => {
        if (step.done) ending = [];
        return step;
      },
      (error) => {
        ending = [error];
        return rest();
      },
    );
  }

  function close(): unknown {
    // An HTTP/2 request and its response are one stream. Left unread, it would keep the client waiting.
    if (!ending && !stream.destroyed && (stream.stream ?? stream).respond) return drain(stream);
    // A reply to a peer that has gone may still fail, so the listener for that stays.
    if (ending && isHalfOpen(stream)) return undefined;
    const staysOpen =
      ending && !stream.destroyed && !(isConnection(stream) && stream._readableState?.autoDestroy);
    return staysOpen ? stream.off?.("error", ignore) : destroy(stream);
  }

  return { next, close };
}

/** A Node stream that is owned. */
export class NodeStreamIter<T> extends ForeignAsyncIter<T> {
  private aborted = false;

  constructor(private readonly stream: NodeStream) {
    super(readNodeStream(stream));
  }

  /** @internal */
  override $interrupt(aborted: boolean): [] {
    this.aborted = aborted;
    return [];
  }

  /** @internal */
  override $letGo(): void {
    this.$closeAhead();
  }

  /** @internal */
  override $startsFile(): boolean {
    const { path, start, readableDidRead } = this.stream;
    return (
      path !== undefined && "bytesRead" in this.stream && start === undefined && !readableDidRead
    );
  }

  /** @internal */
  override $cleanUp(): unknown {
    const { stream } = this;
    if (this.aborted || !isOwing(stream) || isHalfOpen(stream) || stream.respond)
      return super.$cleanUp();
    return linger(stream).then(() =>
      isSendingUnseen(stream) ? void this.finishWrite() : super.$cleanUp(),
    );
  }

  /** The peer may well be reading, so the write goes on after `close()` has returned. */
  private async finishWrite(): Promise<void> {
    while (isSendingUnseen(this.stream)) await linger(this.stream);
    await destroy(this.stream).catch(ignore);
  }
}
