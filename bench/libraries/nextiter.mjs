import { createReadStream, statSync } from "node:fs";
import { Readable } from "node:stream";
import * as f from "../callbacks.mjs";
import {
  bytes,
  chars,
  from,
  fromFn,
  jsonEntries,
  jsonItems,
  None,
  Some,
  tokens as tokensOf,
  zip,
} from "../../dist/index.js";
import { bytesAsync, charsAsync, fromAsync, jsonItemsAsync } from "../../dist/async/index.js";
import {
  openFileAsync,
  readBytes,
  readLines,
  readLinesAsync,
  writeTo,
} from "../../dist/node/index.js";
import { row } from "../../.build/bench/csv/csv.js";
import { inflate } from "../../.build/bench/deflate/inflate.js";
import { frame } from "../../.build/bench/frames/frames.js";
import { parseJson } from "../../.build/bench/json/json.js";
import { parts } from "../../.build/bench/multipart/multipart.js";
import { event } from "../../.build/bench/sse/sse.js";
import { members } from "../../.build/bench/tar/tar.js";
import { nextOrder } from "../../.build/bench/protobuf/orders.js";
import { httpRanges } from "../../.build/bench/zip/ranges.js";
import { Zip } from "../../.build/bench/zip/zip.js";
import { weighCells, weighOrder } from "../binary-inputs.mjs";
import { parseLua } from "../../.build/bench/lua/lua.js";
import { tagParser, weighTags } from "../xml.mjs";
import { casualEvent, toml } from "../casual-parsers.mjs";
import { weighLua, weighToml } from "../language-inputs.mjs";
import { FORM_TYPE, weighItem } from "../nested-inputs.mjs";
import {
  arriving,
  CONFIG_TOKENS,
  weighEvent,
  weighFrame,
  weighJson,
  weighRow,
} from "../parsing-inputs.mjs";
import { statements } from "../pratt.mjs";
import { WALKS } from "../random-access.mjs";
import { FIELD_COUNT, FIELD_LENGTH, reply, weighReply } from "../traffic.mjs";
import { methodSteps } from "../warm-up.mjs";
import { twoInStep, wordCounter } from "../word-counter.mjs";

export { warmUpParsers } from "../parser-warm-up.mjs";

// As constants of this module, which is where a lexer keeps them.
const { isDigit, isLetter, isSpace } = f;

export const steps = {
  ...methodSteps,
  from,
  fold: (it, fn) => it.fold(0, fn),
  reduce: (it, fn) => it.reduce(fn, 0),
  sum: (it) => it.sum(),
};
export const asyncSteps = { ...steps, from: fromAsync };

const mapFilterFold = (xs) => from(xs).map(f.triple).filter(f.isEven).fold(0, f.add);

/** Counts tokens and their characters. `nextWhile` gives a string or an array; both have a length. */
function lex(input) {
  let total = 0;
  for (let char = input.peek(); char.isSome(); char = input.peek()) {
    if (isSpace(char.value)) input.nextWhile(isSpace);
    else if (isDigit(char.value)) total += 1 + input.nextWhile(isDigit).length;
    else if (isLetter(char.value)) total += 1 + input.nextWhile(isLetter).length;
    else total += 1 + input.next().value.length;
  }
  return total;
}

function tokens(text) {
  const input = chars(text);
  return fromFn(() => {
    input.match(/\s+/);
    return input.match(/\w+/).orElse(() => input.next());
  });
}

const CONFIG_REGEXES = Object.values(CONFIG_TOKENS);

function configToken(input) {
  for (const regex of CONFIG_REGEXES) {
    const token = input.match(regex);
    if (token.isSome()) return token;
  }
  return input.fail("not a token");
}

const DIGITS = /\d+/;

function version(input) {
  let total = Number(input.expect(DIGITS));
  while (input.eat(".")) total += Number(input.expect(DIGITS));
  return input.eat("-") ? total + input.nextUntil("+").length : total;
}

const addRow = (total, fields) => total + weighRow(fields.unwrap());
const addFrame = (total, payload) => total + weighFrame(payload.unwrap());
function addEvent(total, result) {
  const { type, data, id } = result.unwrap();
  return total + weighEvent(type, data, id);
}
const addItem = (total, item) => total + weighItem(item.unwrap());
const addLocated = (total, { result }) => addRow(total, result);
const addEntry = (total, { path, value }) => total + path[0].length + weighItem(value);
const csvRow = row();

async function readBodies(entries) {
  let total = 0;
  for await (const { name, body } of entries) {
    total += await body.orThrow().fold(name.length, (size, chunk) => size + chunk.length);
  }
  return total;
}

function cells(input) {
  const all = [];
  for (let left = input.int16(); left > 0; left--) {
    const length = input.int32();
    all.push(length === -1 ? null : input.string(length));
  }
  return Some(all);
}

/** A message from PostgreSQL, as docs/binary.md reads it. */
function dataRow(input) {
  const type = input.uint8();
  return input.within(input.int32() - 4, () => (type === 0x44 ? cells(input) : None));
}

const addOrder = (total, order) => total + weighOrder(order.unwrap());
const addCells = (total, row) => total + weighCells(row.unwrap());

const walking = (walk) => async (path) => {
  const input = bytesAsync(await openFileAsync(path));
  const total = await input.parseNext(walk);
  await input.close();
  return total.unwrap();
};

/** Reads every fourth member of an archive that is open, so many at a time. */
export function readingMembers(concurrency) {
  async function read(archive) {
    const sizeOf = (member) =>
      archive
        .body(member)
        .orThrow()
        .fold(0, (sum, { length }) => sum + length);
    const total = await archive.entries().stepBy(4).mapConcurrent(sizeOf, { concurrency }).sum();
    await archive.close();
    return total;
  }
  return Object.assign(read, { prepare: async (url) => Zip.open(await httpRanges(url)) });
}

export const readingFields = (field) => (data) => {
  const input = bytes(data);
  let total = 0;
  for (let i = 0; i < FIELD_COUNT; i++) total += field(input).length;
  return total;
};

function pair(input) {
  const first = Number(input.expect(DIGITS, "a number"));
  input.expect(",");
  const second = Number(input.expect(DIGITS, "a number"));
  input.expect("\n");
  return Some([first, second]);
}

const nextReply = (input) => Some(reply(input));
const addReply = (total, result) => total + weighReply(result.unwrap());
let connection;

export const work = {
  async writeTo({ path, lines }) {
    await writeTo(path, lines, { atomic: false });
    return statSync(path).size;
  },
  pushThrough: (chunks) => weighTags(from(chunks).pushThrough(tagParser)),
  line: readingFields((input) => input.line()),
  cstring: readingFields((input) => input.cstring()),
  latin1: readingFields((input) => input.string(FIELD_LENGTH, "latin1")),
  resp: (chunks) => bytesAsync(arriving(chunks)).records(nextReply).fold(0, addReply),
  async longReply({ socket }) {
    connection ??= bytesAsync(socket);
    socket.write("?");
    return (await connection.parseNext(reply)).unwrap().length;
  },
  inflate: (data) => bytes(data).parseNext(inflate).unwrap().length,
  badRows(text) {
    let skipped = 0;
    chars(text)
      .records(pair, { recover: "\n", onSkip: () => skipped++ })
      .count();
    return skipped;
  },
  pratt: (all) => tokensOf(all).parseNext(statements).unwrap(),
  table: walking(WALKS.table),
  backward: walking(WALKS.backward),
  tree: walking(WALKS.tree),
  zipMembers: readingMembers(8),
  protobuf: (data) => bytes(data).records(nextOrder).fold(0, addOrder),
  postgres: (chunks) =>
    bytesAsync(Readable.from(chunks, { objectMode: false }))
      .records(dataRow)
      .fold(0, addCells),
  async sections(chunks) {
    const input = bytesAsync(arriving(chunks));
    let total = 0;
    for (let i = 0; i < 100_000; i++) {
      const size = (await input.parseNext((frame) => frame.uint32())).unwrap();
      for await (const chunk of input.section(size)) total += chunk.unwrap().length;
    }
    await input.close();
    return total;
  },
  async zipList(path) {
    const archive = await Zip.open(await openFileAsync(path));
    const total = await archive
      .entries()
      .fold(0, (sum, { name, size }) => sum + name.length + size);
    await archive.close();
    return total;
  },
  csv: (path) => chars(readBytes(path)).records(csvRow).fold(0, addRow),
  located: (path) => chars(readBytes(path)).locatedRecords(csvRow).fold(0, addLocated),
  csvAsync: (path) => charsAsync(createReadStream(path)).records(csvRow).fold(0, addRow),
  yielding: (chunks) => bytesAsync(arriving(chunks)).records(frame).yieldEvery(8).fold(0, addFrame),
  events: (chunks) => charsAsync(arriving(chunks)).records(event).fold(0, addEvent),
  casualEvents: (chunks) => charsAsync(arriving(chunks)).records(casualEvent).fold(0, addEvent),
  lua: (text) => weighLua(parseLua(text).body),
  toml: (text) => weighToml(chars(text).parseNext(toml).unwrap()),
  frames: (chunks) => bytes(chunks).records(frame).fold(0, addFrame),
  framesAsync: (chunks) => bytesAsync(arriving(chunks)).records(frame).fold(0, addFrame),
  tokenizer: (text) => tokens(text).fold(0, (total, token) => total + 1 + token.length),
  json: (text) => weighJson(parseJson(text).unwrap()),
  config: (text) =>
    chars(text)
      .tokens(configToken)
      .fold(0, (total, token) => total + 1 + token.length),
  jsonItems: (path) => jsonItems(readBytes(path)).fold(0, addItem),
  jsonItemsAsync: (path) => jsonItemsAsync(createReadStream(path)).fold(0, addItem),
  jsonEntries: (path) => jsonEntries(readBytes(path)).orThrow().fold(0, addEntry),
  tarLarge: (path) => readBodies(members(createReadStream(path))),
  tarSmall: (path) => readBodies(members(createReadStream(path))),
  multipart: (path) => readBodies(parts(createReadStream(path), FORM_TYPE)),
  constants: wordCounter(30),
  twoCursors: twoInStep,
  shortStrings: (texts) =>
    texts.reduce((total, text) => total + chars(text).parseNext(version).unwrap(), 0),
  mapFilterFold,
  sixStages: (xs) =>
    from(xs)
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .drop(f.SKIPPED)
      .take(f.KEPT)
      .fold(0, f.add),
  zip: ([xs, ys]) => zip(xs, ys).map(f.product).fold(0, f.add),
  flatMap: (xs) => from(xs).flatMap(f.spread).fold(0, f.add),
  mapCollect: (xs) => from(xs).map(f.triple).collect(),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of from(xs).map(f.triple).filter(f.isEven)) total += n;
    return total;
  },
  lexer: (text) => lex(chars(text)),
  peekLexer: (text) => lex(from(text).peekable()),
  readLines(path) {
    let total = 0;
    for (const line of readLines(path)) total += line.unwrap().length;
    return total;
  },
  async readLinesAsync(path) {
    let total = 0;
    await readLinesAsync(path).forEach((line) => {
      total += line.unwrap().length;
    });
    return total;
  },
  concurrent: (xs) =>
    fromAsync(xs).mapConcurrent(f.lookUp, { concurrency: 8, buffer: 64 }).collect(),
  asyncPipeline: (source) => fromAsync(source()).map(f.triple).filter(f.isEven).fold(0, f.add),
};
work.csvOnNode20 = work.csvAsync;
work.liveEvents = work.events;
work.longEvents = work.events;
