import { expect } from "chai";
import fc from "fast-check";
import { bytes } from "../../src/index.js";
import { errorOf } from "./sides.js";

describe("bytes", () => {
  const BUFFER_NAMES = {
    uint8: "UInt8",
    int8: "Int8",
    uint16: "UInt16",
    int16: "Int16",
    uint32: "UInt32",
    int32: "Int32",
    float32: "Float",
    float64: "Double",
    bigUint64: "BigUInt64",
    bigInt64: "BigInt64",
  };
  for (const [method, name] of Object.entries(BUFFER_NAMES)) {
    it(`${method} agrees with Buffer, in either order`, () => {
      fc.assert(
        fc.property(fc.uint8Array({ minLength: 9, maxLength: 9 }), (all) => {
          const data: any = Buffer.from(all).subarray(1);
          const native = (order: string) =>
            (data[`read${name}${order}`] ?? data[`read${name}`]).call(data);
          const read = (option?: string, argument?: string) =>
            (bytes(data, { endian: option as never }) as any)[method](argument);
          expect([read(), read("little"), read("little", "big"), read("big", "little")]).to.eql(
            ["BE", "LE", "BE", "LE"].map(native),
          );
        }),
        { numRuns: 30 },
      );
    });
  }

  it("varint reads every safe integer, and refuses the rest where it stands", () => {
    const encode = (n: bigint): number[] =>
      n < 128n ? [Number(n)] : [Number(n % 128n) + 128, ...encode(n / 128n)];
    fc.assert(
      fc.property(fc.maxSafeNat(), (n) => bytes(Buffer.from(encode(BigInt(n)))).varint() === n),
    );
    for (const [all, message] of [
      [encode(2n ** 53n), "the varint is not a safe integer"],
      [Array(11).fill(128), "the varint is not a safe integer"],
      [[128], "expected a varint, found the end of the input"],
    ] as [number[], string][]) {
      const input = bytes(Buffer.from(all));
      expect([errorOf(input.parse((b) => b.varint())).message, input.position]).to.eql([
        `byte 0: ${message}`,
        0,
      ]);
    }
  });

  it("string decodes strictly, keeps a mark, and stays if it cannot", () => {
    const input = bytes(Buffer.from("\ufeffé"));
    expect(errorOf(input.parse((b) => b.string(4))).message).to.equal("byte 0: not valid utf-8");
    expect([input.string(5), bytes(Uint8Array.of(0x8c, 0x63)).string(2, "korean")]).to.eql([
      "\ufeffé",
      "똠",
    ]);
  });

  it("what it gives is the caller's to keep and to change", () => {
    const data = Buffer.from("abcabc");
    const input = bytes(data);
    for (const part of [input.read(1), input.nextUntil("c"), input.nextWhile(Boolean)])
      part.fill(0);
    expect(String(data)).to.equal("abcabc");
  });
});
