import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { borrowStream, charsAsync } from "../../src/async.js";
import { bytes, chars, type CharsInput, decode, jsonItems, None, Some } from "../../src/index.js";
import { spy } from "../../src/testing/index.js";
import { encodedText } from "../text/samples.js";
import { runs } from "../support/length.js";
import { everyWay, plain, shown, streamed, seek } from "./sides.js";
import { Readable } from "node:stream";

/** Records that end in the middle of a line, at a CR, or at an LF. */
function entry(input: CharsInput) {
  if (input.eat(" ")) return None;
  const word = input.expect(/[^?;\r\n ]*/);
  if (input.at("?")) input.fail("a question", input.position - word.length);
  input.expect(/[;\r\n]/, "an end");
  return Some(word);
}

const RECOVERIES = ["\n", ";", "\r\n", (input: CharsInput) => input.next()];
const WORDS = ["a", "bc", " ", ";", "\n", "\r", "\r\n", "?"];

const all = async (input: any, recover: unknown) =>
  (await input.locatedRecords(entry, { recover }).collect()).map((item: any) => ({
    ...item,
    result: plain(item.result),
  }));

const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 3 });
const recovery = fc.constantFrom(...RECOVERIES);

describe("going on from a stored place gives the rest of an unbroken run", () => {
  it("for bytes in any encoding, however they are cut", () =>
    fc.assert(
      fc.asyncProperty(
        encodedText(WORDS),
        sizes,
        recovery,
        async ({ data, options }, cuts, recover) => {
          const whole = await all(chars(data, options), recover);
          for (const input of streamed("chars", data, cuts, options))
            expect(await all(input, recover)).to.eql(whole);
          for (const [i, { start, end }] of whole.entries()) {
            // An item in which the input has failed takes in nothing, and so comes again.
            const rest = whole.slice(
              start.offset === end.offset
                ? whole.findIndex((it: any) => it.start.offset === end.offset)
                : i + 1,
            );
            const origin = JSON.parse(JSON.stringify(end));
            const after = data.subarray(origin.byte);
            const inputs = [
              chars(after, { ...options, origin }),
              ...streamed("chars", after, cuts, { invalid: options.invalid, origin }),
            ];
            for (const input of inputs) expect(await all(input, recover)).to.eql(rest);
          }
        },
      ),
      { numRuns: runs(300) },
    ));

  it("for strings, whose bytes are their UTF-8", () => {
    const text = fc.array(fc.constantFrom(...WORDS, ..."é😀\ufeff"), { maxLength: 12 });
    const columns = fc.constantFrom("codepoint", "utf16");
    return fc.assert(
      fc.asyncProperty(text, recovery, columns, async (parts, recover, columns) => {
        const whole = `${parts.join("")}\r\n`;
        const items = await all(chars(whole, { columns }), recover);
        for (const input of everyWay("chars", whole, { columns }))
          expect(await all(input, recover)).to.eql(items);
        for (const [i, { raw, start, end }] of items.entries()) {
          expect(raw).to.equal(whole.slice(start.offset, end.offset));
          expect(end.byte).to.equal(Buffer.byteLength(whole.slice(0, end.offset)));
          expect(end).to.include(chars(whole, { columns }).locate(end.offset).unwrap());
          for (const input of everyWay("chars", whole.slice(end.offset), { origin: end }).slice(
            0,
            3,
          )) {
            expect(await all(input, recover)).to.eql(items.slice(i + 1));
          }
        }
      }),
      { numRuns: runs(100) },
    );
  });

  it("and the bytes after a place decode to the text after it", () =>
    fc.assert(
      fc.property(encodedText(WORDS), ({ data, options }) => {
        const lenient = { ...options, invalid: "replace" } as const;
        let text = decode(data, lenient).orThrow().join("");
        for (const { raw, end } of chars(data, lenient).locatedRecords((input) => input.next())) {
          text = text.slice(raw.length);
          expect(chars(data.subarray(end.byte), { ...lenient, origin: end }).join("")).to.equal(
            text,
          );
        }
      }),
    ));

  it("after the buffer has forgotten what other steps had read", async () => {
    const text = `${"é".repeat(2e6)}\nab;`;
    const input = streamed("chars", Buffer.from(text), [60_001])[0];
    input.skipWhile(/[^a]/);
    const [{ start, end }] = await all(input, "\n");
    expect([start.byte, end.byte, end.line]).to.eql([4e6 + 1, 4e6 + 4, 2]);
  });

  it("and a borrowed stream gets back what is left", async () => {
    const [{ end: origin }] = await all(chars(Buffer.from("\ufeffa;", "utf16le")), ";");
    const stream = Readable.from([Buffer.from("\ufeffb;rest", "utf16le")], { objectMode: false });
    await charsAsync(borrowStream(stream), { origin }).records(entry).first();
    expect(Buffer.concat(await stream.toArray()).toString("utf16le")).to.equal("rest");
  });
});

describe("a place of version 1", () => {
  const word = (input: CharsInput) =>
    input.skipWhile(/\n/) ? None : Some(input.expect(/.;\n?/, "a word"));
  for (const { source, options, place, rest } of JSON.parse(
    readFileSync("test/fixtures/stored-places.json", "utf8"),
  )) {
    const data = Buffer.from(source.replaceAll(" ", ""), "hex");

    it(`is written as the fixture has it, in ${place.encoding}`, () => {
      expect(chars(data, options).locatedRecords(word).first().unwrap().end).to.eql(place);
    });

    it(`opens, in ${place.encoding}`, async () => {
      expect(await shown(chars(data.subarray(place.byte), { origin: place }).records(word))).to.eql(
        rest,
      );
    });
  }
});

describe("a place that cannot be trusted is refused, and the source is closed", () => {
  const { end: good } = chars(Buffer.from("ab;")).locatedRecords(entry).first().unwrap();
  const cases: [string, object, RegExp][] = [
    ["a number", { origin: 3 }, /origin must be an object/],
    ["its JSON, unparsed", { origin: JSON.stringify(good) }, /origin must be an object/],
    ["a location", { origin: chars("").location }, /origin.version .* pass a whole place/],
    ["a later version", { origin: { ...good, version: 2 } }, /a newer release has made/],
    ["a byte before its offset", { origin: { ...good, byte: 1 } }, /origin.offset must be/],
    ["an unknown encoding", { origin: { ...good, encoding: "utf-7" } }, /origin.encoding must be/],
    [
      "another encoding",
      { origin: good, encoding: "latin1" },
      /made with encoding "utf-8", but the option is "windows-1252"/,
    ],
    ["other columns", { origin: good, columns: "utf16" }, /made with columns "codepoint"/],
    ...Object.keys(good).map((key): [string, object, RegExp] => [
      `no ${key}`,
      { origin: { ...good, [key]: undefined } },
      RegExp(`origin.${key} must be`),
    ]),
  ];
  for (const [name, options, message] of cases) {
    it(name, () => {
      for (const open of [chars, charsAsync] as any[]) {
        const source = spy(["a"]);
        expect(() => open(source, options)).to.throw(message);
        expect(source.closes).to.equal(1);
      }
    });
  }

  it("as is one for JSON", () => {
    expect(() => jsonItems("[]", { origin: good } as never)).to.throw(/takes no origin/);
  });

  it("and ISO-2022-JP has none", () => {
    const source = spy([Uint8Array.of(97)]);
    expect(() => chars(source, { encoding: "iso-2022-jp" }).locatedRecords(entry)).to.throw(
      /cannot be read from the middle/,
    );
    expect(source.closes).to.equal(1);
  });

  it("nor can a seek go before an origin", () => {
    expect(seek(chars("c", { origin: good }), 2)).to.equal("is before the start");
  });

  it("nor is anything before it located", () => {
    const input = chars("c", { origin: good });
    expect([input.locate(2), input.error("odd", 2).message]).to.eql([
      None,
      "1:4: odd (from offset 2)",
    ]);
  });

  it("and on bytes, an origin is a number", () => {
    expect(() => bytes(Uint8Array.of(), { origin: good as never })).to.throw(
      /origin must be a non-negative integer/,
    );
  });
});
