import { expect } from "chai";
import { charsAsync } from "../../src/async.js";
import { bytes, chars, type CharsInput, Err, Ok, type ParseError, Some } from "../../src/index.js";
import { soon, stalled } from "../support/async.js";
import { megabytesHeld } from "../support/memory.js";
import { Probe } from "../support/probe.js";
import { everyWay, KINDS, streamed, word } from "./sides.js";

/** The records' values, with the code of each error. */
const codes = async (records: any) =>
  (await records.collect()).map((r: any) => r.unwrapOrElse((error: any) => error.code ?? error));

const number = (c: CharsInput) => Some(Number(c.expect(/\d+/) + c.expect(/\r?\n|$/)));

describe("recover with a literal", () => {
  const CASES: [string, string, (c: CharsInput) => unknown, unknown[], string?][] = [
    ["goes on after the next one", "1\n2x\n3\n", number, [1, "SYNTAX", 3]],
    ["gets past one that the record fails at", "\n\n1", number, ["SYNTAX", "SYNTAX", 1]],
    ["ends quietly if none comes", "1\nx", number, [1, "SYNTAX"]],
    ["takes several characters", "x\rx\n\r\r\n1", number, ["SYNTAX", 1], "\r\n"],
    [
      "goes on at once if the record has just consumed one",
      "1\nx\n\n3\n",
      (c) => Some(parseInt(c.nextUntil("\n") + c.expect("\n")) || c.fail("no")),
      [1, "SYNTAX", "SYNTAX", 3],
    ],
    [
      "does not count one that began before the record",
      "a;;;b;;c;;",
      (c) => (c.eat(";") ? c.fail("no") : Some(c.read(3)[0])),
      ["a", "SYNTAX", "c"],
      ";;",
    ],
    [
      "gets further although the record has gone back",
      "1\nx\n3\n",
      (c) => (c.at("x") ? (c.seekTo(0), c.fail("no")) : number(c)),
      [1, "SYNTAX", 3],
    ],
  ];
  for (const [name, text, record, expected, recover = "\n"] of CASES) {
    it(name, async () => {
      for (const input of everyWay("chars", text))
        expect(await codes(input.records(record, { recover }))).to.eql(expected);
    });
  }

  it("is a byte, bytes or a string on bytes", async () => {
    const record = (b: any) => (b.expect(1), Some(b.uint8()));
    for (const recover of [0x7e, Uint8Array.of(0x7e), "~"])
      for (const input of everyWay("bytes", Uint8Array.of(1, 5, 9, 1, 0x7e, 1, 6)))
        expect(await codes(input.records(record, { recover }))).to.eql([5, "SYNTAX", 6]);
  });

  it("serves recordsUntil, also inside a parser", async () => {
    const list = (c: any) => c.recordsUntil(".", number, { recover: "\n" });
    for (const input of everyWay("chars", "x\n1\n.2"))
      expect(await codes(list(input))).to.eql(["SYNTAX", 1]);
    for (const input of everyWay("chars", "x\n1\n.2"))
      expect(await input.parseNext((c: any) => list(c).oks().collect())).to.eql(Ok([1]));
  });

  it("goes on after TOO_LONG", async () => {
    for (const sizes of [[1], [7], [Infinity]])
      for (const input of streamed("chars", `1\n${"9".repeat(99)}\n3\n`, sizes, { maxLength: 9 }))
        expect(await codes(input.records(number, { recover: "\n" }))).to.eql([1, "TOO_LONG", 3]);
  });

  it("does not go past a failure of the input", async () => {
    for (const open of KINDS.chars) {
      const input = open([Ok("x"), Err("lost"), Ok("\n1\n")]);
      expect(await codes(input.records(number, { recover: "\n" }))).to.eql(["SYNTAX", "lost"]);
    }
  });

  it("needs nothing after the literal", async () => {
    await using records = charsAsync(stalled("x\n", "1\n")).records(number, { recover: "\n" });
    expect(await soon(records.byRef().drop(1).next())).to.eql(Some(Ok(1)));
  });

  it("holds nothing of what it skips", () => {
    const held = megabytesHeld(`
      const block = Buffer.alloc(50_000, "x");
      for (const open of [chars, charsAsync, bytes, bytesAsync]) {
        let pulls = 0;
        const source = repeat(block, 400).tap(() => ++pulls === 399 && sample());
        await open(source).records((c) => c.fail("no"), { recover: "\\n" }).count();
      }`);
    expect(held.map((megabytes) => megabytes < 3)).to.eql([true, true, true, true]);
  });

  it("must be one that the cursor can look for, or else the source is closed", () => {
    for (const [open, recover, message] of [
      [chars, "", "recover must be a function or a literal that is not empty"],
      [chars, /\n/, "recover must be a function or a literal"],
      [bytes, 256, "records: recover must be a function or a literal"],
      [(source: any) => chars(source).tokens(word), ";", "recover must be a function, got"],
    ] as any[]) {
      const probe = new Probe([]);
      expect(() => open(probe).records(Some, { recover })).to.throw(message);
      expect(probe.closes).to.equal(1);
    }
  });
});

describe("the errors of dirty input", () => {
  const row = (input: any) => Some([input.expect(/\d+/, "a number"), input.expect("\n")]);
  const lines = Array.from({ length: 2000 }, (_, i) => `bad ${i}\n`);

  it("keep all that they say once the input has gone, and only the first hundred have a stack", async () => {
    const { stackTraceLimit } = Error;
    for (const cursor of [chars(lines), charsAsync(lines)] as any[]) {
      const errors: ParseError[] = await cursor.records(row, { recover: "\n" }).errs().collect();
      expect(errors[1500]).to.include({
        message: '1501:1: expected a number, found "b"',
        offset: lines.slice(0, 1500).join("").length,
        excerpt: "1501 | bad 1500\n     | ^",
      });
      expect(errors.filter(({ stack }) => stack!.includes("\n    at "))).to.eql(
        errors.slice(0, 100),
      );
    }
    expect(Error.stackTraceLimit).to.equal(stackTraceLimit);
  });

  it("are not all made again for each character that arrives", async () => {
    async function* trickle() {
      yield* `${"$".repeat(400)};`;
    }
    let tries = 0;
    const lex = (input: any) => (tries++, Some(input.expect(";")));
    (await charsAsync(trickle()).parseNext((input) => input.tokens(lex).skipUntil(";"))).orThrow();
    expect(tries).to.be.below(20 * 400);
  });
});
