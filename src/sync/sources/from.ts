import { type Owner, refuse } from "../../contract/checks.js";
import { closeAll, quietly } from "../../contract/closing.js";
import { checkReadable } from "../../contract/fate.js";
import { adoptEach, type Foreign, withAdvice } from "../../contract/foreign.js";
import { readerOf } from "../../contract/overrides.js";
import type { Source } from "../../contract/types.js";
import { describe, invalid } from "../../values/invalid.js";
import { Iter } from "../core/iter.js";
import { CodePointIter } from "./code-points.js";
import { ForeignIter } from "./foreign.js";
import { LiftIter } from "./lift.js";

type Candidate<T> = Partial<Foreign & Iterable<T> & AsyncIterable<T>> | null | undefined;

/** Whether iterating `value` is the same as indexing it. */
export function isPlainArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && value[Symbol.iterator] === Array.prototype.values;
}

/** `source` as an `Iter`, or `undefined` if it is not a synchronous source. Opens nothing. */
export function tryFrom<T>(source: Source<T>): Iter<T> | undefined {
  if (isPlainArray(source)) return new LiftIter(source as T[]);
  if (source instanceof Iter) return readerOf(source) as Iter<T>;
  if (typeof source === "string") return new CodePointIter(source) as Iter<unknown> as Iter<T>;

  const candidate = source as Candidate<T>;
  const iterator = typeof candidate?.next === "function" ? (source as Foreign) : undefined;
  if (typeof candidate?.[Symbol.iterator] === "function") {
    return new ForeignIter(iterator, source as Iterable<T>);
  }
  return iterator && !isAsync(source) ? new ForeignIter(iterator, undefined) : undefined;
}

function isAsync(source: unknown): boolean {
  return typeof (source as Candidate<unknown>)?.[Symbol.asyncIterator] === "function";
}

export function notASource(method: string, name: string, value: unknown): Error {
  return isAsync(value)
    ? new TypeError(`${method}: ${name} is async (${describe(value)}); use fromAsync`)
    : withAdvice(invalid(TypeError, method, name, "an iterable or an iterator", value), value);
}

/** `from`, on behalf of `method`. */
export function adopt<T>(method: string, source: Source<T>, name = "source"): Iter<T> {
  const iter = tryFrom(source);
  if (iter === undefined) throw notASource(method, name, source);
  return iter;
}

/** `adopt` for the argument of a method, whose own iterator is closed if that is rejected. */
export function adoptOther<T>(owner: Owner, method: string, other: Source<T>): Iter<T> {
  try {
    return adopt(method, other, "other");
  } catch (error) {
    return refuse(owner, error as Error);
  }
}

const LISTED = Symbol();

/** All the sources for a constructor, as one argument. To spread them once more could overflow the stack. */
export const listed = (sources: readonly unknown[]): never => ({ [LISTED]: sources }) as never;

/** `adopt` for several sources. If one is rejected, the others are closed. */
export function adoptAll<T>(method: string, given: readonly Source<T>[]): Iter<T>[] {
  const sources = (given[0] as { [LISTED]?: Source<T>[] } | undefined)?.[LISTED] ?? given;
  return adoptEach(
    sources,
    (source, name) => adopt(method, source, name),
    (iters) => quietly(() => closeAll(iters)),
  );
}

/**
 * Makes an `Iter` of an iterable, a native iterator or a bare `Iterator`, and takes over closing
 * it. An `Iter` comes back as it is. For an async source, use `fromAsync`.
 *
 * @example
 * ```ts
 * from(new Set("hello")).collect(); // => ["h", "e", "l", "o"]
 * ```
 */
export function from<T>(source: Source<T>): Iter<T> {
  if (isPlainArray(source)) return new LiftIter(source as T[]);
  if (!(source instanceof Iter)) return adopt("from", source);
  checkReadable(source);
  return source;
}
