import { createReadStream, writeFileSync } from "node:fs";
import { expect } from "chai";
import { bytesAsync, charsAsync, jsonItemsAsync, tokensAsync } from "../../src/async.js";
import {
  bytes,
  chars,
  jsonEntries,
  jsonItems,
  Ok,
  ParseError,
  Some,
  tokens,
  withBits,
} from "../../src/index.js";
import { readBytes, readBytesAsync } from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { openDescriptors } from "../support/files.js";
import { tempFolder } from "../support/run.js";
import { errorOf, shown, streamed } from "./sides.js";

// Mistakes that would otherwise give a wrong value.

describe("a seek that cannot be done", () => {
  const data = new Uint8Array(300_000).map((_, i) => i);
  const back = (b: any) => (b.skip(2e5), b.seekTo(4), b.uint8());

  it("fails the parser, where a buffer gives the byte", async () => {
    expect(bytes(data).parseNext(back)).to.eql(Ok(4));
    for (const input of streamed("bytes", data, [65_536]))
      expect(errorOf(await input.parseNext(back)).reason).to.match(
        /^position 4 is no longer held.*openFile/,
      );
  });

  it("throws outside a parser, and leaves the cursor where it was", () => {
    for (const input of [chars("abc"), chars([..."abc"])]) {
      input.next();
      for (const position of [-1, 4]) expect(() => input.seekTo(position)).to.throw(ParseError);
      expect(() => input.seekTo(0.5)).to.throw(RangeError, "position must be an integer");
      expect([input.seekTo(2), input.next()]).to.eql([undefined, Some("c")]);
      input.close();
      expect(() => input.seekTo(0))
        .to.throw(ParseError)
        .with.property("code", "CLOSED");
    }
  });
});

describe("an integer of JSON that a number would round", () => {
  it("is an Err for its item, and reading goes on", async () => {
    const text = '[9007199254740993, {"a": [-12345678901234567890]}, 1]';
    for (const items of [jsonItems(text), jsonItems([...text]), jsonItemsAsync([...text])]) {
      const [first, second, third] = await shown(items);
      expect(first).to.match(/^1:2: .*9007199254740993.*parse/);
      expect([second.includes("-12345678901234567890"), third]).to.eql([true, 1]);
    }
    expect(
      jsonEntries(text, { at: [[1]] })
        .tryCollect()
        .isErr(),
    ).to.equal(true);
  });

  it("is nothing that comes back as it was written, a fraction, or a string", () => {
    const text =
      '[9007199254740992, 100000000000000000000, 0.12345678901234567891, 9007199254740993.5, 1e300, "x\\" 9007199254740993"]';
    expect(jsonItems(text).tryCollect()).to.eql(Ok(JSON.parse(text)));
  });

  it("is found at the end of a document, and counts only for the value that it is in", () => {
    const big = "9007199254740993";
    const kinds = (text: string, at: string[]) =>
      jsonEntries([...text], { at: [at], sequence: true })
        .map((entry) => entry.kind)
        .join();
    expect(kinds(`${big}"a" 1 ${big}`, [])).to.equal("err,ok,ok,err");
    expect(kinds(`{"a": ${big}, "b": 1, "c": [${big}]} {"b": 2}`, ["b"])).to.equal("ok,ok");
  });

  it("is up to the parse option", () => {
    expect(jsonItems("[9007199254740993]", { parse: JSON.parse }).tryCollect()).to.eql(
      Ok([2 ** 53]),
    );
  });
});

describe("an origin for a file that is read from its beginning", () => {
  const path = tempFolder();
  const READERS: [open: any, read: (file: string, options?: object) => unknown][] = [
    [chars, readBytes],
    [
      chars,
      (file, options) =>
        readBytes(file, options)
          .orThrow()
          .map((chunk) => chunk),
    ],
    [bytes, readBytes],
    [charsAsync, readBytes],
    [charsAsync, readBytesAsync],
    [charsAsync, createReadStream],
    [bytesAsync, createReadStream],
  ];
  for (const [index, [open, read]] of READERS.entries()) {
    it(`is refused by ${open.name}, for reader ${index}`, async () => {
      writeFileSync(path("a.txt"), "ab");
      const place = chars("ab")
        .locatedRecords((c) => c.next())
        .first()
        .unwrap().end;
      const origin = open.name.startsWith("chars") ? place : 1;
      const count = async (options?: object) =>
        open(read(path("a.txt"), options), { origin }).count();
      const descriptors = openDescriptors();
      expect((await rejection(count())).message).to.contain("give its reader { start: 1 }");
      expect([await count({ start: 1 }), await count({ start: 0 })]).to.eql([1, 2]);
      expect(openDescriptors()).to.equal(descriptors);
    });
  }
});

describe("tokens", () => {
  it("that are objects with no kind say to add one", async () => {
    const all = [{ type: "lp" }];
    for (const step of ["eat", "at", "expect", "skipUntil"]) {
      for (const input of [tokens(all), tokensAsync(all)] as any[]) {
        const error = await rejection((async () => input.parseAll((t: any) => t[step]("lp")))());
        expect(String(error)).to.match(/^TypeError: .*needs a kind/);
      }
    }
    expect(tokens(all).parseAll((t) => t.expect(({ type }) => type === "lp", "("))).to.eql(
      Ok(all[0]),
    );
  });

  it("may be in an array that has a source of its own, as a match has", () => {
    expect(tokens(Object.assign(["a"], { source: "a" })).collect()).to.eql(["a"]);
  });
});

describe("withBits at a huge position", () => {
  const read = (origin: number) =>
    withBits(bytes(Uint8Array.of(0b1010_0110), { origin }), (bits) => [bits.read(3), bits.read(5)]);

  it("is right, or refused", () => {
    expect(read(2 ** 49)).to.eql([5, 6]);
    expect(() => read(2 ** 50 + 1)).to.throw(RangeError, "withBits");
  });
});
