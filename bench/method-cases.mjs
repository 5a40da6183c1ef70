// One call of each method of the three parser cursors. A case is the input that the call consumes or looks at,
// and the call. Where it stops at a delimiter, the step over that is counted with it.
import { bytes, chars, Some, tokens } from "../dist/index.js";

const always = () => true;
const nothing = () => {};
const one = (input) => input.next();
const drain = (items) => items.count();
const andOne = (value, input) => (input.next(), value);

/** A method that gives an iterator over all the input. Its cost is that of one item. */
const perItem = (unit, items) => [unit, items, true];

/** What every cursor has. `open` makes one, over `unit` or a repeat of it. */
const common = (open, unit) => ({
  next: [unit, (input) => input.next()],
  peek: [unit, (input) => input.peek()],
  nextIf: [unit, (input) => input.nextIf(always)],
  nextIfEq: [unit, (input) => input.nextIfEq(unit[0])],
  atEnd: [unit, (input) => input.atEnd],
  expectEnd: [unit.slice(1), (input) => input.expectEnd()],
  parseAll: [unit, () => open(unit).parseAll(one)],
  parseNext: [unit, (input) => input.parseNext(one)],
  attempt: [unit, (input) => input.attempt(one)],
  nested: [unit, (input) => input.nested("a level", one)],
  onUndo: [unit, (input) => input.onUndo(nothing)],
  records: perItem(unit, (input) => input.records(one)),
  recordsUntil: perItem(unit, (input) => input.recordsUntil(() => input.atEnd, one)),
  error: [unit, (input) => input.error("no")],
  fail: [unit, (input) => input.parseNext(() => input.fail("no"))],
  close: [unit, () => open(unit).close()],
});

/** What the cursors on text and on bytes share. `of` makes their input of a string. */
const units = (open, of) => ({
  ...common(open, of("a")),
  position: [of("a"), (input) => input.position],
  at: [of("hello"), (input) => input.at("hello")],
  eat: [of("hello"), (input) => input.eat("hello")],
  expect: [of("hello"), (input) => input.expect("hello")],
  nextUntil: [of("hello;"), (input) => andOne(input.nextUntil(";"), input)],
  read: [of("ab"), (input) => input.read(2)],
  skip: [of("ab"), (input) => input.skip(2)],
  seekTo: [of("ab"), (input) => input.seekTo(1)],
  withRaw: [of("a"), (input) => input.withRaw(one)],
  locatedRecords: perItem(of("a"), (input) => input.locatedRecords(one)),
  section: [of("ab"), (input) => drain(input.section(2))],
  sectionUntil: [of("hello;"), (input) => andOne(drain(input.sectionUntil(";")), input)],
  rest: [of("ab"), () => drain(open(of("ab")).rest())],
});

const LETTER = /[a-z]/;
const WORD = /[a-z]+;/;
const PAIR = /(\w+)=(\w+);/;

const TEXT = {
  ...units(chars, String),
  nextWhile: ["hello;", (input) => andOne(input.nextWhile(LETTER), input)],
  skipWhile: ["hello;", (input) => andOne(input.skipWhile(LETTER), input)],
  match: ["hello;", (input) => input.match(WORD)],
  captures: ["a=b;", (input) => input.captures(PAIR)],
  location: ["a", (input) => andOne(input.location, input)],
  locate: ["a", (input) => input.locate(1)],
  tokens: perItem("a", (input) => input.tokens(one)),
};

const encode = (text) => new Uint8Array(Buffer.from(text));
const isLetter = (byte) => byte >= 0x61;
const fixed = (size, read) => [encode("a".repeat(size)), read];

const BYTES = {
  ...units(bytes, encode),
  nextWhile: [encode("hello;"), (input) => andOne(input.nextWhile(isLetter), input)],
  skipWhile: [encode("hello;"), (input) => andOne(input.skipWhile(isLetter), input)],
  uint8: fixed(1, (input) => input.uint8()),
  int8: fixed(1, (input) => input.int8()),
  uint16: fixed(2, (input) => input.uint16()),
  int16: fixed(2, (input) => input.int16()),
  uint32: fixed(4, (input) => input.uint32()),
  int32: fixed(4, (input) => input.int32()),
  float32: fixed(4, (input) => input.float32()),
  float64: fixed(8, (input) => input.float64()),
  bigUint64: fixed(8, (input) => input.bigUint64()),
  bigInt64: fixed(8, (input) => input.bigInt64()),
  uint: fixed(3, (input) => input.uint(3)),
  int: fixed(3, (input) => input.int(3)),
  varint: [Uint8Array.of(0xac, 2), (input) => input.varint()],
  bigVarint: [Uint8Array.of(0xac, 2), (input) => input.bigVarint()],
  bits: fixed(1, (input) => input.bits(1, 3, 4)),
  string: fixed(5, (input) => input.string(5)),
  line: [encode("hello\r\n"), (input) => input.line()],
  cstring: [encode("hello\0"), (input) => input.cstring()],
  size: fixed(1, (input) => input.size),
  remaining: fixed(1, (input) => input.remaining),
  within: fixed(1, (input) => input.within(1, one)),
  lookAt: fixed(1, (input) => input.lookAt(0, one)),
  feed: fixed(2, (input) => input.feed(() => 2)),
  fork: fixed(1, (input) => input.fork()),
};

const lexed = (text) => chars(text).tokens((input) => Some(input.next().value));

const TOKENS = {
  ...common(tokens, ["a"]),
  at: [["a"], (input) => input.at("a")],
  eat: [["a"], (input) => input.eat("a")],
  expect: [["a"], (input) => input.expect("a")],
  skipUntil: [["a", ";"], (input) => andOne(input.skipUntil(";"), input)],
  nextStart: [["a"], (input) => input.nextStart],
  lastEnd: [["a"], (input) => input.lastEnd],
  // These are about a text, so their tokens come from a lexer.
  span: ["a", (input) => input.span],
  peekSpan: ["a", (input) => input.peekSpan()],
  locate: ["a", (input) => input.locate(1)],
  relex: ["a", (input) => (input.relex(), input.peek())],
};

/** The cases, by the function that makes the cursor. */
export const CURSORS = {
  chars: { open: chars, cases: TEXT },
  bytes: { open: bytes, cases: BYTES },
  tokens: { open: (all) => (Array.isArray(all) ? tokens(all) : lexed(all)), cases: TOKENS },
};
