import * as lib from "../../src/index.js";
import { None, Some } from "../../src/index.js";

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
  /** Whether a source's throw comes out as an item. */
  catches?: boolean;
}

export const FIVE = [1, 2, 3, 4, 5];
const passing = { items: FIVE, transparent: true };
const odd = (n: number) => n % 2 === 1;

export const SOURCES: Record<string, Row> = {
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
  seekable: { make: (k) => new lib.SeekableIter(k.source()), ...passing },
};

/** `k.source()` gives a bare iterator; these rows reach the methods through `from`. */
export function adapterRows(from: (source: any) => any): Record<string, Row> {
  const s = (k: Kit, items?: unknown[]) => from(k.source(items));
  return {
    map: { make: (k) => s(k).map(k.fn((n, i) => n * i)), items: [0, 2, 6, 12, 20] },
    "map to itself": { make: (k) => s(k).map(k.fn((x) => x)), ...passing },
    filter: { make: (k) => s(k).filter(k.fn((n) => !odd(n))), items: [2, 4], firstPulls: 2 },
    "filter nothing": { make: (k) => s(k).filter(k.fn(() => true)), ...passing },
    take: { make: (k) => s(k).take(3), items: [1, 2, 3] },
    "take none": { make: (k) => s(k).take(0), items: [], firstPulls: 0 },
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
    },
    cycle: { make: (k) => s(k, [1, 2]).cycle(), items: [1, 2, 1, 2, 1], endless: true },
    byRef: { make: () => from(FIVE).byRef(), items: FIVE },
    onClose: { make: (k) => s(k).onClose(() => {}), ...passing },
    withSignal: { make: (k) => s(k).withSignal(new AbortController().signal), ...passing },
    peekable: { make: (k) => s(k).peekable(), ...passing },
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
    },
  };
}

export const ROWS: Record<string, Row> = { ...SOURCES, ...adapterRows(lib.from) };
