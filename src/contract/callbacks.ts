import { isAsyncFunction, notAsync } from "../values/invalid.js";
import { checkFunction, type Owner, refuse } from "./checks.js";
import { naturalOrder, type Order } from "./order.js";
import { onceKnown } from "./thenable.js";

// A callback is checked by its job. What no program can be right with is refused here, by one look at the
// function. What only seems wrong is struck through in the types: see values/suspect.ts.

/** Checks a callback whose answer decides something. A promise would decide it wrongly, unless it is awaited. */
export function checkTest<F>(owner: Owner, method: string, test: F, name = "predicate"): F {
  checkFunction(owner, method, name, test);
  if (owner?.$awaiting) return owner.$awaiting(test);
  return isAsyncFunction(test) ? refuse(owner, notAsync(method, name)) : test;
}

export function checkKey<F>(owner: Owner, method: string, key: F): F {
  return checkTest(owner, method, key, "key");
}

export function checkCompare<T>(
  owner: Owner,
  method: string,
  compare: Order<T> = naturalOrder,
): Order<T> {
  if (!takesOne(checkTest(owner, method, compare, "compare"))) return compare;
  return refuse(owner, isKey(method, "compare", "-"));
}

/** One parameter can be right here, as in `(kept) => kept.isRepeated`. So only such a function's answers are checked. */
export function checkEquality<A, B>(
  owner: Owner,
  method: string,
  equal: (a: A, b: B) => unknown,
): (a: A, b: B) => unknown {
  const test = checkTest(owner, method, equal, "equal");
  if (!takesOne(equal)) return test;
  const check = (answer: unknown): boolean =>
    typeof answer === "boolean" ? answer : refuse(undefined, isKey(method, "equal", "==="));
  return (a, b) => (owner?.$awaiting ? onceKnown(equal(a, b), check) : check(equal(a, b)));
}

/** A parameter with a default, a rest parameter or `arguments` does not count in a function's `length`. */
const TAKES_MORE = /^[^)>]*,[^)>]*(=|\.\.\.)|\barguments\b/;

function takesOne(fn: { length: number }): boolean {
  return fn.length === 1 && !TAKES_MORE.test(`${fn}`);
}

function isKey(method: string, name: string, operator: string): Error {
  return new TypeError(
    `${method}: ${name} must take two items; write (a, b) => key(a) ${operator} key(b)`,
  );
}
