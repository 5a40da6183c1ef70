import { expect } from "chai";
import { type BytesIter, type CharsIter, Some } from "../../src/index.js";
import { checkChunking } from "../../src/testing/index.js";
import { rejection } from "../support/async.js";

describe("checkChunking", () => {
  it("passes a sound function, on text and bytes, with any kind of record", async () => {
    const odd = (input: CharsIter) => {
      const record: any = { at: new Date(input.position), words: new Set([input.expect(/\S+ ?/)]) };
      return Some(Object.assign(record, { self: record }));
    };
    expect(await checkChunking(odd, "é 😀  x")).to.equal(undefined);
    const frame = (input: BytesIter) => Some(input.read(input.uint8()));
    expect(await checkChunking(frame, Uint8Array.of(1, 7, 2, 8))).to.equal(undefined);
  });

  it("names the first cut at which a function that keeps state goes wrong", async () => {
    let letters = "";
    const pair = (input: CharsIter) => {
      letters += input.read(1);
      const record = letters + input.read(1);
      letters = "";
      return Some(record);
    };
    expect((await rejection(checkChunking(pair, "abcd"))).message).to.equal(
      'checkChunking: cut at offset 1 and read async, result 1 is Ok("aab"), but the whole sample gives Ok("ab")',
    );
  });

  it("takes a function for parse, which gives a plain value", async () => {
    expect(await checkChunking((input) => input.nextUntil(";"), "ab;c")).to.equal(undefined);
    let runs = 0;
    const { message } = await rejection(
      checkChunking((input) => [runs++ > 1, input.read(2)], "ab"),
    );
    expect(message).to.contain(
      'result 1 is Ok([true, "ab"]), but the whole sample gives Ok([false, "ab"])',
    );
  });

  it("reports a throw that only a cut causes, and bad arguments", async () => {
    const refused = checkChunking((input) => input.match(/(?=(.)\1)../), "aa");
    expect((await rejection(refused)).message).to.match(/a throw of TypeError.*backreference/);
    expect((await rejection(checkChunking(Some, 1 as never))).message).to.contain("sample must be");
  });
});
