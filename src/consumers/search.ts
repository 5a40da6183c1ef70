import { checkFunction } from "../core/checks.js";
import type { Protocol } from "../core/protocol.js";
import type { Indexed } from "../core/types.js";
import { None, type Option, Some } from "../values/index.js";

/** An item that satisfied a predicate, and where it was. */
export interface Match<T> {
  readonly item: T;
  readonly index: number;
}

/** The first or the last match. Looking for the first stops there. */
export function search<T>(
  iter: Protocol<T>,
  method: string,
  predicate: Indexed<T, unknown>,
  which: "first" | "last",
): Option<Match<T>> {
  checkFunction(iter, method, "predicate", predicate);
  let found: Option<Match<T>> = None;
  let seen = 0;
  iter.$run((item) => {
    const index = seen++;
    if (!predicate(item, index)) return true;
    found = Some({ item, index });
    return which === "last";
  });
  return found;
}
