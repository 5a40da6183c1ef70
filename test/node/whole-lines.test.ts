import fs from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { chars, type CharsInput, Ok, type Result, Some } from "../../src/index.js";
import {
  readBytes,
  readBytesAsync,
  readLines,
  readLinesAsync,
  readLinesBackward,
} from "../../src/node/index.js";
import { itWithDevices, openDescriptors, patchFs } from "../support/files.js";
import { runs } from "../support/length.js";
import { tempFolder } from "../support/run.js";
import { encodedText } from "../text/samples.js";

const path = tempFolder();
const fileOf = (data: string | Uint8Array) => (fs.writeFileSync(path("file"), data), path("file"));
const shown = (lines: Result<string, any>[]) =>
  lines.map((line) => line.unwrapOrElse((error) => [error.code]));

const sample = fc
  .tuple(
    encodedText(["a", "bc", "\n", "\r", "\r\n", "#", "##", "#a"]),
    fc.constantFrom(undefined, undefined, "#", "##", "\r\n", "\n\n"),
    fc.boolean(),
  )
  .map(([{ data, options }, separator, keepEnds]) => ({
    data,
    options: { ...options, separator, keepEnds },
  }));

const rangesAt = (cuts: number[]) =>
  [0, ...cuts.sort((a, b) => a - b)].map((start, i) => ({
    start,
    end: cuts[i] as number | undefined,
    wholeLines: true,
  }));

describe("with wholeLines, ranges that meet", () => {
  const cuts = fc.array(fc.nat(60), { maxLength: 5 });

  it("give each line once, in any encoding", () =>
    fc.assert(
      fc.asyncProperty(sample, cuts, async ({ data, options }, at) => {
        const file = fileOf(data);
        const whole = shown(readLines(file, options).collect());
        const backward = (...args: Parameters<typeof readLines>) =>
          readLinesBackward(...args).reverse();
        for (const read of [readLines, readLinesAsync, backward]) {
          const lines = [];
          for (const range of rangesAt(at))
            lines.push(...(await read(file, { ...options, ...range }).collect()));
          expect(shown(lines)).to.eql(whole);
        }
      }),
      { numRuns: runs(400) },
    ));

  it("give each byte once, and end where lines do", () =>
    fc.assert(
      fc.asyncProperty(
        fc.string({ unit: fc.constantFrom(..."aé\r\n"), maxLength: 40, size: "max" }),
        cuts,
        async (text, at) => {
          const file = fileOf(text);
          for (const read of [readBytes, readBytesAsync] as (typeof readBytesAsync)[]) {
            const parts = [];
            for (const range of rangesAt(at))
              parts.push(String(Buffer.concat(await read(file, range).orThrow().collect())));
            const linesOf = (part: string) => part.match(/[^\r\n]*(\r\n?|\n)|.+/g) ?? [];
            expect(parts.flatMap(linesOf)).to.eql(linesOf(text));
          }
        },
      ),
    ));

  it("do so across lines that are longer than a block", () => {
    const lines = [70_000, 0, 16_383, 16_384, 5, 40_000].map((size, i) => String(i).repeat(size));
    const file = fileOf(lines.join("\r\n"));
    const ranges = rangesAt([1, 20_000, 70_001, 70_002, 86_388, 120_000, 1e6]);
    expect(ranges.flatMap((range) => readLines(file, range).orThrow().collect())).to.eql(lines);
    expect(readLinesBackward(file).orThrow().collect()).to.eql(lines.reverse());
  });

  it("are refused where a line's start cannot be told from the middle", () => {
    for (const read of [readLines, readLinesAsync, readLinesBackward]) {
      expect(() => read("a", { wholeLines: true, encoding: "iso-2022-jp" })).to.throw(
        RangeError,
        /cannot be read from the middle/,
      );
      expect(() => read("a", { wholeLines: true, encoding: "sjis", separator: "|" })).to.throw(
        RangeError,
        /the separator "\|"/,
      );
    }
  });
});

describe("readLinesBackward", () => {
  it("gives the lines of readLines, reversed, for any range", () =>
    fc.assert(
      fc.property(sample, fc.nat(70), ({ data, options }, end) => {
        const file = fileOf(data);
        for (const all of [options, { ...options, end }]) {
          expect(shown(readLinesBackward(file, all).collect())).to.eql(
            shown(readLines(file, all).collect()).reverse(),
          );
        }
      }),
      { numRuns: runs(400) },
    ));

  it("counts the line of an error from the end, and goes on", () => {
    const [, bad, first] = readLinesBackward(fileOf(Buffer.from("a\nb\xff\nc\n", "latin1")));
    expect(bad.unwrapErr().message).to.match(/^line 2 from the end: not valid utf-8/);
    expect(first).to.eql(Ok("a"));
  });

  for (const size of [4, 500_000]) {
    it(`ends at a line of ${size} that is too long, after the lines that follow it`, () => {
      const file = fileOf(`a\n${"b".repeat(size)}\nccc\r\n`);
      expect(shown(readLinesBackward(file, { maxLength: 3, keepEnds: true }).collect())).to.eql([
        "ccc\r\n",
        ["TOO_LONG"],
      ]);
    });
  }

  it("counts maxLength in units, also where a line takes three times as many bytes", () => {
    const long = "日".repeat(100_000);
    const lines = readLinesBackward(fileOf(`a\n${long}\n`), { maxLength: long.length });
    expect(shown(lines.collect())).to.eql([long, "a"]);
  });

  it("fails if the file shrinks under it", () => {
    const lines = readLinesBackward(fileOf("line\n".repeat(50_000)));
    lines.next();
    fs.truncateSync(path("file"), 10);
    expect(lines.last().unwrap().unwrapErr().message).to.include("has become shorter");
  });

  itWithDevices("gives one Err for what is no file, and leaves nothing open", () => {
    const before = openDescriptors();
    const codes = [path("absent"), path(), "/dev/zero"].map((file) =>
      shown(readLinesBackward(file).collect()),
    );
    readLinesBackward(fileOf("a\nb")).first();
    expect([codes.flat(2), openDescriptors()]).to.eql([["ENOENT", "EISDIR", "ESPIPE"], before]);
  });
});

describe("a file of 10 GB costs under 1 MB of reads", () => {
  const size = 1e10;
  const tail = Array.from({ length: 20_000 }, (_, i) => `line ${i}\n`).join("");
  let bytesRead: number;
  let patch: Disposable;

  beforeEach(() => {
    // It has a hole, and so takes no room.
    fs.truncateSync(fileOf(tail), size - tail.length);
    fs.appendFileSync(path("file"), tail);
    bytesRead = 0;
    patch = patchFs("readSync", (real, ...args) => {
      const count = real(...args);
      bytesRead += count;
      return count;
    });
  });
  afterEach(() => patch[Symbol.dispose]());

  it("for its last ten lines", () => {
    expect(readLinesBackward(path("file")).take(10).last().value).to.eql(Ok("line 19990"));
    expect(bytesRead).to.be.within(1, 1e6);
  });

  it("for going on from a place near its end", () => {
    const line = (input: CharsInput) => Some([input.nextUntil("\n"), input.next()][0]);
    const { end } = chars("a\n").locatedRecords(line).first().unwrap();
    const origin = { ...end, byte: size - 22, offset: size - 22, line: 3e9 };
    const last = chars(readBytes(path("file"), { start: origin.byte }), { origin })
      .locatedRecords(line)
      .last()
      .unwrap();
    expect([last.raw, last.end.byte, last.end.line]).to.eql(["line 19999\n", size, 3e9 + 2]);
    expect(bytesRead).to.be.within(1, 1e6);
  });
});
