import { join } from "node:path";
import * as lib from "../../src/index.js";
import { None, Ok, Some } from "../../src/index.js";
import { readBytes, readLines, readLinesBackward, walkDir } from "../../src/node/index.js";
import { getPath } from "../../src/ops/index.js";
import { spy } from "../../src/testing/index.js";
import { FIVE, type Kit, passing, type Row, sectionRows, sharedRows } from "./table.js";

const FOLDER = join(__dirname, "../fixtures/folder");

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
  entries: {
    make: () => lib.entries({ a: 1, b: 2 }),
    items: [
      ["a", 1],
      ["b", 2],
    ],
  },
  keys: { make: () => lib.keys(new Map([[1, 2]])), items: [1] },
  values: { make: () => lib.values({ a: 1, b: 2 }), items: [1, 2] },
  readLinesBackward: {
    make: () => readLinesBackward(join(FOLDER, "ab.txt")),
    items: [Ok("b"), Ok("a")],
  },
  readLines: { make: () => readLines(join(FOLDER, "ab.txt")), items: [Ok("a"), Ok("b")] },
  readBytes: {
    make: () => readBytes(join(FOLDER, "ab.txt"), { chunkSize: 2 }),
    items: ["a\n", "b"].map((text) => Ok(Buffer.from(text))),
  },
  walkDir: {
    make: () => walkDir(FOLDER).mapOk((entry) => entry.name),
    items: [Ok("folder"), Ok("ab.txt")],
  },
  spy: { make: (k) => spy(k.source()), ...passing },
  getPath: { make: () => getPath({ a: [{ b: 1 }, { b: 2 }] }, "a.b"), items: [1, 2] },
  fork: { make: () => lib.bytes(Uint8Array.from(FIVE)).fork(1, 3), items: [2, 3] },
  "tokens of items": { make: (k) => lib.tokens(k.source()), ...passing },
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
  ...sectionRows(lib.chars, lib.jsonItems, lib.jsonEntries),
  shuffle: {
    make: (k) => lib.from(k.source()).shuffle(k.fn(() => 0)),
    items: [1, 5, 4, 3, 2],
    firstPulls: 6,
  },
  cartesian: {
    make: (k) => lib.cartesian(k.source([1]), k.source([2, 3])),
    items: [
      [1, 2],
      [1, 3],
    ],
    firstPulls: 5,
  },
  combinations: {
    make: (k) => lib.combinations(k.source([1, 2]), 1),
    items: [[1], [2]],
    firstPulls: 3,
  },
  permutations: {
    make: (k) => lib.permutations(k.source([1, 2])),
    items: [
      [1, 2],
      [2, 1],
    ],
    firstPulls: 3,
  },
};

export const ROWS: Record<string, Row> = { ...SOURCES, ...sharedRows(lib), ...ADAPTERS };
