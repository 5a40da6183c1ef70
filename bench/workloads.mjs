// Each workload: its input, the module of each contestant, and the targets that nextiter is held to.
import { writeFileSync } from "node:fs";
import { eventChunks, frameChunks } from "./parsing-inputs.mjs";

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

export function writeLog(path, bytes) {
  const line = (i) =>
    `2026-01-01T00:00:00Z GET /items/${i} ${"status=200 ".repeat(1 + (i % 7))}${i % 10 ? "" : "café"}\n`;
  const block = list(10_000, line).join("");
  writeFileSync(path, block.repeat(Math.round(bytes / block.length)));
}

const PULL = ["iterare", "iter-ops", "iter-tools", "effect", "native-helpers"];
const LAZY = [...PULL, "lodash", "lazy.js"];
const LIBRARIES = [...LAZY, "array-methods"];
const READERS = ["readline", "split2"];

const pipelineTargets = [
  { against: PULL, label: "fastest pull peer", most: 1 },
  { against: LIBRARIES, label: "fastest library", most: 1.25 },
];
const fuseTargets = [
  { who: "nextiter-fuse", against: LIBRARIES, label: "fastest library", most: 0.2 },
  { who: "nextiter-fuse", against: ["hand-loop"], most: 2.5 },
];
const all = ["hand-loop", ...LIBRARIES];

export const WORKLOADS = {
  csv: {
    title: "CSV from a 25 MB file",
    input: () => process.env.BENCH_CSV,
    peers: ["udsv", "papaparse", "csv-parse"],
    targets: [
      { against: ["udsv"], most: 1.25 },
      { against: ["papaparse"], most: 1 },
      { against: ["csv-parse"], most: 1 },
    ],
  },
  csvAsync: {
    title: "CSV from a 25 MB stream, async",
    input: () => process.env.BENCH_CSV,
    peers: ["udsv", "papaparse"],
    targets: [{ against: ["udsv"], most: 1.5 }],
  },
  events: {
    title: "200,000 server-sent events, async",
    input: () => eventChunks(200_000),
    peers: ["eventsource-parser"],
    targets: [{ against: ["eventsource-parser"], most: 1.5 }],
  },
  frames: {
    title: "300,000 small length-prefixed frames",
    input: () => frameChunks(300_000),
    peers: ["hand-loop"],
    targets: [{ against: ["hand-loop"], most: 2 }],
  },
  framesAsync: {
    title: "the same frames, async",
    input: () => frameChunks(300_000),
    peers: ["it-length-prefixed"],
    targets: [{ against: ["it-length-prefixed"], most: 1 }],
  },
  mapFilterFold: {
    title: "map, filter, fold over 1M numbers",
    input: () => numbers(1e6),
    peers: ["nextiter-fuse", ...all],
    targets: [...pipelineTargets, ...fuseTargets],
  },
  sixStages: {
    title: "six stages over 1M objects",
    input: () => list(1e6, order),
    peers: ["nextiter-fuse", ...all],
    targets: [...pipelineTargets, ...fuseTargets],
  },
  zip: {
    title: "zip of two 1M arrays, map, fold",
    input: () => [numbers(1e6), numbers(1e6).reverse()],
    peers: all.filter((name) => name !== "native-helpers"),
    targets: pipelineTargets,
  },
  flatMap: {
    title: "flatMap of 250k into 1M, fold",
    input: () => numbers(250_000),
    peers: all,
    targets: pipelineTargets,
  },
  mapCollect: {
    title: "map then collect, 1M numbers",
    input: () => numbers(1e6),
    peers: all,
    targets: [{ against: ["array-methods"], most: 1.25 }],
  },
  short: {
    title: "50,000 pipelines of ten items",
    input: () => list(50_000, (i) => list(10, (j) => (i + j * 3) % 100)),
    peers: all,
    targets: [{ against: LAZY, label: "fastest lazy peer", most: 0.8 }],
  },
  forOf: {
    title: "for…of over two stages, 1M numbers",
    input: () => numbers(1e6),
    peers: ["generators", ...PULL],
    targets: [{ against: ["generators"], most: 0.5 }],
  },
  lexer: {
    title: "lexer on chars, 1.5 MB",
    input: program,
    peers: ["hand-loop", "moo", "chevrotain"],
    targets: [
      { against: ["hand-loop"], label: "index loop", most: 2 },
      { against: ["moo", "chevrotain"], label: "faster of moo, chevrotain", most: 1 },
    ],
  },
  tokenizer: {
    title: "tokenizer on match, with its regexes written in place",
    input: program,
    peers: ["moo"],
    targets: [{ against: ["moo"], most: 1 }],
  },
  peekLexer: {
    title: "lexer on from(text).peekable()",
    input: program,
    peers: ["iter-tools"],
    targets: [{ against: ["iter-tools"] }],
  },
  readLines: {
    title: "readLines, 40 MB",
    input: () => process.env.BENCH_LOG,
    peers: [...READERS, "n-readlines"],
    targets: [{ against: READERS, label: "faster of readline, split2", most: 0.6 }],
  },
  readLinesAsync: {
    title: "readLinesAsync().forEach, 40 MB",
    input: () => process.env.BENCH_LOG,
    peers: READERS,
    targets: [{ against: READERS, label: "faster of readline, split2", most: 0.6 }],
  },
  asyncPipeline: {
    title: "async map, filter, fold, 200k from a generator",
    input: () => {
      const items = numbers(200_000);
      return async function* () {
        for (let i = 0; i < items.length; i++) yield items[i];
      };
    },
    peers: ["generators", "iter-ops"],
    targets: [
      { against: ["generators"], most: 0.4 },
      { against: ["iter-ops"], most: 1 },
    ],
  },
};
