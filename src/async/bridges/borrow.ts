import type { WebStream } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { hasMethod, withAdvice } from "../../contract/foreign.js";
import { END, type Poll } from "../../contract/signals.js";
import { invalid } from "../../values/invalid.js";
import type { AsyncIter } from "../core/iter.js";
import type { Lender } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { keepChildOutput } from "./child-output.js";
import { EndHold } from "./end-hold.js";
import type { NodeStream } from "./node-stream.js";
import { unusedOf } from "./unused.js";
import { BorrowedWebStream } from "./web-stream.js";

const NEWS = ["readable", "end", "error", "close", "resume"];

/** Version 3 of readable-stream has no `readableEnded`. A stream that has neither cannot be borrowed. */
const hasEnded = (stream: NodeStream): boolean | undefined =>
  stream.readableEnded ?? stream._readableState?.endEmitted;

/** The streams that have been given something back. */
const rewound = /* @__PURE__ */ new WeakSet<NodeStream>();

/** Takes a chunk only when it is pulled and one is there, so no read is ever left to swallow one. */
class BorrowedNodeStream<T> extends AsyncStage<T> implements Lender<T> {
  private isListening = false;
  /** Whether any chunk has been taken, and so could come back. */
  private hasGiven = false;
  private readonly hold: EndHold;
  /** `"reached"` once a reader that wants the end kept off has been told of it. */
  private endKeptOff: "no" | "wanted" | "reached" = "no";
  private readonly onNews = (): void => {
    // A "readable" listener should keep a stream from flowing. If an earlier one has just been taken off
    // while a "data" listener is new, Node lets it flow all the same.
    if (this.stream.readableFlowing) this.stream.pause!();
    this.holdEnd();
    this.$wake();
  };

  constructor(private readonly stream: NodeStream) {
    super();
    this.hold = new EndHold(stream);
    // The stream keeps an error for the first pull.
    stream.on("error", ignore);
    keepChildOutput(stream);
  }

  takeBack(chunk: T): void {
    const { stream } = this;
    const unused = unusedOf(stream);
    this.releaseEnd();
    rewound.add(stream);
    const isOver = hasEnded(stream) || stream.destroyed || stream.errored;
    if (isOver || unused.length > 0) unused.unshift(chunk);
    else stream.unshift!(chunk, stream.readableEncoding);
  }

  keepFromEnding(isOn: boolean): void {
    const wasReached = this.endKeptOff === "reached";
    this.endKeptOff = isOn ? "wanted" : "no";
    if (wasReached) this.$cleanUp();
  }

  /** @internal */
  $step(): Poll<T> {
    const { stream } = this;
    if (!this.isListening) for (const event of NEWS) stream.on(event, this.onNews);
    this.isListening = true;
    if (unusedOf(stream).length > 0) return unusedOf<T>(stream).shift()!;
    if (this.hold.isOn && this.endKeptOff === "wanted" && !stream.errored) {
      this.endKeptOff = "reached";
      return END;
    }
    const wasOver = this.releaseEnd();
    const chunk = stream.read!(this.mostToRead());
    if (chunk !== null) {
      this.hasGiven = true;
      this.holdEnd();
      return chunk as T;
    }
    // That read may have found the end.
    if (this.endKeptOff === "wanted" && this.holdEnd()) return this.$step();
    if (hasEnded(stream) || (wasOver && stream.destroyed && !stream.errored)) return END;
    if (!stream.destroyed && !stream.errored) return this.$wait();
    throw stream.errored ?? new Error("borrowStream: the stream was destroyed before its end");
  }

  /** @internal */
  override $lender(): Lender<T> {
    return this;
  }

  /** @internal */
  override $cleanUp(): void {
    const { stream } = this;
    if (this.endKeptOff === "reached") return;
    this.releaseEnd();
    for (const event of NEWS) stream.off!(event, this.onNews);
    // The "error" event of a stream that has failed may be yet to come.
    if (!stream.errored) stream.off!("error", ignore);
  }

  /**
   * On Node 20, a read of no size takes the whole buffer, and so always asks the source for more. If most
   * of it is then given back, the buffer grows without end.
   */
  private mostToRead(): number | undefined {
    const { readableLength, readableHighWaterMark: mark } = this.stream;
    return rewound.has(this.stream) && mark && readableLength! > mark ? mark : undefined;
  }

  /** Keeps the stream from ending, if it is about to and a chunk could come back. It says whether it does. */
  private holdEnd(): boolean {
    const { stream } = this;
    const isAboutToEnd = stream._readableState?.ended && stream.readableLength === 0;
    if (!this.hasGiven || !isAboutToEnd || hasEnded(stream) || stream.errored) return false;
    this.hold.start();
    return true;
  }

  /** Says whether the end was being held. */
  private releaseEnd(): boolean {
    if (!this.hold.isOn) return false;
    this.hold.stop();
    this.hasGiven = false;
    return true;
  }
}

/**
 * Reads a Node or web stream, and leaves it open. Closing it, or a timeout, loses no chunk. When a cursor
 * or a line reader over it closes, a Node stream gets back the bytes that were read ahead, so it can go on
 * to TLS or another reader. A web stream can take nothing back, nor can one that has failed, so those go
 * to the next `borrowStream` or `fromAsync` of it.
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
  if (isNodeStream && hasEnded(stream as NodeStream) !== undefined)
    return new BorrowedNodeStream(stream as unknown as NodeStream);
  throw withAdvice(
    invalid(
      TypeError,
      "borrowStream",
      "stream",
      "a Node or web stream, which says when it has ended",
      stream,
    ),
    stream,
  );
}
