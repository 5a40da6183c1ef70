import type { Sink } from "../../contract/signals.js";
import type { LiftIter } from "../sources/lift.js";
import type { FilterIter } from "./filter.js";
import type { MapIter } from "./map.js";

// The fast paths of pipelines that start at an array. docs/architecture.md says what each earns.
// They keep their state in the stages' fields, because a callback may step or close those (law 10).

type AnyMap = MapIter<unknown, unknown>;

/**
 * `$drive` for a `map`, a `filter`, or the one and then the other, of `array`: one loop, with no
 * call between the stages.
 */
export function driveArray(
  array: LiftIter<unknown>,
  map: AnyMap | undefined,
  filter: FilterIter<unknown> | undefined,
  sink: Sink<never>,
): boolean {
  const mapper = map?.$fn;
  const predicate = filter?.$fn;
  while (array.$index < array.$items.length) {
    let item = array.$items[array.$index++];
    if (mapper !== undefined) item = mapper(item, map!.$index++);
    if (predicate !== undefined && !predicate(item, filter!.$index++)) continue;
    if (!sink(item as never)) return false;
  }
  return true;
}

/** Writes the items of a `map` of `array` into `results`, closes it, and counts them. */
export function fillFromArray(array: LiftIter<unknown>, map: AnyMap, results: unknown[]): number {
  const mapper = map.$fn;
  let length = 0;
  try {
    while (array.$index < array.$items.length) {
      results[length++] = mapper(array.$items[array.$index++], map.$index++);
    }
  } finally {
    map.$close();
  }
  return length;
}
