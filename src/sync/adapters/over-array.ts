import { type ArrayBuilder, isFloat } from "../../collections/array-builder.js";
import type { Sink } from "../../contract/signals.js";
import type { LiftIter } from "../sources/lift.js";
import type { FilterIter } from "./filter.js";
import type { MapIter } from "./map.js";

// The fast paths of pipelines that start at an array. docs/architecture.md says what each earns.
// They keep their state in the stages' fields, because a callback may step or close those (law 10).

type AnyMap = MapIter<unknown, unknown>;

/** A `map` or a `filter`, and the stages that read from it. */
export interface Run {
  stage: AnyMap | FilterIter<unknown>;
  maps: boolean;
  rest: Run | undefined;
}

/**
 * `$drive` for any number of `map`s and `filter`s over `array`: one loop, with no call between the
 * stages. A leading `map` and `filter` have call sites of their own, and cost no `Run`.
 */
export function driveArray(
  array: LiftIter<unknown>,
  map: AnyMap | undefined,
  filter: FilterIter<unknown> | undefined,
  rest: Run | undefined,
  sink: Sink<never>,
): boolean {
  const mapper = map?.$fn;
  const predicate = filter?.$fn;
  items: while (array.$index < array.$items.length) {
    let item = array.$items[array.$index++];
    if (mapper !== undefined) item = mapper(item, map!.$index++);
    if (predicate !== undefined && !predicate(item, filter!.$index++)) continue;
    for (let run = rest; run !== undefined; run = run.rest) {
      const fn = run.stage.$fn;
      if (run.maps) item = fn(item, run.stage.$index++);
      else if (!fn(item, run.stage.$index++)) continue items;
    }
    if (!sink(item as never)) return false;
  }
  return true;
}

/** Writes the items of a `map` of `array` into the empty `results`, up to the first float. */
export function fillFromArray(
  array: LiftIter<unknown>,
  map: AnyMap,
  results: ArrayBuilder<unknown>,
): void {
  const mapper = map.$fn;
  const { items } = results;
  let length = 0;
  try {
    while (array.$index < array.$items.length) {
      const item = mapper(array.$items[array.$index++], map.$index++);
      items[length++] = item;
      if (isFloat(item)) break;
    }
  } catch (error) {
    map.$fail(error);
  }
  results.length = length;
}
