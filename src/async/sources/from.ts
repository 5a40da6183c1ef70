import type { AsyncSource, Awaitable, WebStream } from "../../contract/async-types.js";
import { type Owner, refuse } from "../../contract/checks.js";
import { checkReadable } from "../../contract/fate.js";
import { adoptEach, type Foreign, hasMethod, withAdvice } from "../../contract/foreign.js";
import { readerOf } from "../../contract/overrides.js";
import { invalid } from "../../values/invalid.js";
import { type NodeStream, NodeStreamIter } from "../bridges/node-stream.js";
import { WebStreamIter } from "../bridges/web-stream.js";
import { closeQuietly } from "../core/close.js";
import { AsyncIter } from "../core/iter.js";
import { ForeignAsyncIter } from "./foreign.js";
import { FromSyncIter } from "./sync.js";

/** `source` as an `AsyncIter`, or `undefined` if it is not a source. Opens nothing. */
export function tryFromAsync<T>(source: AsyncSource<T>): AsyncIter<T> | undefined {
  if (source instanceof AsyncIter) return readerOf(source) as AsyncIter<T>;
  const has = (method: PropertyKey): boolean => hasMethod(source, method);

  if (has("getReader")) return new WebStreamIter(source as WebStream<T>);
  const iterator = has("next") ? (source as Foreign) : undefined;
  if (has(Symbol.asyncIterator)) {
    const iterable = source as AsyncIterable<T>;
    if (has("on") && has("destroy")) return new NodeStreamIter(source as NodeStream);
    // An emitter that is not a stream, such as readline's, keeps nothing for a late listener.
    if (has("on") && !iterator) return new ForeignAsyncIter(iterable[Symbol.asyncIterator]());
    return new ForeignAsyncIter(iterator, iterable);
  }
  if (has(Symbol.iterator)) return new FromSyncIter(source as Iterable<Awaitable<T>>);
  return iterator && new ForeignAsyncIter(iterator);
}

function notASource(method: string, name: string, value: unknown): Error {
  return withAdvice(
    invalid(TypeError, method, name, "an iterable, an iterator or a stream", value),
    value,
  );
}

/** `fromAsync`, on behalf of `method`. */
export function adoptAsync<T>(
  method: string,
  source: AsyncSource<T>,
  name = "source",
): AsyncIter<T> {
  return tryFromAsync(source) ?? refuse(undefined, notASource(method, name, source));
}

/** `adoptAsync` for the argument of a method, whose own iterator is closed if that is rejected. */
export function adoptOtherAsync<T>(
  owner: Owner,
  method: string,
  other: AsyncSource<T>,
): AsyncIter<T> {
  try {
    return adoptAsync(method, other, "other");
  } catch (error) {
    return refuse(owner, error as Error);
  }
}

/** `adoptAsync` for several sources. If one is rejected, the others are closed. */
export function adoptAllAsync<T>(
  method: string,
  sources: readonly AsyncSource<T>[],
): AsyncIter<T>[] {
  return adoptEach(sources, (source, name) => adoptAsync(method, source, name), closeQuietly);
}

/**
 * Makes an `AsyncIter` of any sync or async source, or of a Node or web stream, and takes over
 * closing it. Promises in a sync iterable are awaited in turn.
 *
 * Closing destroys or cancels a stream, even during a read. An async generator cannot be
 * interrupted during a read: it is asked to return, and that is not waited for.
 *
 * @example
 * ```ts
 * await fromAsync([1, Promise.resolve(2)]).collect(); // => [1, 2]
 * ```
 */
export function fromAsync<T>(source: AsyncIterable<T>): AsyncIter<T>;
export function fromAsync<T>(source: Iterable<Awaitable<T>>): AsyncIter<T>;
export function fromAsync<T>(source: AsyncSource<T>): AsyncIter<T>;
export function fromAsync<T>(source: AsyncSource<T>): AsyncIter<T> {
  if (!(source instanceof AsyncIter)) return adoptAsync("fromAsync", source);
  checkReadable(source);
  return source;
}
