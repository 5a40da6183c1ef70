import { sameValueZero } from "../../collections/equality.js";
import { checkCompare, checkEquality, checkTest } from "../../contract/callbacks.js";
import { checkNoOption, type Owner } from "../../contract/checks.js";
import type { Order } from "../../contract/order.js";
import { type End, END } from "../../contract/signals.js";
import type { Indexed } from "../../contract/types.js";
import { holds } from "../../values/answers.js";
import type { Option } from "../../values/index.js";
import type { Collector } from "./collector.js";

/** Stops at the first item whose answer is as truthy as `decisive`, and then gives `verdict`. */
function decide<T>(
  method: string,
  ask: Indexed<T, unknown>,
  decisive: boolean,
  verdict: boolean,
): Collector<T, boolean> {
  let decided = false;
  let index = 0;
  return {
    ask: (item) => ask(item, index++),
    add: (_item, answer) => !(decided = holds(method, answer) === decisive),
    result: () => decided === verdict,
  };
}

export function some<T>(owner: Owner, predicate: Indexed<T, unknown>): Collector<T, boolean> {
  return decide("some", checkTest(owner, "some", predicate), true, true);
}

export function every<T>(owner: Owner, predicate: Indexed<T, unknown>): Collector<T, boolean> {
  return decide("every", checkTest(owner, "every", predicate), false, false);
}

export function none<T>(owner: Owner, predicate: (value: T) => unknown): Collector<T, boolean> {
  const test = checkTest(owner, "none", predicate);
  return decide("none", (item) => test(item), true, false);
}

export function includes<T>(owner: Owner, value: T, fromIndex?: unknown): Collector<T, boolean> {
  checkNoOption(owner, "includes", fromIndex, 0, "call drop first");
  return decide("includes", (item) => sameValueZero(item, value), true, true);
}

export function isSorted<T>(owner: Owner, compare?: Order<T>): Collector<T, boolean> {
  const order = checkCompare(owner, "isSorted", compare);
  let previous: T | End = END;
  let sorted = true;
  return {
    ask: (item) => (previous === END ? 0 : order(previous, item)),
    add(item, difference) {
      previous = item;
      return (sorted = !((difference as number) > 0));
    },
    result: () => sorted,
  };
}

/** A row of `zipLongest`. */
type Pairing<A, B> = [Option<A>, Option<B>];

export function equalRows<A, B>(
  owner: Owner,
  equal: (a: A, b: B) => unknown = sameValueZero,
): Collector<Pairing<A, B>, boolean> {
  const isSame = checkEquality(owner, "equals", equal);
  return decide(
    "equals",
    ([a, b]) => a.isSome() && b.isSome() && isSame(a.value, b.value),
    false,
    false,
  );
}

export function compareRows<T>(
  owner: Owner,
  compare?: Order<T>,
): Collector<Pairing<T, T>, -1 | 0 | 1> {
  const order = checkCompare(owner, "compare", compare);
  let difference = 0;
  return {
    ask: ([a, b]) => (a.isNone() ? -1 : b.isNone() ? 1 : order(a.value, b.value)),
    add: (_row, answer) => !(difference = answer as number),
    result: () => (difference < 0 ? -1 : difference > 0 ? 1 : 0),
  };
}
