import { unawaited } from "../values/answers.js";
import { isAsyncFunction, notAsync } from "../values/invalid.js";
import { checkFunction, type Owner, refuse } from "./checks.js";
import { naturalOrder, type Order } from "./order.js";
import { onceKnown } from "./thenable.js";

// A callback is checked by its job, at the call that is given it. Whoever calls a test or an effect also passes each
// answer through `holds` or `unawaited`: a wrapper here would cost a call for every item.

/** Checks a callback whose promise only an async `owner` would wait for: a test, or an effect. */
export function checkTest<F>(owner: Owner, method: string, test: F, name = "predicate"): F {
  checkFunction(owner, method, name, test);
  if (owner?.$awaiting) return owner.$awaiting(test);
  return isAsyncFunction(test) ? refuse(owner, notAsync(method, name)) : test;
}

export function checkKey<T, K>(owner: Owner, method: string, key: (value: T) => K): typeof key {
  const checked = checkTest(owner, method, key, "key");
  return owner?.$awaiting ? checked : (value) => unawaited(method, key(value), "use fromAsync");
}

export function checkCompare<T>(
  owner: Owner,
  method: string,
  compare: Order<T> | undefined,
  natural: Order<T> = naturalOrder,
): Order<T> {
  if (compare === undefined) return natural;
  if (checkTest(owner, method, compare, "compare").length === 1)
    refuse(owner, isKey(method, "compare", "-"));
  return owner?.$awaiting ? compare : (a, b) => unawaited(method, compare(a, b), "use fromAsync");
}

/** One parameter can be right here, as in `(kept) => kept.isRepeated`, but then only with a boolean as the answer. */
export function checkEquality<A, B>(
  owner: Owner,
  method: string,
  equal: (a: A, b: B) => unknown,
): (a: A, b: B) => unknown {
  const test = checkTest(owner, method, equal, "equal");
  if (equal.length !== 1) return test;
  const check = (answer: unknown): boolean =>
    typeof answer === "boolean" ? answer : refuse(undefined, isKey(method, "equal", "==="));
  return (a, b) => (owner?.$awaiting ? onceKnown(equal(a, b), check) : check(equal(a, b)));
}

function isKey(method: string, name: string, operator: string): Error {
  return new TypeError(
    `${method}: ${name} must take two items; write (a, b) => key(a) ${operator} key(b)`,
  );
}
