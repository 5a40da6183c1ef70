// A dozen pipelines of different shapes, callbacks and item types, as a real program would have run.
// They leave a library's shared call sites unable to inline any one callback.

const SHAPES = [
  [["map", (n) => n + 1]],
  [
    ["filter", (n) => n > 5],
    ["map", (n) => `#${n}`],
  ],
  [
    ["map", (n) => ({ n })],
    ["filter", (o) => o.n % 3],
    ["map", (o) => o.n],
  ],
  [
    ["drop", 3],
    ["map", (n) => n / 2],
    ["take", 400],
  ],
  [
    ["flatMap", (n) => [n, -n]],
    ["filter", (n) => n < 0],
  ],
  [
    ["take", 300],
    ["filter", (n) => n !== 7],
    ["drop", 2],
  ],
  [
    ["map", String],
    ["map", (s) => s.length],
    ["filter", (n) => n > 1],
  ],
  [
    ["filter", (n) => n & 1],
    ["filter", (n) => n & 2],
    ["flatMap", (n) => [`${n}`]],
  ],
  [
    ["map", (n) => n * n],
    ["drop", 10],
    ["flatMap", (n) => [n]],
    ["take", 200],
  ],
  [
    ["flatMap", (n) => (n % 2 ? [n] : [])],
    ["map", (n) => n > 9],
    ["filter", Boolean],
  ],
  [
    ["drop", 1],
    ["take", 450],
    ["map", (n) => n - 1],
    ["map", Math.sqrt],
  ],
  [
    ["filter", (n) => n < 480],
    ["take", 470],
    ["flatMap", (n) => [n, n]],
    ["drop", 5],
  ],
];
const FOLDS = [
  (n) => n + 1,
  (_, item) => item,
  (n, item) => (item ? n : 0),
  (n) => n ^ 1,
  () => null,
];

/** Ends a pipeline with each consumer that takes a callback, and each callback, in turn. */
function consume(steps, piped, turn) {
  const end = steps[["fold", "reduce", "forEach"][turn % 3]] ?? steps.fold;
  return end(piped, FOLDS[turn % FOLDS.length]);
}

/** `steps` spells the operations in one library: `from`, the stages, `fold` and `collect`, and any other consumers that it has. */
export async function warmUp(steps) {
  const array = Array.from({ length: 500 }, (_, i) => i);
  const [long, short] = [array, array.slice(0, 10)].map((items) => [items, new Set(items)]);
  for (let round = 0; round < 240; round++) {
    // Most pipelines in a program are short.
    const [items, set] = round % 20 < 5 ? long : short;
    for (const [i, shape] of SHAPES.entries()) {
      const source = steps.from(steps.arraysOnly || (round + i) % 4 ? items : set);
      const piped = shape.reduce((it, [name, arg]) => steps[name](it, arg), source);
      const way = round % 3;
      if (way === 0) await consume(steps, piped, round / 3 + i);
      else if (way === 1 || !piped[Symbol.iterator]) await steps.collect(piped);
      else for (const item of piped) FOLDS[0](item);
    }
  }
}

/** For each kind of item: a few of them, and callbacks that keep the kind. */
const KINDS = [
  [(i) => i, [(n) => n + 1, (n) => n * 0.5, (n) => -n], [(n) => n !== 7, (n) => n < 1e9]],
  [(i) => `#${i}`, [(s) => s.trim(), (s) => s.slice(-3)], [(s) => s !== "#7", (s) => s.length > 0]],
  [(i) => [i, i], [(a) => [a[1], a[0]], (a) => a], [(a) => a.length > 0, (a) => a[0] !== 7]],
];
const SIMPLE = ["map", "filter", "take", "drop"];

/** A second kind of program: every order of three simple stages, over numbers, strings and arrays. */
export async function warmUpMixed(steps) {
  for (let round = 0; round < 16; round++) {
    for (const [make, maps, filters] of KINDS) {
      const items = Array.from({ length: round % 4 ? 12 : 300 }, (_, i) => make(i));
      for (let order = 0; order < 64; order++) {
        const piped = [order & 3, (order >> 2) & 3, order >> 4].reduce((it, kind, place) => {
          const pick = (all) => all[(order + place + round) % all.length];
          return steps[SIMPLE[kind]](it, [pick(maps), pick(filters), 250, 2][kind]);
        }, steps.from(items));
        if (order % 3 === 0) await steps.collect(piped);
        else await consume(steps, piped, order + round);
      }
    }
  }
}

/** The steps of a library whose operations are methods with the usual names. */
export const methodSteps = {
  map: (it, fn) => it.map(fn),
  filter: (it, fn) => it.filter(fn),
  flatMap: (it, fn) => it.flatMap(fn),
  take: (it, n) => it.take(n),
  drop: (it, n) => it.drop(n),
  fold: (it, fn) => it.reduce(fn, 0),
  collect: (it) => it.toArray(),
  forEach: (it, fn) => it.forEach(fn),
};
