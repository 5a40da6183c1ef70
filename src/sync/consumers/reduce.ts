import { checkFunction, type Owner } from "../../contract/checks.js";
import { type End, END, toOption } from "../../contract/signals.js";
import type { Indexed } from "../../contract/types.js";
import { None, type Option, Some } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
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
  checkFunction(owner, "forEach", "fn", fn);
  let index = 0;
  return { ask: (item) => fn(item, index++), add: () => true, result() {} };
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
  return { add: () => ++seen > 0, result: () => seen };
}

export function checkAddend(method: string, item: number): number {
  if (typeof item === "number") return item;
  throw invalid(TypeError, method, "each item", "a number", item);
}

export function sum(method = "sum"): Collector<number, number> {
  const state = { total: 0 };
  return {
    add(item) {
      state.total += checkAddend(method, item);
      return true;
    },
    result: () => state.total,
  };
}

export function product(): Collector<number, number, number> {
  return fold(undefined, 1, (total, item) => total * checkAddend("product", item));
}

export function average(): Collector<number, Option<number>> {
  const total = sum("average");
  let seen = 0;
  return {
    add(item, answer) {
      seen++;
      return total.add(item, answer);
    },
    result: () => (seen > 0 ? Some(total.result() / seen) : None),
  };
}
