import { Queue } from "../../collections/queue.js";
import { checkNumber, checkObject, LIMIT } from "../../contract/checks.js";
import { END, type Poll } from "../../contract/signals.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { serveNow } from "../core/requests.js";
import { AsyncStage } from "../core/stage.js";

/** The two ends of a {@link channel}. Its functions need no `this`. */
export interface Channel<T> {
  /** The reading end. Closing it releases every blocked sender. */
  readonly iter: AsyncIter<T>;
  /**
   * Resolves `true` once `value` is taken or buffered, and `false` if the reader closed. Rejects
   * after `end` or `fail`.
   */
  readonly send: (value: T) => Promise<boolean>;
  /**
   * Sends only if there is room or a waiting reader, and says whether it did. Throws after `end` or
   * `fail`.
   */
  readonly trySend: (value: T) => boolean;
  /** Ends the channel, after the items already sent. */
  readonly end: () => void;
  /** Makes the reader throw `error`, after the items already sent. */
  readonly fail: (error: unknown) => void;
}

/** Options of {@link channel}. */
export interface ChannelOptions {
  /** How many items may wait unread without blocking their senders. Default 0. */
  capacity?: number;
}

class ChannelIter<T> extends AsyncStage<T> {
  private readonly buffer = new Queue<T>();
  private readonly blocked = new Queue<[value: T, release: (taken: boolean) => void]>();
  private readerWaits = false;
  /** Set by `end`, or by `fail` with its error. */
  private ending: [error?: unknown] | undefined;

  constructor(private readonly capacity: number) {
    super();
  }

  send(value: T): Promise<boolean> {
    return new Promise((resolve) => {
      if (!this.accepts("send")) return resolve(false);
      if (this.buffer.size < this.capacity) {
        this.buffer.push(value);
        resolve(true);
      } else this.blocked.push([value, resolve]);
      this.notify();
    });
  }

  trySend(value: T): boolean {
    if (!this.accepts("trySend") || (this.buffer.size >= this.capacity && !this.readerWaits))
      return false;
    this.buffer.push(value);
    this.notify();
    return true;
  }

  finish(...error: [error?: unknown]): void {
    this.ending ??= error;
    this.notify();
  }

  /** @internal */
  $step(): Poll<T> {
    if (this.blocked.size > 0 && this.buffer.size <= this.capacity) {
      const [value, release] = this.blocked.shift();
      this.buffer.push(value);
      release(true);
    }
    if (this.buffer.size > 0) return this.buffer.shift();
    if (this.ending?.length) throw this.ending[0];
    this.readerWaits = !this.ending;
    if (!this.ending) return this.$wait();
    // Its readers may be many, and one that starts late has lost nothing.
    this.$fate ??= "ended";
    return END;
  }

  /** @internal */
  override $interrupt(): Sources {
    if (this.ending?.length === 0 && this.buffer.size + this.blocked.size === 0)
      this.$fate = "ended";
    if (this.$drop) this.buffer.toArray().forEach(this.$drop);
    this.buffer.clear();
    while (this.blocked.size > 0) this.blocked.shift()[1](false);
    return [];
  }

  /** @internal */
  override $letGo(): void {
    this.$closeAhead();
  }

  private accepts(method: string): boolean {
    if (this.ending) throw new TypeError(`${method}: the channel has ended`);
    return !this.$closed;
  }

  private notify(): void {
    if (!this.readerWaits) return;
    this.readerWaits = false;
    // Direct next() calls run no callbacks, so they can be answered here and now.
    if (this.$requests) serveNow(this.$requests);
    this.$wake();
  }
}

/**
 * A queue with backpressure between any number of senders and one reader. With `capacity` 0, each
 * `send` waits until its item is taken.
 *
 * @example
 * ```ts
 * const { iter, send, end } = channel<number>({ capacity: 2 });
 * await send(1);
 * end();
 * await iter.collect(); // => [1]
 * ```
 */
export function channel<T>(options: ChannelOptions = {}): Channel<T> {
  const { capacity = 0 } = checkObject(undefined, "channel", "options", options);
  const iter = new ChannelIter<T>(checkNumber(undefined, "channel", "capacity", capacity, LIMIT));
  return {
    iter,
    send: (value) => iter.send(value),
    trySend: (value) => iter.trySend(value),
    end: () => iter.finish(),
    fail: (error) => iter.finish(error),
  };
}
