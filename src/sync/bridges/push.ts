import { Queue } from "../../collections/queue.js";
import { checkTest } from "../../contract/callbacks.js";
import { checkNumber, checkObject, LIMIT, type Owner } from "../../contract/checks.js";
import { type End, END, type Sink } from "../../contract/signals.js";
import { DISPOSE } from "../../contract/symbols.js";
import { unawaited } from "../../values/answers.js";
import { Stage } from "../core/stage.js";
import type { Push } from "./to-push.js";

const UNWINDING = "fromPush: the reader has stopped; let this error pass, to end the producer";

/** Options of {@link fromPush} and `fromPushAsync`. */
export interface FromPushOptions {
  /** How many items may have been emitted and not yet read. Default 1,000,000. */
  maxBuffer?: number;
}

export function maxBufferOf(owner: Owner, method: string, options: FromPushOptions = {}): number {
  const { maxBuffer = 1_000_000 } = checkObject(owner, method, "options", options);
  return checkNumber(owner, method, "maxBuffer", maxBuffer, LIMIT);
}

/**
 * The iterator of {@link fromPush}.
 *
 * @example
 * ```ts
 * new FromPushIter((emit) => emit(1)).collect(); // => [1]
 * ```
 */
export class FromPushIter<out T> extends Stage<T> {
  private state: "new" | "running" | "finished" = "new";
  private readonly buffer = new Queue<T>();
  /** What the producer threw, kept until the items before it are out. */
  private thrown: [error: unknown] | undefined;
  private readonly push: Push<T>;
  private readonly maxBuffer: number;

  constructor(push: Push<T>, options?: FromPushOptions) {
    super();
    this.push = checkTest(undefined, "fromPush", push, "push");
    this.maxBuffer = maxBufferOf(this, "fromPush", options);
  }

  /** @internal */
  $step(): T | End {
    if (this.state === "running") {
      throw new TypeError("fromPush: cannot be stepped while its producer runs; use pushThrough");
    }
    if (this.state === "new") this.produce((item) => this.store(item));
    if (this.buffer.size > 0) return this.buffer.shift();
    if (this.thrown) throw this.thrown[0];
    return END;
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    if (this.state !== "new" || this.$closed) return super.$drive(sink);
    const wanted = this.produce(sink);
    if (!this.thrown) return wanted;
    this.$fate ??= "threw";
    throw this.thrown[0];
  }

  /** @internal */
  override $cleanUp(): void {
    this.buffer.clear();
    if (this.state === "new") (this.push as Partial<Disposable>)[DISPOSE]?.();
  }

  private store(item: T): true {
    if (this.buffer.size >= this.maxBuffer) {
      throw new RangeError(
        `fromPush: stepping needs more than maxBuffer (${this.maxBuffer}) items; feed the producer a chunk at a time with pushThrough`,
      );
    }
    this.buffer.push(item);
    return true;
  }

  /** Runs the producer into `sink`. The sink's error goes around the producer, which might catch it. */
  private produce(sink: Sink<T>): boolean {
    const { push } = this;
    let wanted = true;
    let stopped = false;
    /** What `emit` has thrown to unwind a producer that ignored its `false`. */
    let unwinding: Error | undefined;
    let sinkThrew: [error: unknown] | undefined;
    this.state = "running";
    try {
      const answer = push((item) => {
        if (this.state === "finished") {
          throw new TypeError("fromPush: emit after the producer returned; use fromPushAsync");
        }
        if (stopped) throw (unwinding ??= new Error(UNWINDING));
        try {
          wanted = this.$closed || sink(item);
        } catch (error) {
          sinkThrew = [error];
        }
        stopped = !wanted || this.$closed || sinkThrew !== undefined;
        return !stopped;
      });
      unawaited("fromPush", answer, "use fromPushAsync");
    } catch (error) {
      // A producer may wrap what `emit` threw in an error of its own.
      if (!unwinding) this.thrown = [error];
    }
    this.state = "finished";
    if (sinkThrew) throw sinkThrew[0];
    return wanted;
  }
}

/**
 * Makes an iterator of a producer that calls `emit` for each item, such as a tree walker.
 * `emit` gives `false` once the reader has stopped. A producer that goes on is unwound by a throw from
 * its next `emit`, which you never see.
 *
 * A consumer drives the producer lazily, so it may be endless. A plain callback cannot be paused,
 * though: `next()`, `for…of`, `zip`, `byRef` and the cursors run it to its end into a buffer, and
 * throw a `RangeError` past `maxBuffer`. For a producer that is fed in chunks, such as a SAX parser,
 * `pushThrough` has no such limit.
 *
 * @example
 * ```ts
 * const squares = fromPush<number>((emit) => {
 *   for (let n = 1; emit(n * n); n++);
 * });
 * squares.take(3).collect(); // => [1, 4, 9]
 * ```
 */
export function fromPush<T>(push: Push<T>, options?: FromPushOptions): FromPushIter<T> {
  return new FromPushIter(push, options);
}
