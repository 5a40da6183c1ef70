import { checkTest } from "../../contract/callbacks.js";
import { checkFunction, type Owner } from "../../contract/checks.js";
import { type End, END, toOption } from "../../contract/signals.js";
import type { Indexed } from "../../contract/types.js";
import { unawaited } from "../../values/answers.js";
import { None, type Option, Some } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import { passOver } from "../../values/tag.js";
import type { Collector } from "./collector.js";

export function fold<T, A>(
  owner: Owner,
  initial: A,
  fn: (total: A, value: T) => A,
): Collector<T, A, A> {
  checkFunction(owner, "fold", "fn", fn);
  let total = initial;
  return {
    ask: (item) => fn(total, item),
    add(_item, answer) {
      total = answer;
      return true;
    },
    result: () => total,
  };
}

export function forEach<T>(owner: Owner, fn: Indexed<T, unknown>): Collector<T, void> {
  checkTest(owner, "forEach", fn, "fn");
  let index = 0;
  return {
    ask: (item) => fn(item, index++),
    add(_item, answer) {
      unawaited("forEach", answer);
      return true;
    },
    result() {},
  };
}

export type Reducer<T, A> = (total: A, value: T, index: number) => A;

/**
 * With an initial value it gives the total. Without, it starts from the first item, and gives an
 * `Option`.
 */
export function reduce<T>(
  owner: Owner,
  fn: Reducer<T, T>,
  initial: T[],
): Collector<T, T | Option<T>, T> {
  checkFunction(owner, "reduce", "fn", fn);
  let total: T | End = initial.length > 0 ? initial[0] : END;
  let index = 0;
  return {
    ask: (item) => (total === END ? item : fn(total, item, index)),
    add(_item, answer) {
      total = answer;
      index++;
      return true;
    },
    result: () => (initial.length > 0 ? (total as T) : toOption(total)),
  };
}

export function counting(): Collector<unknown, number> {
  let seen = 0;
  return {
    add(item) {
      passOver(item);
      return ++seen > 0;
    },
    result: () => seen,
  };
}

export function checkAddend(method: string, item: number): number {
  if (typeof item === "number") return item;
  throw invalid(TypeError, method, "each item", "a number", item);
}

/** Adds up numbers, and gives what `finish` makes of the total and how many there were. */
function adding<R>(
  method: string,
  finish: (total: number, count: number) => R,
): Collector<number, R> {
  // In an object, because a float in a closure's variable is boxed at each change.
  const state = { total: 0, count: 0 };
  return {
    add(item) {
      state.total += checkAddend(method, item);
      return ++state.count > 0;
    },
    result: () => finish(state.total, state.count),
  };
}

export function sum(): Collector<number, number> {
  return adding("sum", (total) => total);
}

export function average(): Collector<number, Option<number>> {
  return adding("average", (total, count) => (count > 0 ? Some(total / count) : None));
}

export function product(): Collector<number, number> {
  let total = 1;
  return {
    add(item) {
      total *= checkAddend("product", item);
      return true;
    },
    result: () => total,
  };
}
