import { expect } from "chai";
import { type BytesInput, type CharsInput, Some } from "../../src/index.js";
import { checkChunking } from "../../src/testing/index.js";
import { rejection } from "../support/async.js";

describe("checkChunking", () => {
  it("passes a sound function, on text and bytes, with any kind of record", async () => {
    const odd = (input: CharsInput) => {
      const record: any = { at: new Date(input.position), words: new Set([input.expect(/\S+ ?/)]) };
      return Some(Object.assign(record, { self: record }));
    };
    expect(await checkChunking(odd, "é 😀  x")).to.equal(undefined);
    const frame = (input: BytesInput) => Some(input.read(input.uint8()));
    expect(await checkChunking(frame, Uint8Array.of(1, 7, 2, 8))).to.equal(undefined);
  });

  it("names the first cut at which a function that keeps state goes wrong", async () => {
    let letters = "";
    const pair = (input: CharsInput) => {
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

describe("checkChunking, with options", () => {
  const number = (input: CharsInput) => Some({ n: Number(input.expect(/\d+\n/)), is: "number" });
  const messageOf = async (check: Promise<void>) => (await rejection(check)).message;

  it("passes the values of gives, whatever the order of their keys", async () => {
    const gives = [1, 2].map((n) => ({ is: "number", n }));
    expect(await checkChunking(number, "1\n2\n", { gives })).to.equal(undefined);
    expect(await checkChunking((c) => c.read(1), "ab", { gives: ["a"] })).to.equal(undefined);
  });

  for (const [name, sample, message] of [
    ["a wrong value", "2\n", 'result 1 is Ok({ is: "number", n: 2 }), but gives has Ok('],
    ["an Err", "1\nx", "result 2 is Err(ParseError: 2:1: expected"],
    ["too few", "", "result 1 is missing"],
  ]) {
    it(`refuses ${name}, although it is the same at every cut`, async () => {
      const check = checkChunking(number, sample, { gives: [{ n: 1, is: "number" }] });
      expect(await messageOf(check)).to.contain(`checkChunking: read whole, ${message}`);
    });
  }

  it("passes on the options of the cursor", async () => {
    const short = (input: BytesInput) => Some(input.uint16());
    const options = { endian: "little", gives: [1] } as const;
    expect(await checkChunking(short, Uint8Array.of(1, 0), options)).to.equal(undefined);
  });

  it("reads bytes as text if it has an encoding", async () => {
    const options = { encoding: "utf-16le", gives: ["é", "a"] };
    const sample = Buffer.from("éa", "utf16le");
    expect(await checkChunking((c) => c.next(), sample, options)).to.equal(undefined);
  });

  it("finds a fault that only recover gets to", async () => {
    const make = () => {
      let count = 0;
      return (input: CharsInput) => (input.expect("a"), count++, input.expect("\n"), Some(count));
    };
    expect(await checkChunking(make, "?\na\n")).to.equal(undefined);
    expect(await messageOf(checkChunking(make, "?\na\n", { recover: "\n" }))).to.contain(
      "result 2 is Ok(2), but the whole sample gives Ok(1)",
    );
  });

  it("calls a factory for each run, with no argument", async () => {
    const numbered =
      (count = 0) =>
      (input: CharsInput) =>
        Some(`${input.read(1)}${++count}`);
    expect(await checkChunking(numbered, "ab", { gives: ["a1", "b2"] })).to.equal(undefined);
  });

  it("does not take a parser whose value is a function for a factory", async () => {
    let calls = 0;
    await checkChunking((input) => (input.read(2), () => calls++), "ab");
    expect(calls).to.equal(0);
  });

  it("names bad ones", async () => {
    expect(await messageOf(checkChunking(number, "", { gives: 1 as never }))).to.contain(
      "gives must be an array",
    );
  });
});
