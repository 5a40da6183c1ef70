import { Readable } from "node:stream";
import { expect } from "chai";
import { bytesAsync, charsAsync } from "../../src/async.js";
import { bytes, chars, type CharsInput, type CharsIter, Ok, Some } from "../../src/index.js";
import { TEXT } from "../../src/parse/buffer/text-medium.js";
import { UnitMirror } from "../../src/parse/buffer/unit-mirror.js";
import { rejection } from "../support/async.js";
import { megabytesHeld } from "../support/memory.js";
import { errorOf, KINDS, streamed, word } from "./sides.js";
import { itInside } from "../support/source.js";

/** Calls `note` with the arguments of each call of a method, while `work` runs. */
async function watching(owner: any, name: string, note: (...args: any[]) => void, work: () => any) {
  const original = owner[name];
  owner[name] = function (...args: unknown[]) {
    note.apply(this, args);
    return original.apply(this, args);
  };
  try {
    await work();
  } finally {
    owner[name] = original;
  }
}

describe("no cursor affects another", () => {
  for (const [side, open] of KINDS.chars.entries()) {
    it(`one on empty input leaves a regex as it was, ${["sync", "async"][side]}`, async () => {
      for (const regex of [/GET|POST/, /(?:GET)?/]) {
        const verb = (c: CharsInput) => c.expect(regex);
        await open([]).parseNext(verb);
        expect(await open(["GET /"]).parseNext(verb)).to.eql(Ok("GET"));
      }
    });
  }

  itInside("two in step copy their text no more often than two in turn", async () => {
    const copiesOf = async (read: (a: CharsInput, b: CharsIter) => unknown) => {
      let copies = 0;
      const [a, b] = ["a", "b"].map((letter) => chars(letter.repeat(50_000)));
      await watching(
        UnitMirror.prototype,
        "copy",
        () => copies++,
        () => read(a, b),
      );
      return copies;
    };
    const inStep = await copiesOf((a, b) => {
      while (a.eat("a") && b.eat("b"));
    });
    const inTurn = await copiesOf((a, b) => {
      while (a.eat("a"));
      while (b.eat("b"));
    });
    expect(inStep).to.equal(inTurn).and.be.above(0);
  });

  it("thousands that are open at once each read their own text", () => {
    const texts = Array.from({ length: 3000 }, (_, i) => `${i}:`.repeat(1 + (i % 40)));
    const cursors = texts.map((text) => chars(text));
    const read = cursors.map((input) => input.nextWhile(/\d/));
    while (cursors.some((input) => !input.atEnd)) {
      cursors.forEach((input, i) => (read[i] += input.next().unwrapOr("") + input.nextWhile(/\d/)));
    }
    expect(read).to.eql(texts);
  });

  itInside("one long line does not make each line after it copy the window", async () => {
    const text = `${"x".repeat(1_100_000)}\n${"short line\n".repeat(100_000)}`;
    const line = (c: CharsInput) => Some(c.expect(/[^\n]*\n/));
    for (const input of streamed("chars", text, [65_536])) {
      let copied = 0;
      const note = (parts: string[]) => parts.forEach((part) => (copied += part.length));
      await watching(TEXT.codepoint, "join", note, () => input.records(line).orThrow().count());
      expect(copied / text.length).to.be.within(1, 20);
    }
  });
});

describe("what the process keeps is a few megabytes", () => {
  const CASES = {
    "after hundreds of regexes": `
      for (let i = 0; i < 500; i++) {
        const letter = String.fromCharCode(0x4e00 + i);
        for (const regex of [new RegExp("[^" + letter + "]"), new RegExp("[^" + letter + "]+;")])
          chars(["aя\\ud7a3\\uffe0😀;" + letter]).parseNext((c) => c.nextWhile(regex));
      }`,
    "after hundreds of long regexes": `
      for (let i = 0; i < 300; i++) chars(["a"]).match(new RegExp(i + "x".repeat(1000)));`,
    "after a byte literal that was cut from a large string": `
      (() => bytes(new Uint8Array(1)).eat("x".repeat(2e7).toUpperCase().slice(0, 40)))();`,
    "after large byte literals": `
      for (let i = 0; i < 20; i++) bytes(new Uint8Array(1)).eat(i + "x".repeat(1e6));`,
    "after a regex that was cut from a large string": `
      (() => chars("a").match(new RegExp("x".repeat(2e7).toUpperCase().slice(0, 40))))();`,
  };
  for (const [name, script] of Object.entries(CASES)) {
    it(name, () => {
      const held = megabytesHeld(`${script} /a/.test("a"); sample();`, "--no-compilation-cache");
      expect(held[0]).to.be.below(7);
    });
  }
});

describe("what is handed out is independent", () => {
  const transfer = (chunk: Uint8Array) =>
    structuredClone(chunk, { transfer: [chunk.buffer as ArrayBuffer] });
  const numbered = (length: number) => Uint8Array.from({ length }, (_, i) => i % 251);
  const streamOf = (chunks: Uint8Array[]) => Readable.from(chunks, { objectMode: false });

  for (const [name, chunks, count] of [
    ["the start of a chunk", () => [numbered(9)], 4],
    ["the start of a large chunk", () => [numbered(50_000)], 40_000],
    [
      "a large chunk that shares its memory with the next",
      () => ((all) => [all.subarray(0, 40_000), all.subarray(40_000)])(numbered(50_000)),
      40_000,
    ],
    ["a whole large chunk", () => [numbered(40_000), numbered(50_000).slice(40_000)], 40_000],
  ] as [string, () => Uint8Array[], number][]) {
    it(`a section that is ${name} can be transferred`, async () => {
      const look = (b: any) => [
        b.uint8(),
        b.parseNext(() => b.fail("no", count - 3)).error.excerpt,
      ];
      await using input = bytesAsync(streamOf(chunks()));
      await input.section(count).orThrow().forEach(transfer);
      const whole = bytes(Buffer.concat(chunks()));
      whole.skip(count);
      expect(await input.parseNext(look)).to.eql(whole.parseNext(look));
    });
  }

  for (const [name, make] of Object.entries<(c: any) => any>({
    tokens: (c) => c.tokens(word),
    recordsUntil: (c) => c.recordsUntil(";", word),
    byRef: (c) => c.byRef(),
  })) {
    it(`${name} that has left an async parser says where to read it`, async () => {
      await using input = charsAsync(["a", "b"]);
      const escaped = (await input.parseNext(make)).unwrap();
      const error = await rejection((async () => escaped.collect())());
      expect(error)
        .to.be.instanceOf(Error)
        .and.match(/read it inside the parser/);
    });
  }

  it("a cursor that has left an async parser does not spoil the next run", async () => {
    await using input = charsAsync(["a", "b"]);
    const escaped = (await input.parseNext((c) => c)).unwrap();
    expect(() => escaped.peek(1)).to.throw("read it inside the parser");
    expect(errorOf(await input.parseNext((c) => c.expect("b"))).found).to.equal('"a"');
  });
});
