import type { Awaitable } from "../../contract/async-types.js";
import { checkTest } from "../../contract/callbacks.js";
import { checkFunction, checkNumber, INDEX, type Owner } from "../../contract/checks.js";
import type { Indexed } from "../../contract/types.js";
import { holds } from "../../values/answers.js";
import { Err, None, Ok, type Option, type Result, Some } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { endsReader } from "../../values/tag.js";
import type { Collector } from "./collector.js";

/** Finds the first or the last item whose answer is truthy, and gives what `report` makes of it. */
function search<T, R>(
  method: string,
  wantsLast: boolean,
  ask: Indexed<T, unknown>,
  report: Indexed<T, R> = (item) => item as unknown as R,
): Collector<T, Option<R>> {
  let found: Option<R> = None;
  let index = 0;
  return {
    ask: (item) => ask(item, index),
    add(item, answer) {
      const isMatch = holds(method, answer);
      if (isMatch) found = Some(report(item, index));
      index++;
      return !isMatch || wantsLast;
    },
    result: () => found,
  };
}

export function end<T>(method: "first" | "last"): Collector<T, Option<T>> {
  return search(method, method === "last", () => true);
}

export function nth<T>(owner: Owner, n: number): Collector<T, Option<T>> {
  checkNumber(owner, "nth", "n", n, INDEX);
  return search("nth", false, (item, index) => index === n || endsReader(item));
}

export function find<T>(
  owner: Owner,
  method: "find" | "findLast",
  predicate: Indexed<T, unknown>,
): Collector<T, Option<T>> {
  return search(method, method !== "find", checkTest(owner, method, predicate));
}

export function findIndex<T>(
  owner: Owner,
  method: "findIndex" | "findLastIndex",
  predicate: Indexed<T, unknown>,
): Collector<T, Option<number>> {
  return search(
    method,
    method !== "findIndex",
    checkTest(owner, method, predicate),
    (_item, index) => index,
  );
}

export function findMap<T, U>(
  owner: Owner,
  fn: (value: T) => Awaitable<Option<U>>,
): Collector<T, Option<U>> {
  checkFunction(owner, "findMap", "fn", fn);
  let found: Option<U> = None;
  return {
    ask: (item) => fn(item),
    add: (_item, answer) =>
      (found = checkOption("findMap", "fn's result", answer as Option<U>)).kind === "none",
    result: () => found,
  };
}

export function single<T>(): Collector<T, Result<T, RangeError>> {
  const items: T[] = [];
  return {
    add: (item) => items.push(item) < 2,
    result: () =>
      items.length === 1
        ? Ok(items[0])
        : Err(new RangeError(`single: expected one item, got ${items.length ? "more" : "none"}`)),
  };
}
