import { expect } from "chai";
import fc from "fast-check";
import { parseJson } from "../../examples/json/json.js";
import { Result } from "../../src/index.js";
import { runs } from "../support/length.js";

function expectSameAsNative(text: string): void {
  // RFC 8259 lets a parser ignore a byte-order mark, which JSON.parse does not.
  const native = Result.try(() => JSON.parse(text.replace(/^\ufeff/, "")));
  const ours = parseJson(text);
  expect(ours.kind, text).to.equal(native.kind);
  if (ours.isErr()) return;
  expect(ours.value).to.eql(native.unwrap());
  expect(JSON.stringify(ours.value)).to.equal(JSON.stringify(native.unwrap()));
}

describe("examples/json", () => {
  it("agrees with JSON.parse on valid text", () => {
    const values = fc.jsonValue({ stringUnit: "binary" });
    fc.assert(
      fc.property(values, fc.nat(2), (v, n) => expectSameAsNative(JSON.stringify(v, null, n))),
    );
  });

  it("agrees with JSON.parse on text made of likely pieces", () => {
    const pieces = [
      ...'[]{}:,"\\-+.eE01 \n\t\f\u00a0\ufeffu/',
      '"a"',
      '"__proto__"',
      "true",
      "null",
      "00e9",
      "\ud83d",
    ];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
    fc.assert(fc.property(texts, expectSameAsNative), { numRuns: runs(5000) });
  });

  it("agrees with JSON.parse after one character is cut out", () => {
    const cut = (text: string, at: number) => text.slice(0, at) + text.slice(at + 1);
    fc.assert(
      fc.property(fc.json(), fc.nat(), (text, n) => expectSameAsNative(cut(text, n % text.length))),
    );
  });

  it("agrees on corners", () => {
    const corners = [
      "-0",
      "1e999",
      "01",
      "1.",
      "[1,]",
      '{"a":1,"a":2}',
      '"\\ud83d\\ude00\\/"',
      '"\\u12"',
      "",
    ];
    corners.forEach(expectSameAsNative);
  });

  it("keeps __proto__ as an own key", () => {
    const value = parseJson('{"__proto__": {"admin": true}}').unwrap();
    expect([Object.keys(value!), Object.getPrototypeOf(value)]).to.eql([
      ["__proto__"],
      Object.prototype,
    ]);
  });

  it("points at an error", () => {
    expect(parseJson('{\r\n\t"😀": tru\r\n}').unwrapErr()).to.include({
      line: 2,
      column: 7,
      message: '2:7: expected a value, found "t"',
      excerpt: '2 |     "😀": tru\n  |           ^',
    });
  });

  it("takes 1,000 levels and refuses more", () => {
    expect(parseJson("[".repeat(1000) + "1" + "]".repeat(1000)).isOk()).to.equal(true);
    for (const text of ["[".repeat(1001) + "]".repeat(1001), '{"a":'.repeat(100_000)]) {
      expect(parseJson(text).unwrapErr().message).to.contain("nested deeper than 1000 levels");
    }
  });
});
