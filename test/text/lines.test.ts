import { expect } from "chai";
import fc from "fast-check";
import { byteLines, Err, jsonArray, lines, type LinesOptions, None, Ok } from "../../src/index.js";
import { repeat, TextError, words } from "../../src/index.js";
import { sized } from "../support/length.js";
import { Probe } from "../support/probe.js";
import { bytes, chunksOf, everySplit, someSizes, summary, utf16 } from "./chunking.js";

const BAD = (line: number) => `INVALID_ENCODING@${line}`;
const LONG = (line: number) => `TOO_LONG@${line}`;

const CASES: [name: string, input: string | Uint8Array, lines: string[], options?: LinesOptions][] =
  [
    ["no final line end", "hello\nthere", ["hello", "there"]],
    ["a final line end", "a\n", ["a"]],
    ["nothing", "", []],
    ["mixed line ends", "p\r\nq\rr\n\n\r\r\n", ["p", "q", "r", "", "", ""]],
    ["kept ends", "p\r\nq\rr\ns\r", ["p\r\n", "q\r", "r\n", "s\r"], { keepEnds: true }],
    ["U+2028 and U+2029", "x\u2028y\u2029\n", ["x\u2028y\u2029"]],
    ["a NUL separator", bytes("a\0b\0c\n\0"), ["a", "b", "c\n"], { separator: "\0" }],
    ["a separator that overlaps itself", "aaabaab-aa", ["a", "", "-aa"], { separator: "aab" }],
    ["a mark in a string", "\ufeffa\n\ufeffb", ["a", "\ufeffb"]],
    ["a UTF-8 mark, then U+FEFF", bytes("\ufeff\ufeff😀\r\né"), ["\ufeff😀", "é"]],
    ["a UTF-16LE mark", utf16("\ufeff😀\r\n\u0a0d\ufeff", "le"), ["😀", "\u0a0d\ufeff"]],
    ["a UTF-16BE mark", utf16("\ufeff😀\r\n\ufffd", "be"), ["😀", "\ufffd"]],
    ["a mark alone", bytes("\ufeff"), []],
    ["half a mark", bytes(0xef, 0xbb), [BAD(1)]],
    ["a mark over the option", bytes("\ufeffé"), ["é"], { encoding: "shift_jis" }],
    ["UTF-16 by name", utf16("a\nb", "be"), ["a", "b"], { encoding: "UTF-16BE" }],
    [
      "windows-1252",
      bytes(0x80, 0x93, "\n", 0x94, 0xff),
      ["€“", "”ÿ"],
      { encoding: "windows-1252" },
    ],
    ["shift_jis", bytes(0x93, 0xfa, 0x95, 0x5c, "\r\n", 0xb1), ["日表", "ｱ"], { encoding: "sjis" }],
    [
      "iso-8859-16",
      bytes("a", 0xa0, 0xaa, 0xa4, 0xff),
      ["a\u00a0Ș€ÿ"],
      { encoding: " ISO-8859-16" },
    ],
    ["x-user-defined", bytes("a", 0x80), ["a\uf780"], { encoding: "x-user-defined" }],
    ["iso-2022-jp", bytes("\x1b$BF|\x1b(B\na"), ["日", "a"], { encoding: "iso-2022-jp" }],
    ["U+FFFD in gb18030", bytes(0x84, 0x31, 0xa4, 0x37), ["\ufffd"], { encoding: "gb18030" }],
    [
      "U+FFFD beside a fault",
      bytes("\ufffd\n", 0xef, "\n\uff01\ufffd"),
      ["\ufffd", BAD(2), "\uff01\ufffd"],
    ],
    ["invalid UTF-8", bytes("a\nb", 0xe9, 0xe9, "\r\nc\n", 0xf0, 0x9f), ["a", BAD(2), "c", BAD(4)]],
    ["a fault between CR and LF", bytes("a\r", 0xff, "\nb"), ["a", BAD(2), "b"]],
    ["replaced", bytes("b", 0xe9, "\nc"), ["b\ufffd", "c"], { invalid: "replace" }],
    ["invalid UTF-16", bytes(...utf16("\ufeff\ud83d\na\n", "le"), 0x61), [BAD(1), "a", BAD(3)]],
    [
      "invalid shift_jis",
      bytes("a\n", 0x82, "\nb\n", 0x82),
      ["a", BAD(2), "b", BAD(4)],
      { encoding: "shift_jis" },
    ],
    [
      "replaced shift_jis",
      bytes(0x82, " ", 0xfd, "a"),
      ["\ufffd \ufffda"],
      { encoding: "shift_jis", invalid: "replace" },
    ],
    ["invalid gb18030", bytes(0x81, "0", 0x81, "\nb"), [BAD(1), "b"], { encoding: "gb18030" }],
    [
      "replaced iso-2022-jp",
      bytes("\x1b$BF|", 0xff, "F|\x1b(B\na"),
      ["日\ufffd日", "a"],
      { encoding: "iso-2022-jp", invalid: "replace" },
    ],
    ["stray NULs", bytes("a\0b\0c\n\0\n"), ["a\0b\0c", "\0"]],
    ["one stray NUL", bytes("a\0"), ["a\0"]],
    ["padding NULs", bytes("a\0\0\0\0\0"), ["a\0\0\0\0\0"]],
    ["NULs in what is said to be UTF-8", bytes("a\0b\0"), ["a\0b\0"], { encoding: "utf-8" }],
    ["lines within maxLength", "ab\ncde\r\nef", ["ab", "cde", "ef"], { maxLength: 3 }],
    ["a line past maxLength", "ab\nabcd\nef", ["ab", LONG(2)], { maxLength: 3 }],
    [
      "an end that does not count",
      "abc\r\nab--",
      ["abc\r\n", LONG(2)],
      { maxLength: 3, keepEnds: true },
    ],
    [
      "a separator that does not count",
      "abc--abc-",
      ["abc", LONG(2)],
      { maxLength: 3, separator: "--" },
    ],
  ];

describe("lines, however the input is cut", () => {
  for (const [name, input, expected, options] of CASES) {
    it(name, () => {
      expect(summary(lines(input, options))).to.eql(expected);
      for (const sizes of everySplit(input.length)) {
        expect(summary(lines(chunksOf(input, sizes), options)), `cut at ${sizes}`).to.eql(expected);
      }
    });
  }

  it("UTF-16 without a mark is read as the encoding says", () => {
    const input = utf16("a\nb", "le");
    expect([summary(lines(input)), summary(lines(input, { encoding: "utf-16le" }))]).to.eql([
      ["a\0", "\0b\0"],
      ["a", "b"],
    ]);
  });

  const texts = fc
    .string({ unit: fc.constantFrom(..."ab-\n\r é😀\ufffd\ufeff\u2028"), maxLength: 20 })
    .map((text) => `a${text}`);
  const split = (text: string, at: string | RegExp) =>
    text.split(at).filter((line, i, all) => line || i < all.length - 1);

  it("agrees with String.split in every Unicode form", () => {
    const separators = fc.constantFrom(undefined, "-", "--", "a-a", "😀");
    fc.assert(
      fc.property(texts, someSizes, separators, (text, sizes, separator) => {
        const marked = `\ufeff${text}`;
        const expected = split(text, separator ?? /\r\n|\r|\n/);
        for (const input of [
          text,
          bytes(text),
          bytes(marked),
          utf16(marked, "le"),
          utf16(marked, "be"),
        ]) {
          expect(summary(lines(chunksOf(input, sizes), { separator }))).to.eql(expected);
          const kept = summary(lines(chunksOf(input, sizes), { separator, keepEnds: true }));
          expect([kept.join(""), kept.length]).to.eql([text, expected.length]);
          expect(summary(words(chunksOf(input, sizes)))).to.eql(text.match(/[^\n\r \u2028]+/g));
        }
        for (const input of [text, bytes(text)]) {
          const raw = byteLines(chunksOf(input, sizes), { separator }).orThrow();
          expect(raw.collect().map((line) => String(Buffer.from(line)))).to.eql(expected);
        }
      }),
    );
  });
});

describe("lines: limits and faults", () => {
  it("explains invalid bytes", () => {
    const error = lines(bytes("\n", 0xe9)).errs().first().unwrap();
    expect(error).to.be.instanceOf(TextError).and.include({ name: "TextError", line: 2 });
    expect(error.message).to.match(/^line 2: not valid utf-8; set the encoding option/);
  });

  it("gives a line without waiting for the next chunk", () => {
    for (const chunk of ["\n", "a\r", "a\r\n"]) {
      const probe = new Probe([bytes(chunk), bytes("b")]);
      expect([lines(probe).first().isSome(), probe.pulls]).to.eql([true, 1]);
    }
  });

  it("refuses endless input as soon as the limit is passed, and closes it", () => {
    const probe = new Probe(Array(9).fill("ab"));
    const iter = lines(probe, { maxLength: 3 });
    expect([summary([iter.next().unwrap()]), probe.pulls, probe.closes, iter.next()]).to.eql([
      [LONG(1)],
      2,
      1,
      None,
    ]);
    expect(summary(lines(repeat(new Uint8Array(65_536))))).to.eql([LONG(1)]);
  });

  it("refuses endless invalid or legacy input too, without working through it a byte at a time", () => {
    const endless = (byte: number) => repeat(new Uint8Array(65_536).fill(byte));
    const maxLength = sized(2 ** 26, 2 ** 22);
    expect(summary(lines(endless(0xff), { maxLength }))).to.eql([LONG(1)]);
    expect(summary(lines(endless(0xe9), { encoding: "latin1", maxLength }))).to.eql([LONG(1)]);
  });

  it("reads one line spread over very many chunks, and very many lines in one", () => {
    for (const separator of [undefined, "ab"]) {
      expect(
        lines(repeat("aaaaaaaaaa", 200_000), { separator }).orThrow().first().unwrap(),
      ).to.have.length(2e6);
    }
    expect(
      lines(bytes("é\r".repeat(300_000)))
        .orThrow()
        .filter((line) => line === "é")
        .count(),
    ).to.equal(300_000);
  });

  it("ends at an Err chunk, without the line that it cut short", () => {
    expect(lines([Ok("a\nb"), Err("lost"), Ok("c\n")]).collect()).to.eql([Ok("a"), Err("lost")]);
  });

  it("takes strings and bytes in one input, in order", () => {
    expect(summary(lines([bytes("a"), "b\n", bytes(0xc3), "\nc", bytes("é")]))).to.eql([
      "ab",
      BAD(2),
      "cé",
    ]);
  });

  it("rejects bad options at the call, and closes the source", () => {
    const options = [
      { encoding: "klingon" },
      { encoding: 1 },
      { invalid: "ignore" },
      { separator: "" },
      { separator: /a/ },
      { keepEnds: 1 },
      { maxLength: -1 },
    ];
    for (const bad of options) {
      const probe = new Probe(["a"]);
      expect(() => lines(probe, bad as never)).to.throw(`lines: ${Object.keys(bad)} must be`);
      expect(probe).to.include({ pulls: 0, closes: 1 });
    }
    expect(() => lines([1] as never).next()).to.throw(
      TypeError,
      "each chunk must be a string or a Uint8Array, got 1",
    );
  });
});

describe("words, byteLines and jsonArray", () => {
  it("words gives a bad word's line, and limits each word", () => {
    const input = bytes("a\r\n\rb c", 0xff, "d e\n", "toolong f");
    for (const sizes of everySplit(input.length)) {
      expect(summary(words(chunksOf(input, sizes), { maxLength: 3 }))).to.eql([
        "a",
        "b",
        BAD(3),
        "e",
        LONG(4),
      ]);
    }
  });

  it("byteLines leaves bytes alone, and counts them for maxLength", () => {
    const all = summary(byteLines(bytes(0xff, 0xfe, "\néé"), { maxLength: 3 }));
    expect(all).to.eql([new Uint8Array([0xff, 0xfe]), LONG(2)]);
  });

  it("jsonArray agrees with JSON.stringify", () => {
    const odd = fc.constantFrom<unknown>(
      undefined,
      Symbol(),
      () => 1,
      NaN,
      new Date(0),
      { toJSON: (key: string) => key },
      { toJSON() {} },
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.jsonValue(), odd)), (items) => {
        expect(jsonArray(items).join("")).to.equal(JSON.stringify(items));
      }),
    );
    expect(jsonArray([1, 2, 3]).collect()).to.eql(["[1", ",2", ",3", "]"]);
  });
});

describe("invalid bytes after a lone CR", () => {
  it("spoil the line that they are in, also when lines keep their ends", () => {
    const read = lines(Buffer.from("a\r\xffb\r\xff\rc", "latin1"), { keepEnds: true });
    expect(read.map((line) => line.unwrapOrElse((error) => error.line)).collect()).to.eql([
      "a\r",
      2,
      3,
      "c",
    ]);
  });
});
