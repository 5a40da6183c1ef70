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

/** `steps` spells the operations in one library: `from`, the stages, `fold` and `collect`. */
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
      if (way === 0) await steps.fold(piped, FOLDS[i % FOLDS.length]);
      else if (way === 1 || !piped[Symbol.iterator]) await steps.collect(piped);
      else for (const item of piped) FOLDS[0](item);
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
};
