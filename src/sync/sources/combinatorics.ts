import { checkNumber, INDEX } from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import type { Source, SourcesOf } from "../../contract/types.js";
import { collect } from "../consumers/gather.js";
import type { Iter } from "../core/iter.js";
import { Mixer } from "../core/mixer.js";

/** Reads all of its sources at the first pull, and yields what `arrange` makes of their items. */
class Arrangements<T> extends Mixer<T, T[]> {
  constructor(method: string, sources: Source<T>[], arrange: (pools: T[][]) => Generator<T[]>) {
    super(method, sources);
    let rows: Generator<T[]> | undefined;
    this.$rule = () => {
      rows ??= arrange(this.sources.map((source) => collect(source, this)));
      const row = rows.next();
      return row.done ? END : row.value;
    };
  }
}

/**
 * Every row of `size` indexes in which each lies between the bounds that `range` gives for its place,
 * from the indexes before it. It counts like an odometer, so it takes no stack.
 */
function* indexRows(
  size: number,
  range: (before: number[]) => [start: number, end: number],
): Generator<number[]> {
  const row: number[] = [];
  const ends: number[] = [];
  do {
    while (row.length < size) {
      const [start, end] = range(row);
      if (start >= end) return;
      ends[row.push(start) - 1] = end;
    }
    yield row;
    while (row.length > 0 && ++row[row.length - 1] === ends[row.length - 1]) row.pop();
  } while (row.length > 0);
}

/** Turns picks, each counted among the items that the earlier ones left, into indexes of the whole pool. */
function amongThoseLeft(picks: number[]): number[] {
  /** The indexes so far, in ascending order. */
  const taken: number[] = [];
  return picks.map((pick) => {
    let below = 0;
    while (below < taken.length && taken[below] <= pick + below) below++;
    taken.splice(below, 0, pick + below);
    return pick + below;
  });
}

/**
 * Yields every tuple with one item from each source, the last changing fastest. It buffers all the
 * sources at the first pull, which never returns on endless input.
 *
 * @example
 * ```ts
 * cartesian([1, 2], "ab").collect(); // => [[1, "a"], [1, "b"], [2, "a"], [2, "b"]]
 * ```
 */
export function cartesian<Row extends unknown[]>(...sources: SourcesOf<Row>): Iter<Row>;
export function cartesian<Row extends unknown[]>(...sources: SourcesOf<Row>): Iter<unknown[]> {
  return new Arrangements<unknown>("cartesian", sources, function* (pools) {
    for (const row of indexRows(pools.length, ({ length }) => [0, pools[length].length])) {
      yield row.map((index, place) => pools[place][index]);
    }
  });
}

/**
 * Yields every choice of `size` items, in the order of the source. Equal items count as different. It
 * buffers the source at the first pull, which never returns on endless input.
 *
 * @example
 * ```ts
 * combinations([1, 2, 3], 2).collect(); // => [[1, 2], [1, 3], [2, 3]]
 * ```
 */
export function combinations<T>(source: Source<T>, size: number): Iter<T[]> {
  const choices = new Arrangements("combinations", [source], function* ([pool]) {
    const rows = indexRows(size, (before) => [
      (before.at(-1) ?? -1) + 1,
      pool.length - size + before.length + 1,
    ]);
    for (const row of rows) yield row.map((index) => pool[index]);
  });
  checkNumber(choices, "combinations", "size", size, INDEX);
  return choices;
}

/**
 * Yields every ordering of `size` items, by default of all. Equal items count as different. It buffers
 * the source at the first pull, which never returns on endless input.
 *
 * @example
 * ```ts
 * permutations([1, 2, 3], 2).take(3).collect(); // => [[1, 2], [1, 3], [2, 1]]
 * ```
 */
export function permutations<T>(source: Source<T>, size?: number): Iter<T[]> {
  const orderings = new Arrangements("permutations", [source], function* ([pool]) {
    for (const row of indexRows(size ?? pool.length, ({ length }) => [0, pool.length - length])) {
      yield amongThoseLeft(row).map((index) => pool[index]);
    }
  });
  if (size !== undefined) checkNumber(orderings, "permutations", "size", size, INDEX);
  return orderings;
}
