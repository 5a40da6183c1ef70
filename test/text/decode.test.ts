import { TextDecoder as Standard } from "@exodus/bytes/encoding.js";
import { expect } from "chai";
import fc from "fast-check";
import { decode, lines, Result } from "../../src/index.js";
import { bytes, chunksOf, someSizes, summary } from "./chunking.js";

const TRICKY = [
  0, 10, 13, 0x1b, 0x24, 0x28, 0x30, 0x42, 0x5c, 0x80, 0x81, 0x8f, 0xa4, 0xbd, 0xbf, 0xc3, 0xd8,
  0xdc, 0xe2, 0xef, 0xf0, 0xfd, 0xff,
];
// The leading letters keep a mark from overriding the encoding.
const noise = fc
  .array(fc.constantFrom(...TRICKY), { maxLength: 14 })
  .map((all) => bytes("aa", ...all));

describe("decode", () => {
  for (const encoding of [
    "utf-8",
    "utf-16le",
    "utf-16be",
    "shift_jis",
    "euc-jp",
    "euc-kr",
    "big5",
    "gb18030",
    "iso-2022-jp",
    "windows-1252",
    "iso-8859-8",
  ]) {
    it(`${encoding}: fails exactly when the standard does, however noise is cut`, () => {
      fc.assert(
        fc.property(noise, someSizes, (input, sizes) => {
          const native = Result.try(() => {
            const decoder = new Standard(encoding, { fatal: true });
            return decoder.decode(input, { stream: true }) + decoder.decode();
          });
          const ours = decode(chunksOf(input, sizes), { encoding }).tryCollect();
          // Node has no table for Big5's Hong Kong additions.
          fc.pre(encoding !== "big5" || ours.isOk() || native.isErr());
          expect(ours.ok().map((pieces) => pieces.join(""))).to.eql(native.ok());
          expect(summary(lines(chunksOf(input, sizes), { encoding }))).to.eql(
            summary(lines(input, { encoding })),
          );
        }),
      );
    });
  }

  it("replaces invalid UTF-8 as TextDecoder does", () => {
    fc.assert(
      fc.property(noise, someSizes, (input, sizes) => {
        const pieces = decode(chunksOf(input, sizes), { encoding: "utf-8", invalid: "replace" });
        expect(pieces.orThrow().join("")).to.equal(new TextDecoder().decode(input));
      }),
    );
  });

  it("guesses at UTF-16 the same way however noise is cut", () => {
    const nuls = fc.array(fc.constantFrom(0, 0, 0x61, 0x61, 10, 0xc3), {
      maxLength: 100,
      size: "max",
    });
    fc.assert(
      fc.property(nuls, someSizes, (all, sizes) => {
        expect(summary(lines(chunksOf(bytes(...all), sizes)))).to.eql(
          summary(lines(bytes(...all))),
        );
      }),
    );
  });

  it("puts an Err, with its line, in the place of a fault", () => {
    expect(summary(decode(bytes("a\r\nb", 0xff, "c")))).to.eql([
      "a\r\nb",
      "INVALID_ENCODING@2",
      "c",
    ]);
  });

  it("gives one Err for a run of invalid bytes, however it is cut", () => {
    for (const size of [1, 2, 9]) {
      expect(summary(decode(chunksOf(bytes("a", 0xff, 0xff, 0xc3, "b"), [size])))).to.eql([
        "a",
        "INVALID_ENCODING@1",
        "b",
      ]);
    }
  });

  it("never splits a surrogate pair, and loses no lone half", () => {
    expect(summary(decode(["a\ud83d", "", "\ude00\ud83d"]))).to.eql(["a", "😀", "\ud83d"]);
  });

  it("decodes a long legacy text with no spaces", () => {
    const input = bytes("a", ...Array(3000).fill([0x93, 0xfa]).flat());
    expect(decode(input, { encoding: "shift_jis" }).orThrow().join("")).to.equal(
      `a${"日".repeat(3000)}`,
    );
  });
});
