import { Err, None, Ok, Some } from "../../../src/index.js";
import { Result } from "../../../src/index.js";

/** Random input: two lists of small numbers, `undefined` and `NaN`, and a size from 1 to 4. */
export interface Input {
  xs: any[];
  ys: any[];
  n: number;
}

/** How to use an operation on an iterator of `xs`, with the functions of its side, and what plain array code gives. */
export type Model = [
  use: (it: any, input: Input, lib: any) => any,
  expected: (input: Input) => unknown,
];

const big = (x: any) => x > 2;
const key = (x: any) => (x || 0) % 3;
const byKey = (a: any, b: any) => key(a) - key(b);
const same = (a: any, b: any) => [a].includes(b);
const sameKey = (a: any, b: any) => key(a) === key(b);
const args = (...all: unknown[]) => all;
const late = (x: any, i: number) => big(x) && i > 1;
const at = (xs: any[], i: number) => (i in xs ? Some(xs[i]) : None);
const index = (i: number) => (i < 0 ? None : Some(i));
const cut = (xs: any[], test: (x: any) => boolean) => [...xs.map(test), true].indexOf(true);
const lastIndex = (xs: any[]) => xs.map(late).lastIndexOf(true);
const sorted = (xs: any[], order = byKey) =>
  xs
    .map((x) => [x])
    .sort(([a], [b]) => order(a, b))
    .map(([x]) => x);
const numbers = (xs: any[]) => xs.map(key);
const total = (xs: any[]) => numbers(xs).reduce((a, b) => a + b, 0);
const result = (x: any) => (big(x) ? Err(x) : Ok(x));
const verdict = (x: any) => (x === 0 ? Err("zero") : Ok(x !== 1));
const rows = (size: number) => Array.from({ length: Math.max(size, 0) }, (_, i) => i);

const longer = ({ xs, ys }: Input) => rows(Math.max(xs.length, ys.length));
const turns = (input: Input) => longer(input).flatMap((i) => [at(input.xs, i), at(input.ys, i)]);

function succeeded(run: () => unknown) {
  const outcome = Result.try(() => [run()]).ok();
  const value = outcome.value?.[0];
  return value instanceof Promise ? value.then(Some, () => None) : outcome.map(() => value);
}

/** Cuts `xs` before each index at which `starts` holds. */
function groups(xs: any[], starts: (x: any, i: number) => boolean): any[][] {
  const all: any[][] = [];
  xs.forEach((x, i) => (i === 0 || starts(x, i) ? all.push([x]) : all.at(-1)!.push(x)));
  return all;
}

export const MODELS: Record<string, Model> = {
  map: [(it) => it.map(args), ({ xs }) => xs.map((x, i) => [x, i])],
  filter: [(it) => it.filter(late), ({ xs }) => xs.filter(late)],
  exclude: [(it) => it.exclude(big), ({ xs }) => xs.filter((x) => !big(x))],
  filterMap: [
    (it) => it.filterMap((x: any) => (big(x) ? None : Some(x))),
    ({ xs }) => xs.filter((x) => !big(x)),
  ],
  flatMap: [
    (it) => it.flatMap((x: any, i: number) => [x, i].slice(key(x))),
    ({ xs }) => xs.flatMap((x, i) => [x, i].slice(key(x))),
  ],
  flatten: [
    (it, { ys }) => it.map((x: any) => [x, ys]).flatten(),
    ({ xs, ys }) => xs.flatMap((x) => [x, ys]),
  ],
  scan: [
    (it) => it.scan([], (...[seen, ...rest]: any[]) => [...seen, ...rest]),
    ({ xs }) => xs.map((_, i) => xs.slice(0, i + 1)),
  ],
  pushThrough: [
    (it, { n }) =>
      it.pushThrough((emit: any) => ({
        write: (x: unknown) => (emit(x), emit([x])),
        end: () => emit(n),
      })),
    ({ xs, n }) => [...xs.flatMap((x) => [x, [x]]), n],
  ],
  enumerate: [(it, { n }) => it.enumerate(n), ({ xs, n }) => xs.map((x, i) => [i + n, x])],
  tap: [(it) => it.tap(() => 0), ({ xs }) => xs],
  pipe: [(it, { n }) => it.pipe((self: any) => self.take(n)), ({ xs, n }) => xs.slice(0, n)],
  take: [(it, { n }) => it.take(n - 1), ({ xs, n }) => xs.slice(0, n - 1)],
  drop: [(it, { n }) => it.drop(n - 1), ({ xs, n }) => xs.slice(n - 1)],
  takeWhile: [(it) => it.takeWhile((x: any) => !big(x)), ({ xs }) => xs.slice(0, cut(xs, big))],
  dropWhile: [(it) => it.dropWhile((x: any) => !big(x)), ({ xs }) => xs.slice(cut(xs, big))],
  chain: [(it, { ys }) => it.chain(ys, [], ys), ({ xs, ys }) => [...xs, ...ys, ...ys]],
  zip: [
    (it, { ys }) => it.zip(ys),
    ({ xs, ys }) => xs.slice(0, ys.length).map((x, i) => [x, ys[i]]),
  ],
  "zip of three": [(it, { xs }) => it.zip(xs, xs), ({ xs }) => xs.map((x) => [x, x, x])],
  chunks: [(it, { n }) => it.chunks(n), ({ xs, n }) => groups(xs, (_, i) => i % n === 0)],
  windows: [
    (it, { n }) => it.windows(n),
    ({ xs, n }) => rows(xs.length - n + 1).map((i) => xs.slice(i, i + n)),
  ],
  chunkBy: [
    (it) => it.chunkBy((x: any) => x),
    ({ xs }) => groups(xs, (x, i) => !same(x, xs[i - 1])).map((group) => [group[0], group]),
  ],
  dedup: [(it) => it.dedup(), ({ xs }) => xs.filter((x, i) => i === 0 || !same(x, xs[i - 1]))],
  unique: [(it) => it.unique(), ({ xs }) => [...new Set(xs)]],
  "unique by key": [
    (it) => it.unique(key),
    ({ xs }) => xs.filter((x, i) => numbers(xs).indexOf(key(x)) === i),
  ],
  tee: [
    (it, { n }) => {
      const [a, b] = it.tee();
      return a.drop(n).zip(b);
    },
    ({ xs, n }) => xs.slice(n).map((x, i) => [x, xs[i]]),
  ],
  peekable: [(it) => it.peekable(), ({ xs }) => xs],
  tryFilter: [
    (it) => it.tryFilter(verdict),
    ({ xs }) => xs.filter((x) => x !== 1).map((x) => verdict(x).map(() => x)),
  ],
  caught: [
    (it) => it.map(result).orThrow().caught(),
    ({ xs }) => xs.slice(0, cut(xs, big) + 1).map(result),
  ],
  mapOk: [(it) => it.map(result).mapOk(args), ({ xs }) => xs.map((x) => result(x).map(args))],
  mapErr: [(it) => it.map(result).mapErr(args), ({ xs }) => xs.map((x) => result(x).mapErr(args))],
  andThen: [
    (it) => it.map(result).andThen(verdict),
    ({ xs }) => xs.map((x) => result(x).andThen(verdict)),
  ],
  filterOk: [
    (it) => it.map(result).filterOk(verdict),
    ({ xs }) => xs.filter((x) => x !== 1).map((x) => (x === 0 ? Err("zero") : result(x))),
  ],
  oks: [(it) => it.map(result).oks(), ({ xs }) => xs.filter((x) => !big(x))],
  errs: [(it) => it.map(result).errs(), ({ xs }) => xs.filter(big)],
  untilErr: [(it) => it.map(result).untilErr(), ({ xs }) => xs.slice(0, cut(xs, big))],

  toArray: [(it) => it.toArray(), ({ xs }) => xs],
  toSet: [(it) => it.toSet(), ({ xs }) => new Set(xs)],
  toMap: [(it) => it.map(args).toMap(), ({ xs }) => new Map(xs.map((x, i) => [x, i]))],
  groupBy: [
    (it) => it.groupBy(key),
    ({ xs }) => new Map(xs.map((x) => [key(x), xs.filter((y) => sameKey(x, y))])),
  ],
  join: [(it) => it.join(), ({ xs }) => xs.join()],
  fold: [(it) => it.fold(0, args), ({ xs }) => xs.reduce((a, x) => [a, x], 0)],
  reduce: [
    (it) => it.reduce(args),
    ({ xs }) => (xs.length ? Some(xs.reduce((a, x, i) => [a, x, i])) : None),
  ],
  "reduce from undefined": [
    (it) => it.reduce(args, undefined),
    ({ xs }) => xs.reduce((a, x, i) => [a, x, i], undefined),
  ],
  count: [(it) => it.count(), ({ xs }) => xs.length],
  sum: [(it) => it.map(key).sum(), ({ xs }) => total(xs)],
  first: [(it) => it.first(), ({ xs }) => at(xs, 0)],
  last: [(it) => it.last(), ({ xs }) => at(xs, xs.length - 1)],
  find: [(it) => it.find(late), ({ xs }) => at(xs, xs.findIndex(late))],
  some: [(it) => it.some(late), ({ xs }) => xs.some(late)],
  every: [(it) => it.every((x: any, i: number) => !late(x, i)), ({ xs }) => !xs.some(late)],
  includes: [(it, { ys }) => it.includes(ys[0]), ({ xs, ys }) => xs.includes(ys[0])],
  tryFold: [
    (it) => it.tryFold([], (seen: any[], x: any) => result(x).map(() => [...seen, x])),
    ({ xs }) => Result.all(xs.map(result)),
  ],
  tryForEach: [
    (it) => it.tryForEach(result),
    ({ xs }) => (xs.some(big) ? Err(xs.find(big)) : Ok(undefined)),
  ],
  tryCollect: [
    (it) => it.map(result).tryCollect(),
    ({ xs }) => (xs.some(big) ? Err(xs.find(big)) : Ok(xs)),
  ],
  partitionResults: [
    (it) => it.map(result).partitionResults(),
    ({ xs }) => [xs.filter((x) => !big(x)), xs.filter(big)],
  ],
  flattenDeep: [
    (it, { ys }) => it.map((x: any) => [[x], "ab", [[ys]]]).flattenDeep(),
    ({ xs, ys }) => xs.flatMap((x) => [x, "ab", ...ys]),
  ],
  dropLast: [(it, { n }) => it.dropLast(n), ({ xs, n }) => xs.slice(0, -n)],
  stepBy: [(it, { n }) => it.stepBy(n), ({ xs, n }) => xs.filter((_, i) => i % n === 0)],
  cycle: [
    (it) => it.cycle().take(20),
    ({ xs }) => rows(xs.length && 20).map((i) => xs[i % xs.length]),
  ],
  intersperse: [(it) => it.intersperse(null), ({ xs }) => xs.flatMap((x) => [null, x]).slice(1)],
  splitBefore: [(it) => it.splitBefore(big), ({ xs }) => groups(xs, big)],
  uniqueWith: [(it) => it.uniqueWith(same), ({ xs }) => [...new Set(xs)]],
  intersect: [
    (it, { ys }) => it.intersect(ys),
    ({ xs, ys }) => [...new Set(xs)].filter((x) => ys.includes(x)),
  ],
  subtract: [(it, { ys }) => it.subtract(ys), ({ xs, ys }) => xs.filter((x) => !ys.includes(x))],
  union: [(it, { ys }) => it.union(ys), ({ xs, ys }) => [...new Set([...xs, ...ys])]],
  sorted: [(it) => it.sorted(byKey), ({ xs }) => sorted(xs)],
  "sorted naturally": [
    (it) => it.sorted(),
    ({ xs }) => [...xs.filter((x) => x >= 0).sort(), ...xs.filter((x) => !(x >= 0))],
  ],
  sortedBy: [(it) => it.sortedBy(key), ({ xs }) => sorted(xs)],
  reverse: [(it) => it.reverse(), ({ xs }) => [...xs].reverse()],
  shuffle: [(it) => it.map(String).shuffle().sorted(), ({ xs }) => xs.map(String).sort()],
  counted: [(it) => it.counted(), ({ xs }) => xs],
  memoize: [
    (it, _, lib) => it.pipe((self: any, memo = self.memoize()) => lib.chain(memo, memo)),
    ({ xs }) => [...xs, ...xs],
  ],
  zipLongest: [
    (it, { ys }, lib) => lib.zipLongest(it, ys),
    (input) => longer(input).map((i) => [at(input.xs, i), at(input.ys, i)]),
  ],
  zipStrict: [
    (it, { ys }, lib) => succeeded(() => lib.zipStrict(it, ys).collect()),
    ({ xs, ys }) => (xs.length === ys.length ? Some(xs.map((x, i) => [x, ys[i]])) : None),
  ],
  interleave: [
    (it, { ys }, lib) => lib.interleave(it, ys),
    (input) => turns(input).flatMap((o) => (o.isSome() ? [o.value] : [])),
  ],
  interleaveShortest: [
    (it, { ys }, lib) => lib.interleaveShortest(it, ys),
    (input) =>
      turns(input)
        .slice(
          0,
          cut(turns(input), (o) => o.isNone()),
        )
        .map((o) => o.value),
  ],
  mergeSorted: [
    (it, { ys, n }, lib) =>
      lib.mergeSorted([it.sorted(byKey), ...rows(n).map((i) => sorted(ys.slice(i)))], byKey),
    ({ xs, ys, n }) => sorted([...xs, ...rows(n).flatMap((i) => ys.slice(i))]),
  ],

  takeLast: [(it, { n }) => it.takeLast(n - 1), ({ xs, n }) => (n > 1 ? xs.slice(1 - n) : [])],
  takeThrough: [(it) => it.takeThrough(big), ({ xs }) => xs.slice(0, cut(xs, big) + 1)],
  splitOn: [
    (it) => it.splitOn(big),
    ({ xs }) => groups([9, ...xs], big).map((group) => group.slice(1)),
  ],
  countBy: [
    (it) => it.countBy(key),
    ({ xs }) => new Map(xs.map((x) => [key(x), xs.filter((y) => sameKey(x, y)).length])),
  ],
  smallest: [(it, { n }) => it.smallest(n - 1, byKey), ({ xs, n }) => sorted(xs).slice(0, n - 1)],
  largest: [
    (it, { n }) => it.largest(n, byKey),
    ({ xs, n }) => sorted(xs, (a, b) => byKey(b, a)).slice(0, n),
  ],
  single: [
    (it) => it.single(),
    ({ xs }) =>
      xs.length === 1
        ? Ok(xs[0])
        : Err(new RangeError(`single: expected one item, got ${xs.length ? "more" : "none"}`)),
  ],
  forEach: [
    (it, _, __, seen: any[] = []) =>
      it.forEach((...all: any[]) => seen.push(all))?.then(() => seen) ?? seen,
    ({ xs }) => xs.map((x, i) => [x, i]),
  ],
  keyBy: [(it) => it.keyBy(key), ({ xs }) => new Map(xs.map((x) => [key(x), x]))],
  partition: [(it) => it.partition(big), ({ xs }) => [xs.filter(big), xs.filter((x) => !big(x))]],
  unzip: [(it) => it.map(args).unzip(), ({ xs }) => [xs, rows(xs.length)]],
  product: [(it) => it.map(key).product(), ({ xs }) => numbers(xs).reduce((a, b) => a * b, 1)],
  average: [
    (it) => it.map(key).average(),
    ({ xs }) => (xs.length ? Some(total(xs) / xs.length) : None),
  ],
  nth: [(it, { n }) => it.nth(n - 1), ({ xs, n }) => at(xs, n - 1)],
  findLast: [(it) => it.findLast(late), ({ xs }) => at(xs, lastIndex(xs))],
  findMap: [(it) => it.findMap((x: any) => result(x).err()), ({ xs }) => at(xs, xs.findIndex(big))],
  findIndex: [(it) => it.findIndex(late), ({ xs }) => index(xs.findIndex(late))],
  findLastIndex: [(it) => it.findLastIndex(late), ({ xs }) => index(lastIndex(xs))],
  min: [(it) => it.min(byKey), ({ xs }) => at(sorted(xs), 0)],
  max: [
    (it) => it.max(byKey),
    ({ xs }) =>
      at(
        sorted(xs, (a, b) => byKey(b, a)),
        0,
      ),
  ],
  minBy: [(it) => it.minBy(key), ({ xs }) => at(sorted(xs), 0)],
  maxBy: [
    (it) => it.maxBy(key),
    ({ xs }) =>
      at(
        sorted(xs, (a, b) => byKey(b, a)),
        0,
      ),
  ],
  none: [(it) => it.none(big), ({ xs }) => !xs.some(big)],
  isSorted: [
    (it) => it.isSorted(byKey),
    ({ xs }) => numbers(xs).join() === numbers(xs).sort().join(),
  ],
  isSubsetOf: [(it, { ys }) => it.isSubsetOf(ys), ({ xs, ys }) => xs.every((x) => ys.includes(x))],
  equals: [(it, { xs, n }) => it.equals(xs.slice(0, n)), ({ xs, n }) => xs.length <= n],
  "equals by a test": [
    (it, { ys }) => it.equals(ys, sameKey),
    ({ xs, ys }) => numbers(xs).join() === numbers(ys).join(),
  ],
  compare: [
    (it, { ys }) => it.compare(ys, byKey),
    ({ xs, ys }) => numbers(xs).join("").localeCompare(numbers(ys).join("")),
  ],
};
