import type { Verdict } from "../values/answers.js";
import type { Option } from "../values/index.js";
import type { ItemOf, Step } from "./types.js";

/** A value, or a promise of one. */
export type Awaitable<T> = T | PromiseLike<T>;

/** What a test may return on the async side: a {@link Verdict}, or a promise of one. */
export type AsyncVerdict = Awaitable<Verdict>;

/**
 * The async protocol: `Iterator`, with promises.
 *
 * @example
 * ```ts
 * const ones: AsyncIterator<number> = { next: async () => Some(1) };
 * await fromAsync(ones).take(2).collect(); // => [1, 1]
 * ```
 */
export interface AsyncIterator<out T> {
  /** Gives the next item, or `None` at the end. */
  next(): Promise<Option<T>>;
  /** Lets go of what it holds. The library calls it once, maybe while a `next()` is pending. */
  close?(): Awaitable<void>;
}

/** The part of a web `ReadableStream` that is read. Not every browser makes it async iterable. */
export interface WebStream<out T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
  cancel(): Promise<void>;
}

/** Anything that {@link fromAsync} reads: an async or sync source, or a Node or web stream. */
export type AsyncSource<T> =
  | AsyncIterable<T>
  | Iterable<Awaitable<T>>
  | WebStream<T>
  | {
      next(): Awaitable<Step<T>>;
      close?(): unknown;
      return?(): unknown;
      [Symbol.asyncDispose]?(): unknown;
      [Symbol.dispose]?(): unknown;
    };

/** The items of an async source. */
export type AsyncItemOf<S> =
  S extends AsyncIterable<infer T>
    ? T
    : S extends Iterable<infer T>
      ? S extends Iterable<Awaitable<infer Settled>>
        ? Settled
        : Awaited<T>
      : S extends WebStream<infer T>
        ? T
        : S extends { next(): infer R }
          ? ItemOf<{ next(): Awaited<R> }>
          : never;

/** A tuple with one item from each async source. */
export type AsyncItemsOf<Sources> = { -readonly [K in keyof Sources]: AsyncItemOf<Sources[K]> };
