// The inputs of the parsing workloads. The same index always gives the same record.
import { writeFileSync } from "node:fs";

const NAMES = ["Ada Park", "Bo", "Chidi Okafor", "Dolores", "Émile Roux", "Fatima Noor", "Gus"];
const CITIES = ["Lisbon", "Osaka", '"Portland, OR"', "Nairobi", "Quito", "Tallinn", "Perth"];
const note = (i) => (i % 20 ? `ref ${(i * 7919) % 100_003}` : '"said ""fine"",\nand left"');

const csvRow = (i) =>
  `${i},${NAMES[i % 7]},user${i % 9973}@example.com,${CITIES[(i * 3) % 7]},2026-01-${10 + (i % 19)},` +
  `${(i % 5000) / 100},${i % 2 === 0},${note(i)}\n`;

export function writeCsv(path, bytes) {
  const block = Array.from({ length: 10_000 }, (_, i) => csvRow(i)).join("");
  writeFileSync(path, block.repeat(Math.ceil(bytes / block.length)));
}

export function inChunks(bytes, size) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  return chunks;
}

const event = (i, words) =>
  `id: ${i}\nevent: delta\ndata: {"index":${i},"text":"${"token ".repeat(words + (i % 9))}"}\n\n`;

export const singleEvents = (count, words = 1) =>
  Array.from({ length: count }, (_, i) => Buffer.from(event(i, words)));
export const eventChunks = (count, words) =>
  inChunks(Buffer.concat(singleEvents(count, words)), 16_384);

/** Frames of 8 to 63 bytes, each after its 32-bit length. */
export function frameChunks(count) {
  const frames = Array.from({ length: count }, (_, i) => {
    const frame = Buffer.alloc(4 + 8 + ((i * 31) % 56), i);
    frame.writeUInt32BE(frame.length - 4);
    return frame;
  });
  return inChunks(Buffer.concat(frames), 65_536);
}

const jsonRecord = (i) => ({
  id: i,
  name: NAMES[i % 7],
  email: `user${i % 9973}@example.com`,
  active: i % 2 === 0,
  balance: (i % 5000) / 100,
  tags: ["new", "trial", "paid"].slice(i % 4),
  address: { city: CITIES[(i * 3) % 7], floor: i % 11 || null },
});

const flat = (text) => Buffer.from(text).toString();

export function jsonText(count) {
  const records = Array.from({ length: count }, (_, i) => jsonRecord(i));
  return flat(JSON.stringify(records, null, 2));
}

/** The tokens of a configuration file, in the order in which a lexer tries them. */
export const CONFIG_TOKENS = {
  space: /[ \t]+/,
  lineEnd: /\r?\n/,
  comment: /#.*/,
  table: /\[[a-z.]+\]/,
  punctuation: /[=,[\]]/,
  string: /"(?:[^"\\\n]|\\.)*"/,
  rawString: /'[^'\n]*'/,
  date: /\d{4}-\d\d-\d\d/,
  time: /\d\d:\d\d:\d\d/,
  hex: /0x[\da-f]+/,
  float: /-?\d+\.\d+/,
  integer: /-?\d+/,
  boolean: /true\b|false\b/,
  key: /[a-z_]+/,
};

export function configText(count) {
  const table = (i) =>
    `[server.${"abc"[i % 3]}] # number ${i}\nname = "${NAMES[i % 7]}"\npath = 'c:/${i}'\n` +
    `since = 2026-01-${10 + (i % 19)}\nat = 07:32:00\nmask = 0x${i.toString(16)}\n` +
    `load = ${i % 9}.5\nports = [80, ${i % 9973}]\nenabled = ${i % 2 === 0}\n`;
  return flat(Array.from({ length: count }, (_, i) => table(i)).join(""));
}

export const versions = (count) =>
  Array.from({ length: count }, (_, i) => flat(`${i % 20}.${i % 97}.${i % 1000}-beta`));

export async function* arriving(chunks) {
  yield* chunks;
}

// What every contestant does with a record, so that each has to make all of it.
export const weighRow = (fields) => fields.length + fields[1].length + fields[7].length;
export const weighEvent = (type, data, id) => type.length + data.length + id.length;
export const weighJson = (records) => records.length + records.at(-1).address.city.length;
export const weighFrame = (payload) => payload.length + payload[0];
