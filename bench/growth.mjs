// Measures one growth case in a process of its own: growth.mjs CASE SCALE FOLDER
import { CASES } from "./growth-cases.mjs";

const [name, scale, folder] = process.argv.slice(2);
const items = 200_000 * Number(scale);
const read = await CASES[name](items, folder);

// A small input must not pay a larger share of the compiling.
for (const began = performance.now(); performance.now() - began < 400;) await read(() => {});

const times = [];
for (let run = 0; run < 3; run++) {
  const start = performance.now();
  await read(() => {});
  times.push(performance.now() - start);
}

function live() {
  // Dead buffers are freed in the background, and still count until the next collection has waited for that.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

// Memory has a run to itself, because forcing collections would spoil the times.
const before = live();
let most = before;
let seen = 0;
await read(() => {
  if (++seen % (items / 10) === 0) most = Math.max(most, live());
});
if (seen !== items) throw new Error(`${name} gave ${seen} items, not ${items}`);

const ms = times.sort((a, b) => a - b)[1];
console.log(JSON.stringify({ items, ms, kB: Math.round((most - before) / 1000) }));
