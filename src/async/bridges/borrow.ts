import type { WebStream } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { hasMethod, withAdvice } from "../../contract/foreign.js";
import { END, type Poll } from "../../contract/signals.js";
import { invalid } from "../../values/invalid.js";
import type { AsyncIter } from "../core/iter.js";
import type { Lender } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { type NodeStream, watch } from "./node-stream.js";
import { BorrowedWebStream } from "./web-stream.js";

const NEWS = ["readable", "end", "error", "close"];

/** Takes a chunk only when it is pulled and one is there, so no read is ever left to swallow one. */
class BorrowedNodeStream<T> extends AsyncStage<T> implements Lender<T> {
  private isListening = false;
  private readonly wake = (): void => this.$wake();
  /**
   * Whether a copy of the latest chunk's last byte has been left in the stream. A stream that has run dry
   * may end, and could then take nothing back.
   */
  private hasPlaceholder = false;

  constructor(private readonly stream: NodeStream) {
    super();
    watch(stream);
  }

  takeBack(chunk: T): void {
    const { stream } = this;
    this.dropPlaceholder();
    if (!stream.readableEnded && !stream.destroyed) stream.unshift!(chunk);
  }

  /** @internal */
  $step(): Poll<T> {
    const { stream } = this;
    if (!this.isListening) for (const event of NEWS) stream.on(event, this.wake);
    this.isListening = true;
    this.dropPlaceholder();
    const chunk = stream.read!();
    if (chunk !== null) {
      this.hasPlaceholder = chunk instanceof Uint8Array && !stream.readableObjectMode;
      if (this.hasPlaceholder) stream.unshift!((chunk as Uint8Array).subarray(-1));
      return chunk as T;
    }
    if (stream.readableEnded) return END;
    if (!stream.destroyed && !stream.errored) return this.$wait();
    throw stream.errored ?? new Error("borrowStream: the stream was destroyed before its end");
  }

  /** @internal */
  override $lender(): Lender<T> {
    return this;
  }

  /** @internal */
  override $release(): void {
    const { stream } = this;
    this.dropPlaceholder();
    for (const event of NEWS) stream.off!(event, this.wake);
    stream.off!("readable", ignore);
    // The "error" event of a stream that has failed may be yet to come.
    if (!stream.errored) stream.off!("error", ignore);
  }

  private dropPlaceholder(): void {
    if (this.hasPlaceholder) this.stream.read!(1);
    this.hasPlaceholder = false;
  }
}

/**
 * Reads a Node or web stream, and leaves it open. Closing it, or a timeout, loses no chunk. When a
 * `bytesAsync` over it closes, a Node stream gets back the bytes that were read ahead, so it can go on to
 * TLS or another reader. A web stream can take nothing back, so those go to the next `borrowStream` or
 * `fromAsync` of it.
 *
 * @example
 * ```ts
 * import { Readable } from "node:stream";
 * const stream = Readable.from([1, 2, 3]);
 * await borrowStream(stream).take(1).collect(); // => [1]
 * await stream.toArray(); // => [2, 3]
 * ```
 */
export function borrowStream<T>(stream: AsyncIterable<T>): AsyncIter<T>;
export function borrowStream<T>(stream: WebStream<T>): AsyncIter<T>;
export function borrowStream<T>(stream: AsyncIterable<T> | WebStream<T>): AsyncIter<T> {
  if (hasMethod(stream, "getReader")) return new BorrowedWebStream(stream as WebStream<T>);
  const isNodeStream = ["on", "off", "read", "unshift"].every((name) => hasMethod(stream, name));
  if (isNodeStream) return new BorrowedNodeStream(stream as unknown as NodeStream);
  throw withAdvice(
    invalid(TypeError, "borrowStream", "stream", "a Node or web stream", stream),
    stream,
  );
}
