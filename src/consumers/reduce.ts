import { checkFunction } from "../core/checks.js";
import type { Protocol } from "../core/protocol.js";
import type { Indexed } from "../core/types.js";

export function fold<T, A>(iter: Protocol<T>, initial: A, fn: (total: A, value: T) => A): A {
  checkFunction(iter, "fold", "fn", fn);
  let total = initial;
  iter.$run((item) => {
    total = fn(total, item);
    return true;
  });
  return total;
}

export function forEach<T>(iter: Protocol<T>, fn: Indexed<T, unknown>): void {
  checkFunction(iter, "forEach", "fn", fn);
  let index = 0;
  iter.$run((item) => {
    fn(item, index++);
    return true;
  });
}
