// Other parsers over other kinds of string, as a real program would have run. The engine keeps a
// literal, a slice, a concatenation, Latin-1 and wider text in different forms, and a call site that
// has seen several stops being fast.
import { bytes, chars, None, Some } from "../dist/index.js";
import { bytesAsync, charsAsync } from "../dist/async/index.js";
import { arriving, inChunks } from "./parsing-inputs.mjs";

const LITERAL = 'port = 80\nname = "a b" # a comment\nsizes = [1, 22, 333]\n';
const WIDE_LITERAL = 'port = 80\nname = "Москва"\n';

function texts() {
  const flat = ["plain", "café", "Привет", "😀"].map((word) =>
    Buffer.from(`${LITERAL}word = "${word}"\n`.repeat(20)).toString(),
  );
  const slices = flat.map((text) => text.slice(LITERAL.length));
  const concatenations = flat.map((text) => LITERAL + text);
  return [LITERAL, WIDE_LITERAL, ...flat, ...slices, ...concatenations];
}

const KEY = /[a-z]/;
const DIGITS = /\d+/;

function settingValue(input) {
  if (input.eat('"')) return input.nextUntil('"') + input.expect('"');
  if (!input.eat("[")) return input.expect(DIGITS, "a number");
  const items = [];
  do items.push(settingValue(input));
  while (input.eat(", "));
  input.expect("]");
  return items;
}

function setting(input) {
  if (input.skipWhile(/\s/) > 0) return None;
  if (input.at("#")) return input.match(/#.*/);
  const key = input.nextWhile(KEY);
  input.expect(/ *= */);
  return Some([key, settingValue(input)]);
}

const isBlank = (char) => char <= " ";
const isPrinted = (char) => char > " ";

function word(input) {
  if (isBlank(input.peek().value)) return input.next().filter(isPrinted);
  return Some(input.nextWhile(isPrinted));
}

function line(input) {
  const text = input.attempt((ahead) => Some(ahead.nextWhile(/[^\n]/)));
  input.expect("\n");
  return text;
}

function field(input) {
  const size = input.uint8() % 8;
  return Some(input.eat(0) ? input.uint16() : input.read(size));
}

const cut = (text) => text.match(/[^]{1,300}/gu);

export async function warmUpParsers() {
  for (let round = 0; round < 12; round++) {
    for (const text of texts()) {
      const encoded = Buffer.from(text);
      const chunks = inChunks(encoded, 700);
      for (const record of [setting, word, line]) {
        for (const input of [text, cut(text), chunks])
          chars(input).records(record).orThrow().count();
        await charsAsync(arriving(chunks)).records(record).orThrow().count();
      }
      chars(text).tokens(word).count();
      for (const input of [encoded, chunks]) bytes(input).records(field).untilErr().count();
      await bytesAsync(arriving(chunks)).records(field).untilErr().count();
    }
  }
}
