import { sameValueZero } from "../../collections/equality.js";
import { checkCompare, type Compare } from "../../collections/order.js";
import { checkFunction, type Owner } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { Indexed, Source } from "../../contract/types.js";
import { adoptOther, SubtractIter, ZipLongestIter } from "../adapters/index.js";
import type { Protocol } from "../core/protocol.js";
import type { Collector } from "./collector.js";

/** Stops at the first item whose answer is as truthy as `decisive`, and then gives `verdict`. */
function decide<T>(
  ask: Indexed<T, unknown>,
  decisive: boolean,
  verdict: boolean,
): Collector<T, boolean> {
  let decided = false;
  let index = 0;
  return {
    ask: (item) => ask(item, index++),
    add: (_item, answer) => !(decided = Boolean(answer) === decisive),
    result: () => decided === verdict,
  };
}

export function some<T>(owner: Owner, predicate: Indexed<T, unknown>): Collector<T, boolean> {
  return decide(checkFunction(owner, "some", "predicate", predicate), true, true);
}

export function every<T>(owner: Owner, predicate: Indexed<T, unknown>): Collector<T, boolean> {
  return decide(checkFunction(owner, "every", "predicate", predicate), false, false);
}

export function none<T>(owner: Owner, predicate: (value: T) => unknown): Collector<T, boolean> {
  checkFunction(owner, "none", "predicate", predicate);
  return decide((item) => predicate(item), true, false);
}

export function includes<T>(value: T): Collector<T, boolean> {
  return decide((item) => sameValueZero(item, value), true, true);
}

export function isSorted<T>(iter: Protocol<T>, compare?: Compare<T>): boolean {
  const order = checkCompare(iter, "isSorted", compare);
  let previous: T | End = END;
  return iter.$run((item) => {
    const descends = previous !== END && order(previous, item) > 0;
    previous = item;
    return !descends;
  });
}

export function isSubsetOf<T>(iter: Protocol<T>, other: Source<unknown>): boolean {
  return new SubtractIter(iter, adoptOther(iter, "isSubsetOf", other)).first().isNone();
}

function rows<A, B>(method: string, iter: Protocol<A>, other: Source<B>): ZipLongestIter<[A, B]> {
  return new ZipLongestIter<[A, B]>(iter, adoptOther(iter, method, other));
}

export function equals<A, B>(
  iter: Protocol<A>,
  other: Source<B>,
  equal: (a: A, b: B) => unknown = sameValueZero,
): boolean {
  const pairs = rows("equals", iter, other);
  checkFunction(pairs, "equals", "equal", equal);
  return pairs.every(([a, b]) => a.isSome() && b.isSome() && equal(a.value, b.value));
}

export function compareTo<T>(
  iter: Protocol<T>,
  other: Source<T>,
  compare?: Compare<T>,
): -1 | 0 | 1 {
  const pairs = rows("compare", iter, other);
  const order = checkCompare(pairs, "compare", compare);
  let difference = 0;
  pairs.$run(
    ([a, b]) => !(difference = a.isNone() ? -1 : b.isNone() ? 1 : order(a.value, b.value)),
  );
  return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}
