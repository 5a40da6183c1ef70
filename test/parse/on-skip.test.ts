import fs from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import {
  byteLinesAsync,
  charsAsync,
  jsonItemsAsync,
  linesAsync,
  wordsAsync,
} from "../../src/async.js";
import {
  byteLines,
  chars,
  Err,
  jsonEntries,
  jsonItems,
  lines,
  Ok,
  Some,
  words,
} from "../../src/index.js";
import {
  followLines,
  readLines,
  readLinesAsync,
  readLinesBackward,
  walkDir,
} from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { itWithShell } from "../support/files.js";
import { megabytesHeld } from "../support/memory.js";
import { Probe } from "../support/probe.js";
import { tempFolder } from "../support/run.js";
import { chunksOf } from "../text/chunking.js";
import { everyWay, KINDS, shown } from "./sides.js";

const number = (c: any) => Some([c.expect(/\d+/, "a number"), c.expect("\n")][0]);

/** What a reader gives, and what it passes to `onSkip`. */
async function sorted(
  read: (onSkip: (error: any) => void) => any,
  describe = (error: any) => error.line,
) {
  const skipped: unknown[] = [];
  const items = await shown(read((error) => skipped.push(describe(error))));
  return [items, skipped];
}

describe("onSkip on records", () => {
  const TEXT = "1\nx y\n2\nz";
  const whole = (error: any) => error.excerpt;
  const SKIPPED = ["2 | x y\n  | ^", "4 | z\n  | ^"];

  it("gets each error once and complete, in place of an item", async () => {
    for (const read of [
      (c: any, options: object) => c.records(number, options),
      (c: any, options: object) => c.recordsUntil((d: any) => d.atEnd, number, options),
      (c: any, options: object) =>
        c.locatedRecords(number, options).map(({ result }: any) => result),
    ]) {
      for (const cursor of everyWay("chars", TEXT))
        expect(await sorted((onSkip) => read(cursor, { recover: "\n", onSkip }), whole)).to.eql([
          ["1", "2"],
          SKIPPED,
        ]);
    }
  });

  it("does so also inside an async parser that is run again", async () => {
    for (const cursor of everyWay("chars", TEXT)) {
      const skipped: string[] = [];
      const onSkip = (error: any) => skipped.push(whole(error));
      const parsed = await cursor.parseNext((c: any) =>
        c.records(number, { recover: "\n", onSkip }).count(),
      );
      expect([parsed, skipped]).to.eql([Ok(2), SKIPPED]);
    }
  });

  it("leaves the Err after which recover gets no further", async () => {
    for (const cursor of everyWay("chars", TEXT)) {
      const all = await sorted((onSkip) => cursor.records(number, { recover: () => {}, onSkip }));
      expect(all).to.eql([["1", '2:1: expected a number, found "x"'], []]);
    }
  });

  it("ends in an Err wherever the source fails", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.string({ unit: fc.constantFrom(..."1x\n"), maxLength: 4 })),
        async (chunks) => {
          const onSkip = (error: unknown) => expect(error).to.be.an("error");
          const failing = () => [...chunks, Err("lost")];
          for (const reader of [
            ...KINDS.chars.map((open) =>
              open(failing()).records(number, { recover: "\n", onSkip }),
            ),
            ...KINDS.chars.map((open) =>
              open(failing())
                .locatedRecords(number, { recover: "\n", onSkip })
                .map(({ result }: any) => result),
            ),
            ...[lines, linesAsync, words].map((open: any) =>
              open(failing(), { maxLength: open === words ? 99 : 2, onSkip }),
            ),
          ]) {
            const all = await reader.collect();
            expect([all.pop(), all.every((each: any) => each.isOk())]).to.eql([Err("lost"), true]);
          }
        },
      ),
    ));

  it("closes the source if it throws, is awaited on the async side, and needs recover", async () => {
    for (const open of KINDS.chars) {
      const probe = new Probe([TEXT, TEXT]);
      const onSkip = () => JSON.parse("?");
      const error = await rejection(
        (async () => open(probe).records(number, { recover: "\n", onSkip }).count())(),
      );
      expect([error.name, probe.closes]).to.eql(["SyntaxError", 1]);
      expect(() => open(TEXT).records(number, { onSkip })).to.throw(
        TypeError,
        "onSkip needs recover",
      );
    }
    const options = { recover: "\n", onSkip: async () => Promise.reject("late") };
    expect(await rejection(charsAsync(TEXT).records(number, options).count())).to.equal("late");
    expect(() => chars(TEXT).records(number, options)).to.throw(TypeError, "onSkip");
  });

  it("gets what the parse of a JSON reader refuses, and not what ends the text", async () => {
    for (const read of [jsonItems, jsonItemsAsync, jsonEntries] as any[]) {
      const [items, skipped] = await sorted((onSkip) =>
        read("[1,\n1.5,\n2,", { parse: BigInt, onSkip }),
      );
      expect([items.length, items[2].startsWith("3:3"), skipped]).to.eql([3, true, [2]]);
    }
  });
});

describe("onSkip on lines", () => {
  const path = tempFolder();
  const long = (size: number) => "x".repeat(size);
  const dataOf = (size: number) =>
    Buffer.from(`a\r\n${long(size)}\r\nb\nc\xff\nd\n${long(size)}`, "latin1");
  const described = (error: any) => `${error.line} ${error.code}`;
  const SKIPPED = ["2 TOO_LONG", "4 INVALID_ENCODING", "6 TOO_LONG"];

  it("gets a line that is invalid or too long, at any cut", async () => {
    for (const read of [lines, linesAsync] as any[]) {
      for (const size of [1, 2, 5, 99]) {
        const all = await sorted(
          (onSkip) => read(chunksOf(dataOf(9), [size]), { maxLength: 3, onSkip }),
          described,
        );
        expect(all).to.eql([[..."abd"], SKIPPED]);
      }
    }
  });

  it("does not blame the next line for invalid bytes in a long one", async () => {
    const data = Buffer.from("xx\xffxx\na\n", "latin1");
    expect(await sorted((onSkip) => lines(data, { maxLength: 3, onSkip }))).to.eql([["a"], [1]]);
  });

  it("does so for files, forward, backward and followed", async () => {
    for (const size of [9, 300_000]) {
      fs.writeFileSync(path("a"), dataOf(size));
      const read = (open: any, count = 9) =>
        sorted(
          (onSkip) => open(path("a"), { maxLength: 3, onSkip, start: 0 }).take(count),
          described,
        );
      for (const open of [readLines, readLinesAsync])
        expect(await read(open)).to.eql([[..."abd"], SKIPPED]);
      expect(await read(followLines, 3)).to.eql([[..."abd"], SKIPPED.slice(0, 2)]);
      expect(await read(readLinesBackward)).to.eql([
        [..."dba"],
        ["1 TOO_LONG", "3 INVALID_ENCODING", "5 TOO_LONG"],
      ]);
    }
  });

  it("does so for byte lines, and for words, of which a long one is still the end", async () => {
    for (const read of [byteLines, byteLinesAsync] as any[])
      expect((await sorted((onSkip) => read(dataOf(9), { maxLength: 3, onSkip })))[1]).to.eql([
        2, 6,
      ]);
    for (const read of [words, wordsAsync] as any[]) {
      const [items, skipped] = await sorted((onSkip) =>
        read(Buffer.from("a \xff b long c", "latin1"), { maxLength: 3, onSkip }),
      );
      expect([items.length, items[2].includes("maxLength"), skipped]).to.eql([3, true, [1]]);
    }
  });

  it("holds none of a long line", () => {
    const held = megabytesHeld(`
      const chunks = range(2000).map((i) => (i % 500 === 0 && sample(), Buffer.alloc(5e4, "x")));
      lines(chunks, { maxLength: 1000, onSkip: sample }).count();`);
    expect([held.length, Math.max(...held) < 3]).to.eql([5, true]);
  });

  itWithShell("gets a failure of walkDir below the root, but not that of the root", async () => {
    fs.mkdirSync(path("tree"));
    fs.symlinkSync(path("tree"), path("tree/loop"));
    const walk = (root: string) =>
      sorted(
        (onSkip) => walkDir(path(root), { followLinks: true, onSkip }).mapOk(({ name }) => name),
        ({ code }) => code,
      );
    expect(await walk("tree")).to.eql([["tree"], ["ELOOP"]]);
    expect(String(await walk("absent"))).to.match(/^ENOENT.*',$/);
  });
});
