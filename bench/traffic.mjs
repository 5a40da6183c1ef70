// What a first program meets: short fields, the replies of Redis, and rows that fail.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { inChunks } from "./parsing-inputs.mjs";

export const FIELD_COUNT = 300_000;
export const FIELD_LENGTH = 8;

/** Fields of one length, each followed by `end`. With `accents`, one in so many has a letter that is not ASCII. */
export function fields(end, accents = 0) {
  const field = (i) => `${i % accents === 0 ? "é" : "f"}${String(i).padStart(7, "0")}${end}`;
  return Buffer.from(Array.from({ length: FIELD_COUNT }, (_, i) => field(i)).join(""), "latin1");
}

const bulk = (text) => `$${text.length}\r\n${text}\r\n`;
const REPLIES = [
  () => "+OK\r\n",
  (i) => `:${i}\r\n`,
  (i) => bulk(`value ${i}`),
  (i) => bulk(`{"user":${i},"name":"someone","visits":${i % 97}}`),
  (i) => `*2\r\n${bulk(`key:${i}`)}$-1\r\n`,
];

export function replyChunks(count) {
  const replies = Array.from({ length: count }, (_, i) => REPLIES[i % 5](i));
  return inChunks(Buffer.from(replies.join("")), 65_536);
}

export const weighReply = (reply) => (typeof reply === "number" ? reply % 7 : reply.length);

/** One reply in RESP 2. */
export function reply(input) {
  const type = input.uint8();
  const line = input.line();
  if (type === 0x2b) return line;
  if (type === 0x2d) return new Error(line);
  const number = Number(line);
  if (type === 0x3a) return number;
  if (number === -1) return null;
  if (type === 0x24) {
    const text = input.string(number);
    input.expect("\r\n");
    return text;
  }
  if (type !== 0x2a) input.fail("not a reply");
  const items = [];
  while (items.length < number) items.push(reply(input));
  return items;
}

/** An array of `count` items, and a connection on which each request gets it at once. That stays open. */
export async function longReply(count) {
  const items = Array.from({ length: count }, (_, i) => bulk(`item:${i}`));
  const whole = Buffer.from(`*${count}\r\n${items.join("")}`);
  const server = createServer((peer) => peer.on("data", () => peer.write(whole)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { whole, socket: connect(server.address().port, "127.0.0.1") };
}

/** Rows of two numbers, in each of which the second is none. */
export const badRows = (count) =>
  Buffer.from(Array.from({ length: count }, (_, i) => `${i},n/a\n`).join("")).toString();
