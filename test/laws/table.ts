import { Err, None, Ok, Option, Some } from "../../src/index.js";

/** What a row builds its iterator from. */
export interface Kit {
  /** A source of 1 to 5, or of `items`. Each call makes another one for the laws to watch. */
  source(items?: unknown[]): any;
  /** Wraps a callback, so that the laws can watch it or make it throw. */
  fn<F extends (...args: any[]) => unknown>(callback: F): F;
}

export interface Row {
  make(kit: Kit): any;
  /** Everything it yields, or its first items if it is `endless`. */
  items: unknown[];
  endless?: boolean;
  /** How many pulls of all its sources the first item takes. The default is 1. */
  firstPulls?: number;
  /** Whether it hands on the items of its first source unchanged, whatever they are. */
  transparent?: boolean;
  /** Whether it is a push producer, which cannot be stepped from inside its own consumer. */
  pushes?: boolean;
  /** Whether it reads ahead in the background, so that the timing of its pulls varies. */
  readsAhead?: boolean;
  /** Whether a native iterator is in the way, whose pending `return()` is not waited for. */
  unstoppable?: boolean;
  /** Whether it may end before one of its sources has. */
  leavesItems?: boolean;
  /** Whether a source's throw comes out as an item. */
  catches?: boolean;
}

export const FIVE = [1, 2, 3, 4, 5];
export const passing = { items: FIVE, transparent: true };
export const odd = (n: number) => n % 2 === 1;

const RESULTS = [Ok(1), Err("e"), Ok(2)];

/** The adapters that both sides have. `lib` has the functions of one side. */
export function sharedRows(lib: any): Record<string, Row> {
  const { from } = lib;
  const s = (k: Kit, items?: unknown[]) => from(k.source(items));
  return {
    map: { make: (k) => s(k).map(k.fn((n, i) => n * i)), items: [0, 2, 6, 12, 20] },
    "map to itself": { make: (k) => s(k).map(k.fn((x) => x)), ...passing },
    filter: { make: (k) => s(k).filter(k.fn((n) => !odd(n))), items: [2, 4], firstPulls: 2 },
    "filter nothing": { make: (k) => s(k).filter(k.fn(() => true)), ...passing },
    take: { make: (k) => s(k).take(3), items: [1, 2, 3], leavesItems: true },
    "take none": { make: (k) => s(k).take(0), items: [], firstPulls: 0, leavesItems: true },
    "take too many": { make: (k) => s(k).take(99), ...passing },
    drop: { make: (k) => s(k).drop(2), items: [3, 4, 5], firstPulls: 3 },
    chain: {
      make: (k) => s(k).chain(k.source([]), k.source([6])),
      items: [...FIVE, 6],
    },
    "chain of chains": {
      make: (k) =>
        s(k, [1])
          .chain(k.source([2]))
          .chain(s(k, [3]).chain(k.source([4]))),
      items: [1, 2, 3, 4],
    },
    zip: {
      make: (k) => s(k).zip(k.source(["a", "b"])),
      items: [
        [1, "a"],
        [2, "b"],
      ],
      firstPulls: 2,
      leavesItems: true,
    },
    exclude: { make: (k) => s(k).exclude(k.fn(odd)), items: [2, 4], firstPulls: 2 },
    filterMap: {
      make: (k) => s(k).filterMap(k.fn((n) => (odd(n) ? Some(-n) : None))),
      items: [-1, -3, -5],
    },
    flatMap: {
      make: (k) => s(k, [0, 2, 1]).flatMap(k.fn((n, i) => k.source([i, -i].slice(0, n)))),
      items: [1, -1, 2],
      firstPulls: 4,
    },
    "flatMap over arrays": {
      make: (k) => s(k, [1, 2]).flatMap(k.fn((n) => [n, -n])),
      items: [1, -1, 2, -2],
    },
    flatten: { make: (k) => s(k, [[1, 2], [], new Set([3])]).flatten(), items: [1, 2, 3] },
    scan: {
      make: (k) =>
        s(k).scan(
          0,
          k.fn((a, n) => a + n),
        ),
      items: [1, 3, 6, 10, 15],
    },
    pushThrough: {
      make: (k) =>
        s(k, [0, 2, 1]).pushThrough((emit: (n: number) => void) =>
          k.fn(() => ({
            write: k.fn((n) => [n, -n].slice(0, n).forEach((item) => emit(item))),
            end: k.fn(() => emit(9)),
          }))(),
        ),
      items: [2, -2, 1, 9],
      firstPulls: 2,
    },
    "pushThrough of each item": {
      make: (k) => s(k).pushThrough((emit: unknown) => ({ write: emit })),
      ...passing,
    },
    enumerate: {
      make: (k) => s(k, ["a", "b"]).enumerate(1),
      items: [
        [1, "a"],
        [2, "b"],
      ],
    },
    tap: { make: (k) => s(k).tap(k.fn(() => 0)), ...passing },
    takeWhile: {
      make: (k) => s(k).takeWhile(k.fn((n) => n < 3)),
      items: [1, 2],
      leavesItems: true,
    },
    dropWhile: { make: (k) => s(k).dropWhile(k.fn(odd)), items: [2, 3, 4, 5], firstPulls: 2 },
    chunks: { make: (k) => s(k).chunks(2), items: [[1, 2], [3, 4], [5]], firstPulls: 2 },
    windows: {
      make: (k) => s(k).windows(4),
      items: [
        [1, 2, 3, 4],
        [2, 3, 4, 5],
      ],
      firstPulls: 4,
    },
    chunkBy: {
      make: (k) => s(k).chunkBy(k.fn((n) => n > 2)),
      items: [
        [false, [1, 2]],
        [true, [3, 4, 5]],
      ],
      firstPulls: 3,
    },
    dedup: { make: (k) => s(k).dedup(), ...passing },
    "dedup by a test": { make: (k) => s(k).dedup(k.fn((a, b) => b - a < 2)), items: [1, 3, 5] },
    unique: { make: (k) => s(k).unique(k.fn((n) => n % 3)), items: [1, 2, 3] },
    tee: {
      make: (k) => {
        const [branch, other] = s(k).tee();
        other.close();
        return branch;
      },
      ...passing,
    },
    tryFilter: {
      make: (k) => s(k, [1, 2, 3]).tryFilter(k.fn((n) => (n > 2 ? Err(n) : Ok(odd(n))))),
      items: [Ok(1), Err(3)],
    },
    caught: { make: (k) => s(k, [1, 2]).caught(), items: [Ok(1), Ok(2)], catches: true },
    mapOk: { make: (k) => s(k, RESULTS).mapOk(k.fn((n) => -n)), items: [Ok(-1), Err("e"), Ok(-2)] },
    mapErr: {
      make: (k) => s(k, RESULTS).mapErr(k.fn((e) => e + e)),
      items: [Ok(1), Err("ee"), Ok(2)],
    },
    andThen: { make: (k) => s(k, RESULTS).andThen(k.fn(Err)), items: [Err(1), Err("e"), Err(2)] },
    filterOk: { make: (k) => s(k, RESULTS).filterOk(k.fn(odd)), items: [Ok(1), Err("e")] },
    oks: { make: (k) => s(k, RESULTS).oks(), items: [1, 2] },
    errs: { make: (k) => s(k, RESULTS).errs(), items: ["e"], firstPulls: 2 },
    orThrow: { make: (k) => s(k, FIVE.map(Ok)).orThrow(), items: FIVE },
    untilErr: { make: (k) => s(k, RESULTS).untilErr(), items: [1], leavesItems: true },
    byRef: { make: () => from(FIVE).byRef(), items: FIVE },
    onClose: { make: (k) => s(k).onClose(() => {}), ...passing },
    withSignal: { make: (k) => s(k).withSignal(new AbortController().signal), ...passing },
    peekable: { make: (k) => s(k).peekable(), ...passing },
    "zip of three": {
      make: (k) => lib.zip(k.source([1]), k.source([2]), k.source([3])),
      items: [[1, 2, 3]],
      firstPulls: 3,
      leavesItems: true,
    },
    cycle: { make: (k) => s(k, [1, 2]).cycle(), items: [1, 2, 1, 2, 1], endless: true },
    zipStrict: {
      make: (k) => lib.zipStrict(k.source([1, 2]), k.source([3, 4])),
      items: [
        [1, 3],
        [2, 4],
      ],
      firstPulls: 2,
    },
    zipLongest: {
      make: (k) => lib.zipLongest(k.source([1]), k.source([2, 3])),
      items: [
        [Some(1), Some(2)],
        [None, Some(3)],
      ],
      firstPulls: 2,
    },
    interleave: {
      make: (k) => lib.interleave(k.source([1]), k.source([2, 4, 5]), k.source([3])),
      items: FIVE,
    },
    interleaveShortest: {
      make: (k) => lib.interleaveShortest(k.source([1, 3, 9]), k.source([2])),
      items: [1, 2, 3],
      leavesItems: true,
    },
    mergeSorted: {
      make: (k) =>
        lib.mergeSorted(
          [k.source([2, 5]), k.source([1, 3, 4])],
          k.fn((a, b) => a - b),
        ),
      items: FIVE,
      firstPulls: 2,
    },
    flattenDeep: {
      make: (k) =>
        s(k, [1, 3])
          .map((n: number) => [k.source([n, [[n + 1]]])])
          .flattenDeep(),
      items: [1, 2, 3, 4],
      firstPulls: 2,
    },
    "flattenDeep of leaves": { make: (k) => s(k).flattenDeep(), ...passing },
    dropLast: { make: (k) => s(k).dropLast(2), items: [1, 2, 3], firstPulls: 3 },
    "dropLast of none": { make: (k) => s(k).dropLast(0), ...passing },
    stepBy: { make: (k) => s(k).stepBy(2), items: [1, 3, 5] },
    intersperse: { make: (k) => s(k, [1, 2, 3]).intersperse(0), items: [1, 0, 2, 0, 3] },
    splitBefore: {
      make: (k) => s(k).splitBefore(k.fn(odd)),
      items: [[1, 2], [3, 4], [5]],
      firstPulls: 3,
    },
    uniqueWith: { make: (k) => s(k).uniqueWith(k.fn((a, b) => b - a === 2)), items: [1, 2, 5] },
    intersect: { make: (k) => s(k).intersect(k.source([1, 4])), items: [1, 4], firstPulls: 2 },
    subtract: { make: (k) => s(k).subtract(k.source([2, 4])), items: [1, 3, 5], firstPulls: 4 },
    union: { make: (k) => s(k, [1, 2]).union(k.source()), items: FIVE },
    sorted: {
      make: (k) => s(k, [3, 1, 2]).sorted(k.fn((a, b) => a - b)),
      items: [1, 2, 3],
      firstPulls: 4,
    },
    "sorted, all tied": { make: (k) => s(k).sorted(() => 0), ...passing, firstPulls: 6 },
    sortedBy: {
      make: (k) => s(k).sortedBy(k.fn((n) => n % 2)),
      items: [2, 4, 1, 3, 5],
      firstPulls: 6,
    },
    reverse: { make: (k) => s(k).reverse(), items: [5, 4, 3, 2, 1], firstPulls: 6 },
    "shuffle by a constant": {
      make: (k) => s(k).shuffle(() => 0),
      items: [1, 5, 4, 3, 2],
      firstPulls: 6,
    },
    memoize: { make: () => from(FIVE).memoize().iter(), items: FIVE },
    lines: {
      make: (k) => lib.lines(k.source(["a", "\nb\nc\n", "d"])),
      items: [..."abcd"].map(Ok),
      firstPulls: 2,
    },
    byteLines: {
      make: (k) => lib.byteLines(k.source(["a\n", "b"])),
      items: [97, 98].map((n) => Ok(Uint8Array.of(n))),
    },
    words: { make: (k) => lib.words(k.source(["a b", " c"])), items: [..."abc"].map(Ok) },
    decode: {
      make: (k) => lib.decode(k.source(["a", Uint8Array.of(98)])),
      items: [..."ab"].map(Ok),
    },
    jsonArray: { make: (k) => lib.jsonArray(k.source([1, 2])), items: ["[1", ",2", "]"] },
    counted: { make: (k) => s(k).counted(), ...passing },
    fromFn: {
      make: (k) => {
        const left = [2, 1];
        return lib.fromFn(k.fn(() => Option.fromNullable(left.pop())));
      },
      items: [1, 2],
    },
    repeatWith: { make: (k) => lib.repeatWith(k.fn(() => 7)), items: [7, 7], endless: true },
    successors: {
      make: (k) =>
        lib.successors(
          1,
          k.fn((n) => (n < 5 ? Some(n + 1) : None)),
        ),
      items: FIVE,
    },
    takeLast: { make: (k) => s(k).takeLast(2), items: [4, 5], firstPulls: 6 },
    takeThrough: {
      make: (k) => s(k).takeThrough(k.fn((n) => n > 2)),
      items: [1, 2, 3],
      leavesItems: true,
    },
    splitOn: {
      make: (k) => s(k).splitOn(k.fn((n) => n === 3)),
      items: [
        [1, 2],
        [4, 5],
      ],
      firstPulls: 3,
    },
    "seekable, by its method": { make: (k) => s(k).seekable({ history: 1 }), ...passing },
    "a long pipeline": {
      make: (k) =>
        s(k)
          .map(k.fn((n) => n + 1))
          .filter(k.fn(odd))
          .chain(k.source())
          .drop(1)
          .take(3),
      items: [5, 1, 2],
      firstPulls: 4,
      leavesItems: true,
    },
  };
}

/** The parts of a cursor's input. One that borrows its cursor is given it here, so that the laws apply. */
export function sectionRows(chars: any, jsonItems: any, jsonEntries: any): Record<string, Row> {
  const lent = (part: (input: any) => any): Row => ({
    make(k) {
      const input = chars(k.source(["a", "b", ".c"]));
      return part(input).onClose(() => input.close());
    },
    items: [Ok("a"), Ok("b")],
    catches: true,
    leavesItems: true,
  });
  return {
    section: lent((input) => input.section(2)),
    sectionUntil: lent((input) => input.sectionUntil(".")),
    recordsUntil: lent((input) => input.recordsUntil(".", (c: any) => c.next())),
    rest: {
      make: (k) => chars(k.source(["a", "b"])).rest(),
      items: [Ok("a"), Ok("b")],
      catches: true,
    },
    locatedRecords: {
      make: (k) =>
        chars(k.source(["a", "b"]))
          .locatedRecords((c: any) => c.next())
          .map((item: any) => item.result),
      items: [Ok("a"), Ok("b")],
      catches: true,
    },
    jsonEntries: {
      make: (k) => jsonEntries(k.source(["[1,", "2]"])),
      items: [Ok({ path: [0], value: 1 }), Ok({ path: [1], value: 2 })],
      catches: true,
    },
    jsonItems: {
      make: (k) => jsonItems(k.source(["[1,", "2]"])),
      items: [Ok(1), Ok(2)],
      catches: true,
    },
  };
}
