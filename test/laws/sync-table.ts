import { join } from "node:path";
import * as lib from "../../src/index.js";
import { None, Ok, Some } from "../../src/index.js";
import { readBytes, readLines, walkDir } from "../../src/node/index.js";
import { FIVE, type Kit, odd, passing, type Row, sharedRows } from "./table.js";

const FOLDER = join(__dirname, "../fixtures/folder");
const s = (k: Kit, items?: unknown[]): any => lib.from(k.source(items));

const SOURCES: Record<string, Row> = {
  lift: { make: () => lib.lift(FIVE), items: FIVE },
  "lift of a typed array": { make: () => lib.lift(new Uint8Array(FIVE)), items: FIVE },
  of: { make: () => lib.of(1, 2), items: [1, 2] },
  exhausted: { make: () => lib.exhausted(), items: [] },
  "from an iterable": { make: () => lib.from(new Set(FIVE)), items: FIVE },
  "from an iterator": { make: (k) => lib.from(k.source()), ...passing },
  count: { make: () => lib.count(1), items: FIVE, endless: true },
  range: { make: () => lib.range(1, 6), items: FIVE },
  repeat: { make: () => lib.repeat(7, 3), items: [7, 7, 7] },
  chars: { make: () => lib.chars("a😀c"), items: ["a", "😀", "c"] },
  resource: {
    make: (k) =>
      lib.resource({
        open: k.fn(() => [3, 2, 1]),
        next: k.fn((left: number[]) => (left.length > 0 ? Some(left.pop()) : None)),
        close: () => {},
      }),
    items: [1, 2, 3],
  },
  fromPush: {
    make: () => lib.fromPush((emit) => void FIVE.every((n) => emit(n))),
    items: FIVE,
    pushes: true,
  },
  fromFn: {
    make: (k) => {
      const left = [2, 1];
      return lib.fromFn(k.fn(() => lib.Option.fromNullable(left.pop())));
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
  entries: {
    make: () => lib.entries({ a: 1, b: 2 }),
    items: [
      ["a", 1],
      ["b", 2],
    ],
  },
  keys: { make: () => lib.keys(new Map([[1, 2]])), items: [1] },
  values: { make: () => lib.values({ a: 1, b: 2 }), items: [1, 2] },
  readLines: { make: () => readLines(join(FOLDER, "ab.txt")), items: [Ok("a"), Ok("b")] },
  readBytes: {
    make: () => readBytes(join(FOLDER, "ab.txt"), { chunkSize: 2 }),
    items: ["a\n", "b"].map((text) => Ok(Buffer.from(text))),
  },
  walkDir: {
    make: () => walkDir(FOLDER).mapOk((entry) => entry.name),
    items: [Ok("folder"), Ok("ab.txt")],
  },
  seekable: { make: (k) => new lib.SeekableIter(k.source()), ...passing },
};

const array = (): any => lib.lift(FIVE);
const times = (k: Kit) => k.fn((n: number, i: number) => n * i);

const ADAPTERS: Record<string, Row> = {
  // An array runs the map and filter above it itself.
  "map of an array": { make: (k) => array().map(times(k)), items: [0, 2, 6, 12, 20] },
  "filter of an array": { make: (k) => array().filter(times(k)), items: [2, 3, 4, 5] },
  "map and filter of an array": {
    make: (k) => array().map(times(k)).filter(times(k)),
    items: [2, 6, 12, 20],
  },
  "filter, map and filter of an array": {
    make: (k) => array().filter(times(k)).map(times(k)).filter(times(k)),
    items: [3, 8, 15],
  },
  "zip of two arrays": {
    make: (k) => array().map(times(k)).zip([7, 8]),
    items: [
      [0, 7],
      [2, 8],
    ],
  },
  "zip of three": {
    make: (k) => lib.zip(k.source([1]), k.source([2]), k.source([3])),
    items: [[1, 2, 3]],
    firstPulls: 3,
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
  },
  mergeSorted: {
    make: (k) =>
      lib.mergeSorted<number>(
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
  shuffle: { make: (k) => s(k).shuffle(k.fn(() => 0)), items: [1, 5, 4, 3, 2], firstPulls: 6 },
  memoize: { make: () => lib.lift(FIVE).memoize().iter(), items: FIVE },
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
  decode: { make: (k) => lib.decode(k.source(["a", Uint8Array.of(98)])), items: [..."ab"].map(Ok) },
  "chars of chunks": {
    make: (k) => lib.chars(k.source(["a\ud83d", "\ude00", "c"])),
    items: ["a", "😀", "c"],
  },
  bytes: { make: () => lib.bytes(Uint8Array.from(FIVE)), items: FIVE },
  "bytes of chunks": {
    make: (k) => lib.bytes(k.source([Uint8Array.of(1, 2), Uint8Array.of(3)])),
    items: [1, 2, 3],
  },
  tokens: {
    make: (k) => lib.chars(k.source(["ab", "cd"])).tokens((input) => k.fn(Some)(input.read(2))),
    items: ["ab", "cd"],
  },
  records: {
    make: (k) => lib.chars(k.source(["a", "bcd"])).records((input) => Some(input.read(2))),
    items: ["ab", "cd"].map(Ok),
    firstPulls: 2,
    catches: true,
  },
  jsonArray: { make: (k) => lib.jsonArray(k.source([1, 2])), items: ["[1", ",2", "]"] },
  counted: { make: (k) => s(k).counted(), ...passing },
};

export const ROWS: Record<string, Row> = { ...SOURCES, ...sharedRows(lib.from), ...ADAPTERS };
