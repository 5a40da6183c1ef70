import { expect } from "chai";
import fc from "fast-check";
import { bytes, decode } from "../../src/index.js";
import { everyWay } from "./sides.js";

describe("a short field", () => {
  const ENCODINGS = [
    "utf-8",
    "latin1",
    "windows-1253",
    "koi8-u",
    "shift_jis",
    "gbk",
    "iso-2022-jp",
  ];
  const byte = fc.oneof(fc.integer({ min: 14, max: 127 }), fc.integer({ min: 14, max: 250 }));
  const fields = fc
    .array(byte, { maxLength: 70, size: "max" })
    .map((all) => Uint8Array.of(65, ...all));

  it("has the text that decode gives, in any encoding and however it is cut", () =>
    fc.assert(
      fc.asyncProperty(fields, fc.constantFrom(...ENCODINGS), async (field, encoding) => {
        const text = decode([field], { encoding })
          .tryCollect()
          .map((parts) => parts.join(""));
        const reads: [number[], (input: any) => string][] = [
          [[], (input) => input.string(field.length, encoding)],
          [[13, 10], (input) => input.line(encoding)],
          [[0], (input) => input.cstring(encoding)],
        ];
        for (const [end, read] of reads) {
          for (const cursor of everyWay("bytes", Uint8Array.of(...field, ...end))) {
            expect((await cursor.parseNext(read)).ok()).to.eql(text.ok());
            expect(cursor.position).to.equal(text.isOk() ? field.length + end.length : 0);
          }
        }
      }),
    ));

  it("is an empty line after a CR that something else has read", () => {
    const input = bytes(Uint8Array.of(13, 10));
    expect([input.uint8(), input.line()]).to.eql([13, ""]);
  });
});
