import { TextDecoder as Standard } from "@exodus/bytes/encoding.js";
import { expect } from "chai";
import fc from "fast-check";
import { decode, lines, range, repeat, words } from "../../src/index.js";
import { runs } from "../support/length.js";
import { output } from "../support/run.js";
import { onSource } from "../support/source.js";
import { bytes, chunksOf, everySplit, someSizes, summary, utf16 } from "./chunking.js";

const utf32 = (text: string, order: "le" | "be") => {
  const little = Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)!).buffer);
  return order === "le" ? little : little.swap32();
};

function expectAtEveryCut(input: Uint8Array, expected: unknown[], options = {}): void {
  for (const sizes of everySplit(input.length)) {
    expect(summary(lines(chunksOf(input, sizes), options)), `cut at ${sizes}`).to.eql(expected);
  }
}

describe("legacy encodings, against an independent decoder", () => {
  const SINGLE = `ibm866 koi8-r koi8-u macintosh x-mac-cyrillic x-user-defined windows-874
    ${range(1250, 1259)
      .map((n) => `windows-${n}`)
      .join(" ")}
    ${[2, 3, 4, 5, 6, 7, 8, "8-i", 10, 13, 14, 15, 16].map((n) => `iso-8859-${n}`).join(" ")}`;
  const MULTI = ["windows-949", "big5", "gbk", "gb18030", "shift_jis", "euc-jp"];
  const ours = (input: any, encoding: string) =>
    decode(input, { encoding, invalid: "replace" }).orThrow().join("");

  /** Each code on a line of its own. Only Big5's Hong Kong additions may be refused. */
  function expectStandard(encoding: string, codes: number[][]): void {
    const input = Uint8Array.from(codes.flatMap((code) => [...code, 10]));
    const [got, wanted] = [ours(input, encoding), new Standard(encoding).decode(input)].map(
      (text) => text.split("\n"),
    );
    const excused = (i: number) =>
      encoding === "big5" && got[i][0] === "\ufffd" && !/^(a[1-9a-f]|b.|c[0-5])/.test(hex(i));
    const hex = (i: number) => Buffer.from(codes[i]).toString("hex");
    const wrong = [...wanted.keys()].filter((i) => got[i] !== wanted[i] && !excused(i));
    expect([wrong.slice(0, 9).map(hex), got.length]).to.eql([[], wanted.length]);
  }
  const span = (low: number, high: number) => range(low, high + 1).collect();
  const then = (heads: number[][], low: number, high: number) =>
    heads.flatMap((head) => span(low, high).map((byte) => [...head, byte]));

  for (const encoding of SINGLE.split(/\s+/)) {
    it(`every byte of ${encoding}`, () => expectStandard(encoding, then([[]], 11, 255)));
  }
  for (const encoding of MULTI) {
    it(`every pair of ${encoding}`, () =>
      expectStandard(encoding, [...then([[]], 11, 255), ...then(then([[]], 128, 255), 48, 255)]));
  }

  it("the longer codes of EUC-JP, ISO-2022-JP and GB18030", () => {
    expectStandard("euc-jp", then(then([[0x8f]], 0xa1, 0xfe), 0xa0, 0xff));
    const pairs = then(then([[27, 36, 66]], 0x21, 0x7e), 0x21, 0x7e);
    expectStandard(
      "iso-2022-jp",
      pairs.map((code) => [...code, 27, 40, 66]),
    );
    const heads = [
      [0x81, 0x35],
      [0x82, 0x35],
      [0x84, 0x31],
      [0x90, 0x30],
      [0xe3, 0x32],
    ];
    expectStandard("gbk", then(then(heads, 0x81, 0xfe), 0x30, 0x39));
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
    const encodings = fc.constantFrom("iso-2022-jp", ...MULTI.filter((name) => name !== "big5"));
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
    it(`UTF-32${order.toUpperCase()} is read by its mark or its name, and named without either`, () => {
      expectAtEveryCut(utf32("\ufeffa\r\n😀\r\n", order), ["a", "😀"]);
      expectAtEveryCut(utf32("a\n😀", order), ["a", "😀"], { encoding: `utf-32${order}` });
      const faults = bytes(...utf32("\ufeff\ud800\n", order), 0, 0x11, 0x11, 0, 1);
      expectAtEveryCut(faults, ["INVALID_ENCODING@1", "INVALID_ENCODING@2"]);
      expectAtEveryCut(utf32("a\nb", order), ["INVALID_ENCODING@1"]);
      expect(String(lines(utf32("a\nb", order)).last())).to.contain("looks like UTF-32");
    });

    it(`UTF-16${order.toUpperCase()} that was appended to UTF-8 is named, with its line`, () => {
      const start = Array(120).fill("123456789");
      for (const added of ["b\r\nc\r\n", "\ufeffadded\n", "Привет, мир\n", "x".repeat(99)]) {
        const input = bytes(`${start.join("\n")}\n`, ...utf16(added, order));
        for (const sizes of [[1], [7], [Infinity]]) {
          expect(summary(lines(chunksOf(input, sizes)))).to.eql([...start, "INVALID_ENCODING@121"]);
        }
        expect(String(lines(input).last())).to.contain("looks like UTF-16");
      }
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
