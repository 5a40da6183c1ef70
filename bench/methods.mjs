// Prints the nanoseconds that each case of method-cases.mjs takes, as JSON. The cases take turns.
import { median } from "./measure.mjs";
import { CURSORS } from "./method-cases.mjs";
import { warmUpParsers } from "./parser-warm-up.mjs";

const CALLS = 2000;
const TURNS = 40;

function repeated(unit) {
  if (typeof unit === "string") return Buffer.from(unit.repeat(CALLS)).toString();
  return unit.constructor.from({ length: unit.length * CALLS }, (_, i) => unit[i % unit.length]);
}

function nanoseconds(input, step, isPerItem) {
  const start = performance.now();
  if (isPerItem) step(input).count();
  // The engine may leave out the making of a value that goes nowhere.
  else for (let i = 0; i < CALLS; i++) nanoseconds.kept = step(input);
  return ((performance.now() - start) * 1e6) / CALLS;
}

await warmUpParsers();
const rows = Object.entries(CURSORS).flatMap(([cursor, { open, cases }]) =>
  Object.entries(cases).map(([method, [unit, ...call]]) => {
    const data = repeated(unit);
    return { cursor, method, time: () => nanoseconds(open(data), ...call), times: [] };
  }),
);
for (let turn = 0; turn < TURNS; turn++) for (const { time, times } of rows) times.push(time());
const settled = (times) => median(times.slice(TURNS / 2));
console.log(JSON.stringify(rows.map(({ times, ...row }) => ({ ...row, ns: settled(times) }))));
