import { checkFunction, type Owner } from "../../contract/checks.js";

export function pipe<I extends NonNullable<Owner>, R>(iter: I, fn: (iter: I) => R): R {
  checkFunction(iter, "pipe", "fn", fn);
  try {
    return fn(iter);
  } catch (error) {
    return iter.$fail(error);
  }
}
