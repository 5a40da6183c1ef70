// Runs in the browser, from the installed package's own files.
import { fromAsync, linesAsync } from "./node_modules/nextiter/dist/async/index.js";
import { pipeline } from "./node_modules/nextiter/dist/fuse/index.js";
import { chars, lines, range, Result } from "./node_modules/nextiter/dist/index.js";
import { add, isOdd } from "./node_modules/nextiter/dist/ops/index.js";

const { body } = await globalThis.fetch("/endless");

const report = {
  evalRefused: Result.try(() => new Function("")).isErr(),
  token: String(chars("42px").match(/\d+/)),
  folded: range(6).filter(isOdd).fold(0, add),
  fused: pipeline().filter(isOdd).sum()(range(6)),
  helped: range(3).toNative().map(String).toArray(),
  legacy: lines(Uint8Array.of(0x93, 0xfa, 10, 0x82, 10, 0x61), { encoding: "shift_jis" })
    .map((line) => line.unwrapOr("invalid"))
    .collect(),
  mapped: await fromAsync(range(3))
    .mapConcurrent(async (n) => n * 2, { concurrency: 2 })
    .collect(),
  fetched: await linesAsync(body).orThrow().take(2).collect(),
};
console.log(JSON.stringify(report));
