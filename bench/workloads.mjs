// Each workload: its input, and the groups of peers whose fastest nextiter is compared with.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { orderBytes, rowChunks } from "./binary-inputs.mjs";
import * as f from "./callbacks.mjs";
import { luaText, tomlText } from "./language-inputs.mjs";
import {
  configText,
  eventChunks,
  frameChunks,
  jsonText,
  singleEvents,
  versions,
} from "./parsing-inputs.mjs";
import { expressionTokens } from "./pratt.mjs";
import { serveSlowly } from "./random-access.mjs";
import { badRows, fields, longReply, replyChunks } from "./traffic.mjs";
import { xmlChunks } from "./xml.mjs";

const list = (length, make) => Array.from({ length }, (_, i) => make(i));
const numbers = (length) => list(length, (i) => ((i % 1000) * 7919) % 1000);

const REGIONS = ["home", "north", "south", "east", "west"];
const order = (i) => ({
  paid: i % 4 !== 0,
  region: REGIONS[i % 5],
  price: i % 97,
  quantity: 1 + (i % 3),
});

const WORDS = ["let", "total", "x", "index", "return", "value", "if", "accumulator"];
const statement = (i) =>
  `${WORDS[i % 8]} ${WORDS[(i * 5) % 7]} = (${i % 9973} + ${WORDS[i % 5]}) * ${i % 17};\n`;
const program = () => Buffer.from(list(60_000, statement).join("").slice(0, 1_500_000)).toString();

const compiler = () => readFileSync(new URL(import.meta.resolve("typescript")));

export function writeLog(path, bytes) {
  const line = (i) =>
    `2026-01-01T00:00:00Z GET /items/${i} ${"status=200 ".repeat(1 + (i % 7))}${i % 10 ? "" : "café"}\n`;
  const block = list(10_000, line).join("");
  writeFileSync(path, block.repeat(Math.round(bytes / block.length)));
}

const PULL = ["iterare", "iter-ops", "iter-tools", "effect", "native-helpers"];
const LIBRARIES = [...PULL, "lodash", "lazy.js", "array-methods"];

const against = (...groups) => groups.map((group) => ({ against: [group].flat() }));
const inFolder = (name) => () => join(process.env.BENCH_FOLDER, name);
const FUSED = { who: "nextiter-fuse", against: ["hand-loop"] };

/** A pipeline that every library runs through the `steps` of its warm-up, and ends with a fold. */
const through =
  (...shape) =>
  (steps) =>
  (xs) =>
    steps.fold(
      shape.reduce((it, [name, fn]) => steps[name](it, fn), steps.from(xs)),
      f.add,
    );

const shaped = (title, ...shape) => ({
  title: `${title} over 1M numbers`,
  input: () => numbers(1e6),
  run: through(...shape),
  ratios: against(LIBRARIES),
});

/** How `map` and `filter` are ended in the rows for each consumer. A library that lacks one folds. */
const ENDINGS = {
  reduce: (steps, it) => (steps.reduce ?? steps.fold)(it, f.add),
  sum: (steps, it) => steps.sum?.(it) ?? steps.fold(it, f.add),
  forEach(steps, it) {
    let total = 0;
    if (steps.forEach) steps.forEach(it, (n) => void (total += n));
    else steps.fold(it, (_, n) => void (total += n));
    return total;
  },
};
const mapFilter = (steps, xs) => steps.filter(steps.map(steps.from(xs), f.triple), f.isEven);
const endedBy = (name) => ({
  title: `map, filter, ${name} over 1M numbers`,
  input: () => numbers(1e6),
  run: (steps) => (xs) => ENDINGS[name](steps, mapFilter(steps, xs)),
  ratios: against(LIBRARIES),
});

const dozens = () => list(50_000, (i) => list(12, (j) => (i + j * 3) % 100));

const onNode20 = (title, input, ...peers) => ({
  title: `${title}, Node 20`,
  node: "node-oldest",
  input,
  ratios: against(...peers),
});

/** The workloads of the parser cursors, which have a warm-up of their own. */
export const PARSING = {
  csv: {
    title: "CSV from a 25 MB file",
    input: inFolder("rows.csv"),
    ratios: against("udsv", "papaparse", "csv-parse"),
  },
  csvAsync: {
    title: "CSV from a 25 MB stream, async",
    input: inFolder("rows.csv"),
    ratios: against("udsv"),
  },
  csvOnNode20: {
    title: "the same on Node 20",
    node: "node-oldest",
    input: inFolder("rows.csv"),
    ratios: against("udsv"),
  },
  located: {
    title: "the CSV file by locatedRecords",
    input: inFolder("rows.csv"),
    ratios: against("records"),
  },
  events: {
    title: "200,000 server-sent events, async",
    input: () => eventChunks(200_000),
    ratios: against("eventsource-parser"),
  },
  casualEvents: {
    title: "the same with regexes in place",
    input: () => eventChunks(200_000),
    ratios: against("eventsource-parser"),
  },
  longEvents: {
    title: "20,000 events of 1 kB, async",
    input: () => eventChunks(20_000, 150),
    ratios: against("eventsource-parser"),
  },
  liveEvents: onNode20(
    "one event in each chunk",
    () => singleEvents(50_000),
    "eventsource-parser",
    "eventsource-parser-stream",
  ),
  line: onNode20("short lines", () => fields("\r\n"), "counted-string"),
  cstring: onNode20("short C strings", () => fields("\0"), "counted-string"),
  latin1: onNode20("short Latin-1 strings", () => fields("", 4), "counted-string"),
  resp: onNode20("200,000 Redis replies", () => replyChunks(200_000), "redis-parser"),
  longReply: onNode20("one reply of 100,000 items", () => longReply(100_000), "parsed-whole"),
  badRows: onNode20("rows that fail and are skipped", () => badRows(10_000), "throw-new-error"),
  inflate: onNode20(
    "inflating 4 MB by withBits",
    () => deflateRawSync(compiler().subarray(0, 4e6)),
    "hand-bit-buffer",
  ),
  lua: {
    title: "Lua to trees with ranges, 4 MB",
    input: () => luaText(4000),
    ratios: against("luaparse"),
  },
  toml: {
    title: "TOML with regexes in place, 4 MB",
    input: () => tomlText(20_000),
    ratios: against("smol-toml"),
  },
  frames: {
    title: "300,000 small frames",
    input: () => frameChunks(300_000),
    ratios: against("hand-loop"),
  },
  framesAsync: {
    title: "300,000 small frames, async",
    input: () => frameChunks(300_000),
    ratios: against("it-length-prefixed"),
  },
  yielding: {
    title: "the same through yieldEvery(8)",
    input: () => frameChunks(300_000),
    ratios: against("never-yielding"),
  },
  protobuf: {
    title: "200,000 Protocol Buffers messages",
    input: () => orderBytes(200_000),
    ratios: against("protobufjs"),
  },
  postgres: {
    title: "200,000 PostgreSQL rows from a stream",
    input: () => rowChunks(200_000),
    ratios: against("pg-protocol"),
  },
  sections: {
    title: "100,000 small frames by parseNext and section",
    input: () => frameChunks(100_000),
    ratios: against("parse-and-read"),
  },
  zipList: {
    title: "listing a ZIP of 66,000 members",
    input: inFolder("many.zip"),
    ratios: against("yauzl"),
  },
  zipMembers: {
    title: "8 of 32 members of a ZIP at once, over HTTP with 20 ms of delay",
    input: () => serveSlowly(inFolder("members.zip")()),
    ratios: against("one-after-the-other"),
  },
  table: {
    title: "100,000 entries that point into a pool, async",
    input: inFolder("table.bin"),
    ratios: against("sync-cursor"),
  },
  backward: {
    title: "the pages of 16 MB backward, async",
    input: inFolder("pages.bin"),
    ratios: against("sync-cursor"),
  },
  tree: {
    title: "a b-tree of 8 MB, async",
    input: inFolder("tree.bin"),
    ratios: against("sync-cursor"),
  },
  lexer: {
    title: "lexer on peek and nextWhile, 1.5 MB",
    input: program,
    ratios: against("hand-loop", ["moo", "chevrotain"]),
  },
  pratt: {
    title: "a Pratt parser on an array of 1M tokens",
    input: () => expressionTokens(1e6),
    ratios: against("hand-loop"),
  },
  tokenizer: {
    title: "a tokenizer on fromFn and match, 1.5 MB",
    input: program,
    ratios: against("moo"),
  },
  json: {
    title: "the JSON example, 6 MB",
    input: () => jsonText(25_000),
    ratios: against("hand-loop"),
  },
  config: {
    title: "lexer that tries 14 regexes, 1.5 MB",
    input: () => configText(10_000),
    ratios: against("hand-loop"),
  },
  constants: {
    title: "words read by 30 regex constants",
    input: program,
    ratios: against("eight-regexes"),
  },
  twoCursors: {
    title: "two cursors stepped in turn, 1.5 MB each",
    input: program,
    ratios: against("one-after-the-other"),
  },
  shortStrings: {
    title: "200,000 cursors over short strings",
    input: () => versions(200_000),
    ratios: against("hand-loop"),
  },
  jsonItems: {
    title: "jsonItems of a 9 MB file",
    input: inFolder("items.json"),
    ratios: against(["streamparser-json", "stream-json"]),
  },
  jsonItemsAsync: {
    title: "jsonItemsAsync of a 9 MB stream",
    input: inFolder("items.json"),
    ratios: against(["streamparser-json", "stream-json"]),
  },
  jsonEntries: {
    title: "jsonEntries of one object of 10 MB",
    input: inFolder("users.json"),
    ratios: against("streamparser-json"),
  },
  tarLarge: {
    title: "tar with one member of 200 MB",
    input: inFolder("large.tar"),
    ratios: against("tar-stream"),
  },
  tarSmall: {
    title: "tar with 10,000 small members",
    input: inFolder("small.tar"),
    ratios: against("tar-stream"),
  },
  multipart: {
    title: "multipart with a file of 200 MB",
    input: inFolder("form.bin"),
    ratios: against("busboy"),
  },
};

export const WORKLOADS = {
  ...PARSING,
  peekLexer: {
    title: "lexer on from(text).peekable()",
    input: program,
    ratios: against("iter-tools"),
  },
  pushThrough: {
    title: "pushThrough over saxes, 4 MB",
    input: () => xmlChunks(60_000),
    ratios: against("generators"),
  },
  readLines: {
    title: "readLines, 40 MB",
    input: inFolder("access.log"),
    ratios: against(["readline", "split2", "n-readlines"]),
  },
  readLinesAsync: {
    title: "readLinesAsync, 40 MB",
    input: inFolder("access.log"),
    ratios: against(["readline", "split2"]),
  },
  writeTo: {
    title: "writeTo of 500,000 short strings, in place",
    input: () => ({
      path: inFolder(`lines-${process.pid}`)(),
      lines: list(500_000, (i) => `line ${i}\n`),
    }),
    ratios: against("batched-writes"),
  },
  mapFilterFold: {
    title: "map, filter, fold over 1M numbers",
    input: () => numbers(1e6),
    ratios: [...against(LIBRARIES), FUSED],
  },
  reduce: endedBy("reduce"),
  forEach: endedBy("forEach"),
  sum: endedBy("sum"),
  filterMap: shaped("filter, map, fold", ["filter", f.isEven], ["map", f.triple]),
  threeMaps: shaped(
    "three maps and a fold",
    ["map", f.triple],
    ["map", f.next],
    ["map", f.lowBits],
  ),
  fiveSteps: shaped(
    "five maps and filters",
    ["filter", f.isSmall],
    ["map", f.next],
    ["map", f.triple],
    ["filter", f.isEven],
    ["map", f.lowBits],
  ),
  sixStages: {
    title: "six stages over 1M objects",
    input: () => list(1e6, order),
    ratios: [...against(LIBRARIES), FUSED],
  },
  fiveStages: {
    title: "drop, filter, map, filter, take, fold over 1M objects",
    input: () => list(1e6, order),
    run: through(
      ["drop", f.SKIPPED],
      ["filter", f.isPaid],
      ["map", f.toTotal],
      ["filter", f.isEven],
      ["take", f.KEPT],
    ),
    ratios: against(LIBRARIES),
  },
  zip: {
    title: "zip of two 1M arrays, map, fold",
    input: () => [numbers(1e6), numbers(1e6).reverse()],
    ratios: against(LIBRARIES.filter((name) => name !== "native-helpers")),
  },
  flatMap: {
    title: "flatMap of 250k into 1M, fold",
    input: () => numbers(250_000),
    ratios: against(LIBRARIES),
  },
  mapCollect: {
    title: "map then collect, 1M numbers",
    input: () => numbers(1e6),
    ratios: against(LIBRARIES),
  },
  short: {
    title: "50,000 pipelines of a dozen items",
    input: dozens,
    ratios: against(LIBRARIES),
  },
  shortCollect: {
    title: "the same, ending in collect",
    input: dozens,
    run: (steps) => (lists) =>
      lists.reduce((total, xs) => total + steps.collect(mapFilter(steps, xs)).length, 0),
    ratios: against(LIBRARIES),
  },
  forOf: {
    title: "for…of over two stages, 1M numbers",
    input: () => numbers(1e6),
    ratios: against(["generators", ...PULL]),
  },
  concurrent: {
    title: "mapConcurrent with a buffer, 100,000 lookups",
    input: () => numbers(100_000),
    ratios: against("p-map-iterable", "p-map"),
  },
  asyncPipeline: {
    title: "async map, filter, fold over 200k",
    input: () => {
      const items = numbers(200_000);
      return async function* () {
        for (let i = 0; i < items.length; i++) yield items[i];
      };
    },
    ratios: against(["generators", "iter-ops"]),
  },
};
