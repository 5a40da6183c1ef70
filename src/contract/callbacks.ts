import { checkFunction, type Owner } from "./checks.js";

// What the library checks of a callback, by the job that the callback has.

export function checkTest<F>(owner: Owner, method: string, test: F, name = "predicate"): F {
  return checkFunction(owner, method, name, test);
}

export function checkKey<F>(owner: Owner, method: string, key: F): F {
  return checkFunction(owner, method, "key", key);
}

export function checkEquality<F>(owner: Owner, method: string, equal: F): F {
  return checkFunction(owner, method, "equal", equal);
}
