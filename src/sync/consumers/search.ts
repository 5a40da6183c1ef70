import { checkCompare, type Compare, naturalOrder, type Ordered } from "../../collections/order.js";
import { checkFunction, checkNumber, INDEX, type Owner } from "../../contract/checks.js";
import { END, type End, toOption } from "../../contract/signals.js";
import type { Indexed } from "../../contract/types.js";
import { None, type Option, Some } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import type { Collector } from "./collector.js";

/** Which match a search is after. Looking for the first stops there. */
type Which = "first" | "last";

/** Finds an item whose answer is truthy, and gives what `report` makes of it. */
function search<T, R>(
  which: Which,
  ask: Indexed<T, unknown>,
  report: Indexed<T, R>,
): Collector<T, Option<R>> {
  let found: Option<R> = None;
  let index = 0;
  return {
    ask: (item) => ask(item, index),
    add(item, holds) {
      if (holds) found = Some(report(item, index));
      index++;
      return !holds || which === "last";
    },
    result: () => found,
  };
}

const theItem = <T>(item: T): T => item;

export function end<T>(which: Which): Collector<T, Option<T>> {
  return search<T, T>(which, () => true, theItem);
}

export function nth<T>(owner: Owner, n: number): Collector<T, Option<T>> {
  checkNumber(owner, "nth", "n", n, INDEX);
  return search<T, T>("first", (_item, index) => index === n, theItem);
}

export function find<T>(
  owner: Owner,
  which: Which,
  predicate: Indexed<T, unknown>,
): Collector<T, Option<T>> {
  checkFunction(owner, which === "first" ? "find" : "findLast", "predicate", predicate);
  return search(which, predicate, theItem);
}

export function findIndex<T>(
  owner: Owner,
  which: Which,
  predicate: Indexed<T, unknown>,
): Collector<T, Option<number>> {
  checkFunction(owner, which === "first" ? "findIndex" : "findLastIndex", "predicate", predicate);
  return search(which, predicate, (_item, index) => index);
}

export function findMap<T, U>(owner: Owner, fn: (value: T) => Option<U>): Collector<T, Option<U>> {
  checkFunction(owner, "findMap", "fn", fn);
  let found: Option<U> = None;
  return {
    add: (item) => (found = checkOption("findMap", "fn's result", fn(item))).kind === "none",
    result: () => found,
  };
}

/** The first item whose key is least (`sign` 1) or greatest (`sign` -1). */
function extreme<T, K>(
  sign: 1 | -1,
  key: (value: T) => K,
  compare: Compare<K>,
): Collector<T, Option<T>, K> {
  let best: T | End = END;
  let bestKey: K;
  return {
    ask: key,
    add(item, its) {
      if (best === END || sign * compare(its, bestKey) < 0) {
        best = item;
        bestKey = its;
      }
      return true;
    },
    result: () => toOption(best),
  };
}

export function minOrMax<T>(
  owner: Owner,
  method: "min" | "max",
  compare?: Compare<T>,
): Collector<T, Option<T>, T> {
  return extreme<T, T>(method === "min" ? 1 : -1, theItem, checkCompare(owner, method, compare));
}

export function minOrMaxBy<T>(
  owner: Owner,
  method: "minBy" | "maxBy",
  key: (value: T) => Ordered,
): Collector<T, Option<T>, Ordered> {
  checkFunction(owner, method, "key", key);
  return extreme(method === "minBy" ? 1 : -1, key, naturalOrder);
}
