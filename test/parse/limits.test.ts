import { expect } from "chai";
import { bytesAsync, charsAsync } from "../../src/async.js";
import { bytes, chars, type CharsInput, None, Ok, range, repeat, Some } from "../../src/index.js";
import { BYTES } from "../../src/parse/buffer/byte-medium.js";
import { TEXT } from "../../src/parse/buffer/text-medium.js";
import { itAtLength, sized } from "../support/length.js";
import { megabytesHeld } from "../support/memory.js";
import { errorOf, plain, streamed, seek } from "./sides.js";
import { itInside } from "../support/source.js";

const CUTS = [[1], [7], [149, 1], [Infinity]];

describe("maxLength", () => {
  it("counts from where a seek has gone back to, for every cut", () => {
    for (const sizes of CUTS) {
      const [input] = streamed("chars", `${"x".repeat(160)};`, sizes, { maxLength: 100 });
      const parsed = input.parseNext(
        (c: CharsInput) => (c.skip(150), c.seekTo(0), c.nextUntil(";")),
      );
      expect(errorOf(parsed)).to.include({ code: "TOO_LONG", offset: 0 });
    }
  });

  it("counts a look ahead, also after an error has read further for its excerpt", async () => {
    for (const sizes of CUTS) {
      for (const input of streamed("chars", "abcdefghijkl", sizes, { maxLength: 5 })) {
        await input.parseNext((c: CharsInput) => c.expect("?"));
        expect(errorOf(await input.parseNext((c: CharsInput) => c.peek(8))).code).to.equal(
          "TOO_LONG",
        );
      }
    }
  });

  it("does not apply to input that was given whole, on the async side either", async () => {
    const options = { maxLength: 3 };
    const data = Buffer.from("abcdefgh");
    for (const input of [
      charsAsync("abcdefgh", options),
      charsAsync(data, options),
      bytesAsync(data, options),
    ]) {
      expect(await input.parseNext((c: any) => c.read(8).length)).to.eql(Ok(8));
    }
  });
});

describe("a far seek into a surrogate pair", () => {
  it("leaves a streamed cursor where it was", async () => {
    for (const input of streamed("chars", `ab${"😀".repeat(50_000)}`, [999])) {
      const far = (c: CharsInput) => (c.next(), [seek(c, 90_001), c.next()]);
      expect(plain(await input.parseNext(far))).to.eql(["is inside a surrogate pair", Some("b")]);
    }
  });

  it("stops before the pair if the way back is longer than maxLength", () => {
    const [input] = streamed("chars", "😀".repeat(5000), [999], { maxLength: 100 });
    expect([seek(input, 9001), input.position]).to.eql(["is inside a surrogate pair", 9000]);
  });
});

describe("a rising peek over small chunks copies each unit a few times", () => {
  for (const [name, medium, open] of [
    ["chars", TEXT.codepoint, () => chars(repeat("x".repeat(80), 2500))],
    ["bytes", BYTES, () => bytes(repeat(new Uint8Array(80), 2500))],
  ] as [string, any, () => any][]) {
    itInside(name, () => {
      const { join, extend } = medium;
      let copied = 0;
      medium.join = (parts: any[]) => {
        for (const part of parts) copied += part.length;
        return join(parts);
      };
      medium.extend &&= (...parts: string[]) => medium.join(parts);
      try {
        const input = open();
        expect(range(Infinity).find((n) => input.peek(n) === None)).to.eql(Some(200_000));
      } finally {
        Object.assign(medium, { join, extend });
      }
      expect(copied / 200_000).to.be.within(1, 10);
    });
  }
});

describe("memory follows the units that are held", () => {
  it("when they come one at a time", () => {
    const held = megabytesHeld(`
      let pulls = 0;
      const measure = () => ++pulls % 3e5 === 0 && sample();
      await bytesAsync(repeat(Uint8Array.of(1), 3e5).tap(measure)).parseNext((c) => c.read(3e5));
      await charsAsync(repeat("я", 3e5).tap(measure)).parseNext((c) => c.read(3e5));`);
    expect(
      held.map((megabytes) => megabytes < 3),
      String(held),
    ).to.eql([true, true]);
  });

  itAtLength("so endless Cyrillic is TOO_LONG, in a heap of twice the default limit", () => {
    const refusals = megabytesHeld(
      `const text = () => repeat(Buffer.from("я".repeat(32768)));
      const steps = [(c) => c.nextUntil("\\n"), (c) => c.nextWhile(/./), (c) => c.match(/.*\\n/)];
      const read = async (open, step) => (await open(text()).parseNext(step)).error.code === "TOO_LONG" && sample();
      for (const step of steps.slice(0, ${sized(3, 1)})) await read(chars, step);
      await read(charsAsync, steps[2]);`,
      "--max-old-space-size=256",
    );
    expect(refusals).to.have.length(sized(4, 2));
  });

  for (const [name, input] of [
    ["chunks", "chars(range(300).map(chunk))"],
    ["a whole string", 'chars(range(300).map(chunk).join(""))'],
  ]) {
    it(`and errors that are kept from ${name} hold only their own text`, () => {
      const [held] = megabytesHeld(`
        const chunk = (i) => String(i).padEnd(65_000, "x") + "?" + "y".repeat(99) + "\\n";
        const record = (c) => Some(c.nextWhile(/\\w/) + c.expect("\\n"));
        const recover = (c) => [c.nextUntil("\\n"), c.next()];
        globalThis.errors = (() => ${input}.records(record, { recover }).errs().collect())();
        /a/.test("a"); // the engine keeps the subject of the last match
        if (errors.length === 300) sample();`);
      expect(held).to.be.below(3);
    });
  }
});

describe("an endless attempt is TOO_LONG, in a heap of 512 MB", () => {
  for (const [name, endless] of Object.entries({
    "on tokens of one letter": `c.tokens((i) => i.next().map((text) => ({ kind: "letter", text })))
      .attempt((t) => { for (;;) t.next(); })`,
    "that has something to undo at each step": `c.attempt(() => {
      for (;;) { const char = c.next(); c.onUndo(() => char); } })`,
  })) {
    itAtLength(name, () => {
      const refusals = megabytesHeld(
        `const { error } = chars(repeat("a".repeat(65536))).parseNext((c) => ${endless});
        if (error.code === "TOO_LONG") sample();`,
        "--max-old-space-size=512",
      );
      expect(refusals).to.have.length(1);
    });
  }
});
