import type { AsyncIter } from "../../src/async.js";
import { Iter, None, type Option, type TapIter } from "../../src/index.js";
import { typeOf } from "../support/types.js";

// The overloads that strike a mistake through must take nothing from a program that is right.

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

  override some(predicate: (value: T, index: number) => unknown): boolean {
    return !super.every((value, index) => !predicate(value, index));
  }

  override tap(fn: (value: T) => unknown): TapIter<T> {
    return super.tap(fn);
  }

  after(predicate: (value: T) => boolean): T[] {
    return this.dropWhile((value) => predicate(value)).collect();
  }
}
