import type { AsyncIter } from "../../src/async.js";
import { pipeline } from "../../src/fuse/index.js";
import {
  type Effect,
  Iter,
  None,
  type Option,
  Result,
  type TapIter,
  type Verdict,
} from "../../src/index.js";
import { and, isOdd } from "../../src/ops/index.js";
import { typeOf } from "../support/types.js";

// The types that refuse a mistaken callback must take nothing from a program that is right.

declare const either: Iter<number> | Iter<string>;
declare const eitherAsync: AsyncIter<number> | AsyncIter<string>;

either.forEach((item) => typeOf(item).is<number | string>());
typeOf(either.every((item, index) => item === index)).is<boolean>();
typeOf(either.some(Boolean) && either.none(Boolean) && either.equals([1])).is<boolean>();
typeOf(either.findIndex(Boolean).or(either.findLastIndex(Boolean))).is<Option<number>>();
typeOf(either.tap(String)).is<TapIter<number> | TapIter<string>>();
typeOf(either.dropWhile(Boolean).collect()).is<number[] | string[]>();
typeOf(either.takeThrough(Boolean).collect()).is<number[] | string[]>();
typeOf(either.dedup().collect()).is<number[] | string[]>();
typeOf(either.uniqueWith((a, b) => a === b).collect()).is<number[] | string[]>();
typeOf(either.splitOn(Boolean).collect()).is<number[][] | string[][]>();
typeOf(either.splitBefore(Boolean).collect()).is<number[][] | string[][]>();
typeOf(either.keyBy(String)).is<Map<string, number> | Map<string, string>>();
typeOf(eitherAsync.some((item) => item === 1)).is<Promise<boolean>>();
typeOf(eitherAsync.dropWhile(Boolean)).is<AsyncIter<number> | AsyncIter<string>>();

export const test: Parameters<Iter<number>["every"]> = [(n, index) => n > index];

export class Own<T> extends Iter<T> {
  next(): Option<T> {
    return None;
  }

  override some(predicate: (value: T, index: number) => Verdict): boolean {
    return !super.every((value, index) => !predicate(value, index));
  }

  override tap(fn: (value: T) => Effect): TapIter<T> {
    return super.tap(fn);
  }

  after(predicate: (value: T) => boolean): T[] {
    return this.dropWhile((value) => predicate(value)).collect();
  }
}

declare const numbers: Iter<number>;
declare const numbersAsync: AsyncIter<number>;

typeOf(Result.try(() => 1)).is<Result<number, unknown>>();
typeOf(Result.try(() => (numbers ? [1] : "none"))).is<Result<number[] | "none", unknown>>();
typeOf(Result.try((): unknown => 1)).is<Result<unknown, unknown>>();
typeOf(Result.try(() => JSON.parse("1"))).is<Result<any, unknown>>();
typeOf(Result.try(() => {})).is<Result<void, unknown>>();
typeOf(numbers.groupBy((n) => n > 1)).is<Map<boolean, number[]>>();
typeOf(numbers.countBy((n) => `${n}`)).is<Map<string, number>>();

export const attempt = <T>(fn: () => T): Result<T, unknown> => Result.try(fn);
export const group = <T, K>(it: Iter<T>, key: (item: T) => K): Map<K, T[]> => it.groupBy(key);
export const distinct = <T, K>(it: Iter<T>, key: (item: T) => K): Iter<T> => it.unique(key);

numbersAsync.filter(and(isOdd, async (n: number) => n > 1));
// @ts-expect-error -- the combined test is async too
numbers.filter(and(isOdd, async (n: number) => n > 1));

typeOf(pipeline<number>().fold(0, (total, n) => total + n)([1])).is<number>();
typeOf(
  pipeline<number>().fold(
    (): number[] => [],
    (all, n) => [...all, n],
  )([1]),
).is<number[]>();
// @ts-expect-error -- every run would share the array
pipeline<number>().fold([] as number[], (all) => all);
