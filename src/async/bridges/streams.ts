import type { WebStream } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import type { Foreign } from "../../contract/foreign.js";
import { abandon } from "../core/closing.js";
import { ForeignAsyncIter } from "../sources/foreign.js";

// Streams as iterators whose close() acts on the stream itself, and so interrupts a read.

/** The part of Node's `Readable` that is used. This entry imports nothing from Node. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly destroyed?: boolean;
  readonly readableFlowing?: boolean | null;
  readonly _readableState?: { emitClose?: boolean; reading?: boolean; length?: number };
  /** On an HTTP request that a server received. */
  readonly method?: unknown;
  readonly httpVersion?: unknown;
  on(event: string, listener: (error: Error) => void): unknown;
  off?(event: string, listener: (error: Error) => void): unknown;
  read?(): unknown;
  destroy(): unknown;
}

const isAbort = (error: unknown): boolean => (error as Error | undefined)?.name === "AbortError";

function destroy(stream: NodeStream): Promise<void> {
  // A request shares its socket with the response, which must still be able to go out.
  if (typeof stream.method === "string" && stream.httpVersion) Reflect.set(stream, "socket", null);
  return new Promise((resolve, reject) => {
    stream.on("error", (error) => isAbort(error) || reject(error));
    stream.on("close", () => resolve());
    if (stream.closed !== false || stream._readableState?.emitClose === false) resolve();
    stream.destroy();
  });
}

export function readNodeStream(stream: NodeStream): Foreign {
  // An error before the first pull must not crash the process. The stream keeps it for that pull.
  stream.on("error", ignore);
  // When a child process exits, Node throws away its output unless someone listens for it. Listening
  // starts a stream, so this is only for a socket that has started by itself.
  const state = stream._readableState;
  if ("ref" in stream && stream.readableFlowing === null && (state?.reading || state?.length)) {
    stream.on("readable", ignore);
  }

  let iterator: ReturnType<NodeStream[typeof Symbol.asyncIterator]> | undefined;
  /** Set when the stream ends by itself, with its error if it failed. */
  let ending: [error?: unknown] | undefined;

  /** Node's iterator gives up on what a failed stream still holds. */
  function rest(): IteratorResult<unknown> {
    const value = (isAbort(ending![0]) ? null : stream.read?.()) ?? null;
    if (value === null) throw ending![0];
    return { done: false, value };
  }

  return {
    next: () =>
      ending
        ? rest()
        : (iterator ??= stream[Symbol.asyncIterator]()).next().then(
            (step) => (step.done && (ending = []), step),
            (error) => ((ending = [error]), rest()),
          ),
    // After its own end, Node's iterator has destroyed the stream if that is to be done at all.
    close: () => (ending && !stream.destroyed ? stream.off?.("error", ignore) : destroy(stream)),
  };
}

function readWebStream(stream: WebStream<unknown>): Foreign {
  let reader: ReturnType<typeof stream.getReader> | undefined;
  let failed = false;
  const fail = (error: unknown): never => {
    failed = true;
    throw error;
  };
  return {
    next: () => (reader ??= stream.getReader()).read().catch(fail),
    close() {
      // Cancelling a stream that has failed would only give the same error again.
      const cancelling = failed ? undefined : (reader ?? stream).cancel();
      reader?.releaseLock();
      return cancelling;
    },
  };
}

/** How long an abort waits for a web stream to be cancelled, in milliseconds. */
const PATIENCE = 50;

/** Cancelling one branch of a web stream's `tee()` waits for the other, which an abort must not. */
export class WebStreamIter<T> extends ForeignAsyncIter<T> {
  private aborted = false;

  constructor(stream: WebStream<T>) {
    super(readWebStream(stream));
  }

  /** @internal */
  override $stop(aborted: boolean): [] {
    this.aborted = aborted;
    return [];
  }

  /** @internal */
  override $release(): unknown {
    const cancelling = Promise.resolve(super.$release());
    if (!this.aborted) return cancelling;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => resolve(abandon(cancelling)), PATIENCE);
      void cancelling.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
