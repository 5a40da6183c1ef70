import { TextDecoder as Standard } from "@exodus/bytes/encoding.js";
import { expect } from "chai";
import fc from "fast-check";
import { chars, decode, lines, repeat, Some, words } from "../../src/index.js";
import { runs } from "../support/length.js";
import { output } from "../support/run.js";
import { onSource } from "../support/source.js";
import { bytes, chunksOf, everySplit, someSizes, summary } from "./chunking.js";

const utf32 = (text: string, order: "le" | "be") => {
  const little = Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)!).buffer);
  return order === "le" ? little : little.swap32();
};

function expectAtEveryCut(input: Uint8Array, expected: unknown[], options = {}): void {
  for (const sizes of everySplit(input.length)) {
    expect(summary(lines(chunksOf(input, sizes), options)), `cut at ${sizes}`).to.eql(expected);
  }
}

describe("legacy encodings", () => {
  const MULTI = ["windows-949", "big5", "gbk", "gb18030", "shift_jis", "euc-jp"];
  const ours = (input: any, encoding: string) =>
    decode(input, { encoding, invalid: "replace" }).orThrow().join("");

  it("have a place after each character, from which the rest reads the same", () => {
    const byte = fc.constantFrom(
      10,
      0x31,
      0x37,
      0x62,
      0x66,
      0x81,
      0x84,
      0x88,
      0x8e,
      0x8f,
      0xa4,
      0xb0,
      0xd8,
      0xfd,
      0xff,
    );
    const encodings = fc.constantFrom(...MULTI, "utf-8", "utf-16be", "windows-1253");
    fc.assert(
      fc.property(
        encodings,
        fc.array(byte, { maxLength: 12 }),
        someSizes,
        (encoding, all, sizes) => {
          const input = bytes("a", "a", ...all);
          const from = (start: number) =>
            new Standard(encoding, { ignoreBOM: true }).decode(input.subarray(start));
          const records = chars(chunksOf(input, sizes), {
            encoding,
            invalid: "replace",
          }).locatedRecords((c) => Some(c.next() && c.eat("̄")));
          for (const { end } of records) expect(from(end.byte)).to.equal(from(0).slice(end.offset));
        },
      ),
      { numRuns: runs(1500) },
    );
  });

  it("read the Hong Kong additions to Big5", () => {
    expectAtEveryCut(bytes(0x87, 0x61, 0x88, 0x62, 0x88, 0x66), ["𡩣Ê̄Ê"], { encoding: "big5" });
  });

  it("noise is replaced as the standard says, however it is cut", () => {
    const byte = fc.constantFrom(
      10,
      14,
      27,
      36,
      40,
      48,
      66,
      73,
      74,
      92,
      126,
      128,
      129,
      142,
      143,
      164,
      176,
      255,
    );
    const encodings = fc.constantFrom("iso-2022-jp", ...MULTI);
    fc.assert(
      fc.property(
        encodings,
        fc.array(byte, { maxLength: 12 }),
        someSizes,
        (encoding, all, sizes) => {
          const input = bytes(...all);
          expect(ours(chunksOf(input, sizes), encoding)).to.equal(
            new Standard(encoding).decode(input),
          );
        },
      ),
      { numRuns: runs(3000) },
    );
  });

  it("reads a Korean Windows file", () => {
    expectAtEveryCut(bytes(0x8c, 0x63), ["똠"], { encoding: "windows-949" });
  });
});

describe("wide encodings", () => {
  for (const order of ["le", "be"] as const) {
    it(`UTF-32${order.toUpperCase()} is read by its mark or its name`, () => {
      expectAtEveryCut(utf32("\ufeffa\r\n😀\r\n", order), ["a", "😀"]);
      expectAtEveryCut(utf32("a\n😀", order), ["a", "😀"], { encoding: `utf-32${order}` });
      const faults = bytes(...utf32("\ufeff\ud800\n", order), 0, 0x11, 0x11, 0, 1);
      expectAtEveryCut(faults, ["INVALID_ENCODING@1", "INVALID_ENCODING@2"]);
    });
  }

  it("a table whose fields are split by a control byte is not taken for UTF-16", () => {
    const row = fc.array(fc.stringMatching(/^[a-z0-9]{0,4}$/), { minLength: 2, maxLength: 30 });
    fc.assert(
      fc.property(fc.array(row), fc.constantFrom(..."\x01\x02\x03\x1f"), (rows, separator) => {
        const table = rows.map((fields) => fields.join(separator));
        expect(summary(lines(bytes(...table.map((line) => `${line}\n`))))).to.eql(table);
      }),
    );
  });

  it("a line with a control byte does not wait for more", () => {
    for (const line of ["done\x07", "\x01", "1\x012", "done\x04", "a\0b"]) {
      const chunks = repeat(bytes(`${line}\n`)).counted();
      expect([lines(chunks).orThrow().first().unwrap(), chunks.yielded]).to.eql([line, 1]);
    }
  });
});

describe("the memory of text", () => {
  it("a word of millions of characters is too long, and no overflow", () => {
    expect(summary(words("中".repeat(9e6), { maxLength: 1000 }))).to.eql(["TOO_LONG@1"]);
  });

  const inSmallHeap = (code: string) => {
    const script = onSource(
      `import { lines, range, repeat, words } from "nextiter"; console.log(${code})`,
    );
    return output(process.execPath, [
      "--max-old-space-size=32",
      "--input-type=module",
      "-e",
      script,
    ]);
  };

  it("an item of very many pieces costs little more than its text", () => {
    const latin1 = `repeat(Buffer.from("caf\\xe9".repeat(1000), "latin1"), 800)`;
    const code = `[lines, words].flatMap((cut) => [
      cut(${latin1}).errs().count(), cut(repeat("abcd", 1e6)).orThrow().first().unwrap().length]).join()`;
    expect(inSmallHeap(code)).to.equal("1,4000000,1,4000000\n");
  });

  it("copy: true lets go of the chunks of the items that are kept", () => {
    const chunks = `repeat(Buffer.from(("x".repeat(999) + "\\n").repeat(30)), 2000)`;
    const code = `[lines, words].map((cut) => cut(${chunks}, { copy: true }).stepBy(30).collect().length).join()`;
    expect(inSmallHeap(code)).to.equal("2000,2000\n");
  });
});
