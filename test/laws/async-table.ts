import { join } from "node:path";
import { Readable } from "node:stream";
import * as lib from "../../src/async.js";
import { Ok, Option, Some } from "../../src/index.js";
import { followLines, readBytesAsync, readLinesAsync } from "../../src/node/index.js";
import { asyncSide } from "../support/sides.js";
import { FIVE, type Kit, passing, type Row, sectionRows, sharedRows } from "./table.js";

const s = (k: Kit, items?: unknown[]): any => lib.fromAsync(k.source(items));

/** The async laws read each row to its end. */
const bounded = ([name, row]: [string, Row]) => [
  name,
  row.endless ? { ...row, make: (k: Kit) => row.make(k).take(row.items.length) } : row,
];

export const ASYNC_ROWS: Record<string, Row> = {
  ...Object.fromEntries(Object.entries(sharedRows(asyncSide)).map(bounded)),
  timeout: { make: (k) => s(k).timeout(60_000), ...passing },
  throttle: { make: (k) => s(k).throttle(100, 60_000), ...passing },
  "throttle that waits": { make: (k) => s(k).throttle(4, 1), ...passing },
  yieldEvery: { make: (k) => s(k).yieldEvery(60_000), ...passing },
  "yieldEvery that yields": { make: (k) => s(k).yieldEvery(0), ...passing },
  "mapConcurrent with a buffer, that waits on close": {
    make: (k) =>
      s(k).mapConcurrent(
        k.fn((x) => x),
        { concurrency: 1, buffer: 1 },
      ),
    ...passing,
    firstPulls: 3,
    readsAhead: true,
  },
  "chunks that flush on an error": {
    make: (k) => s(k, [1, 2]).chunks(2),
    items: [[1, 2]],
    firstPulls: 2,
  },
  retry: {
    make: (k) => lib.retry(() => k.fn(() => k.source())(), { resumes: true, attempts: 1 }),
    items: FIVE,
  },
  readBytesAsync: {
    make: () => readBytesAsync(join(__dirname, "../fixtures/folder/ab.txt"), { chunkSize: 2 }),
    items: ["a\n", "b"].map((text) => Ok(Buffer.from(text))),
  },
  "from an iterator": { make: s, ...passing },
  "from an array": { make: () => lib.fromAsync([1, Promise.resolve(2), 3]), items: [1, 2, 3] },
  "from a generator": {
    make: () =>
      lib.fromAsync(
        (async function* () {
          yield* FIVE;
        })(),
      ),
    items: FIVE,
  },
  "from a Node stream": { make: () => lib.fromAsync(Readable.from(FIVE)), items: FIVE },
  "through a web stream": { make: (k) => lib.fromAsync(s(k).toReadableStream()), ...passing },
  "through toNative": {
    make: (k) => lib.fromAsync(s(k).toNative()),
    ...passing,
    unstoppable: true,
  },
  resourceAsync: {
    make: (k) =>
      lib.resourceAsync({
        open: () => k.fn(() => [3, 2, 1])(),
        next: (left: number[]) => k.fn(Option.fromNullable)(left.pop()),
        close() {},
      }),
    items: [1, 2, 3],
  },
  fromPushAsync: {
    make: (k) =>
      lib.fromPushAsync(async (emit) => {
        for (const n of FIVE) if (!(await emit(await k.fn((x) => x)(n)))) return;
      }),
    items: FIVE,
  },
  channel: {
    make: () => {
      const { iter, send, end } = lib.channel({ capacity: 2 });
      FIVE.forEach((n) => send(n));
      end();
      return iter;
    },
    items: FIVE,
  },
  linesAsync: { make: (k) => lib.linesAsync(k.source(["a\nb", "\nc"])), items: [..."abc"].map(Ok) },
  charsAsync: { make: (k) => lib.charsAsync(k.source(["ab", "c"])), items: [..."abc"] },
  bytesAsync: {
    make: (k) => lib.bytesAsync(k.source([Uint8Array.of(1, 2), Uint8Array.of(3)])),
    items: [1, 2, 3],
  },
  records: {
    make: (k) => lib.charsAsync(k.source(["a", "bcd"])).records((input) => Some(input.read(2))),
    items: ["ab", "cd"].map(Ok),
    firstPulls: 2,
    catches: true,
  },
  ...sectionRows(lib.charsAsync, lib.jsonItemsAsync, lib.jsonEntriesAsync),
  readLinesAsync: {
    make: () => readLinesAsync(join(__dirname, "../fixtures/folder/ab.txt")),
    items: [Ok("a"), Ok("b")],
  },
  chainAsync: { make: (k) => lib.chainAsync(k.source([1]), k.source([2])), items: [1, 2] },
  zipAsync: {
    make: (k) => lib.zipAsync(k.source([1]), k.source([2])),
    items: [[1, 2]],
    firstPulls: 2,
    leavesItems: true,
  },
  tokensAsync: { make: (k) => lib.tokensAsync(k.source()), ...passing },
  followLines: {
    make: () => followLines(join(__dirname, "../fixtures/folder/ab.txt"), { start: 0 }).take(1),
    items: [Ok("a")],
  },
  "chunks with a timer": {
    make: (k) => s(k).chunks(3, { maxWaitMs: 60_000 }),
    items: [
      [1, 2, 3],
      [4, 5],
    ],
    firstPulls: 3,
  },
  merge: {
    make: (k) => lib.merge(k.source([1, 1]), k.source([1])),
    items: [1, 1, 1],
    firstPulls: 3,
    readsAhead: true,
  },
  "merge of one": {
    make: (k) => lib.merge(k.source()),
    ...passing,
    firstPulls: 2,
    readsAhead: true,
  },
  flatMapConcurrent: {
    make: (k) =>
      s(k, [1, 1]).flatMapConcurrent(
        k.fn((x) => [x, x]),
        { concurrency: 2 },
      ),
    items: [1, 1, 1, 1],
    firstPulls: 3,
    readsAhead: true,
  },
  "a borrowed Node stream": { make: () => lib.borrowStream(Readable.from(FIVE)), items: FIVE },
  "a borrowed web stream": {
    make: () => lib.borrowStream(lib.fromAsync(FIVE).toReadableStream()),
    items: FIVE,
  },
  prefetch: { make: (k) => s(k).prefetch(2), ...passing, firstPulls: 3, readsAhead: true },
  mapConcurrent: {
    make: (k) =>
      s(k).mapConcurrent(
        k.fn((x) => x),
        { concurrency: 2 },
      ),
    ...passing,
    firstPulls: 3,
    readsAhead: true,
  },
};
