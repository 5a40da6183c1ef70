import { expect } from "chai";
import fc from "fast-check";
import { bytes } from "../../src/index.js";
import { runs } from "../support/length.js";
import { errorOf } from "./sides.js";

const encode = (n: bigint): number[] =>
  n < 128n ? [Number(n)] : [Number(n % 128n) + 128, ...encode(n / 128n)];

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
        { numRuns: runs(30) },
      );
    });
  }

  it("varint reads every safe integer, and refuses the rest where it stands", () => {
    fc.assert(
      fc.property(fc.maxSafeNat(), (n) => bytes(Buffer.from(encode(BigInt(n)))).varint() === n),
    );
    for (const [all, message] of [
      [encode(2n ** 53n), "the varint is not a safe integer"],
      [Array(11).fill(128), "the varint is not a safe integer"],
      [[128], "expected a varint, found the end of the input"],
    ] as [number[], string][]) {
      const input = bytes(Buffer.from(all));
      expect([errorOf(input.parseNext((b) => b.varint())).message, input.position]).to.eql([
        `byte 0: ${message}`,
        0,
      ]);
    }
  });

  it("uint and int agree with Buffer, for every size and order", () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 6 }), fc.integer({ min: 1, max: 6 }), (all, size) => {
        const data = Buffer.from(all);
        expect([
          bytes(data).uint(size),
          bytes(data).int(size),
          bytes(data).uint(size, "little"),
          bytes(data, { endian: "little" }).int(size),
        ]).to.eql([
          data.readUIntBE(0, size),
          data.readIntBE(0, size),
          data.readUIntLE(0, size),
          data.readIntLE(0, size),
        ]);
      }),
    );
    expect(() => bytes(new Uint8Array(9)).int(7)).to.throw(
      RangeError,
      "int: size must be an integer from 1 to 6",
    );
  });

  it("bigVarint reads up to 64 bits, and refuses more where it stands", () => {
    fc.assert(
      fc.property(
        fc.bigInt(0n, 2n ** 64n - 1n),
        (n) => bytes(Buffer.from(encode(n))).bigVarint() === n,
      ),
    );
    const input = bytes(Buffer.from(encode(2n ** 64n)));
    expect([errorOf(input.parseNext((b) => b.bigVarint())).message, input.position]).to.eql([
      "byte 0: the varint has more than 64 bits",
      0,
    ]);
  });

  it("line takes LF or CRLF, and stays if there is neither or the text is invalid", () => {
    const input = bytes(Buffer.from("a\r\nb\rc\n\n\xe9\nend", "latin1"));
    const failure = () => [errorOf(input.parseNext((b) => b.line())).message, input.position];
    expect([input.line(), input.line(), input.line()]).to.eql(["a", "b\rc", ""]);
    expect(failure()).to.eql(["byte 8: not valid utf-8", 8]);
    expect(input.line("latin1")).to.equal("é");
    expect(failure()).to.eql(["byte 13: expected a line end, found the end of the input", 10]);
    expect(() => input.line("utf-16le")).to.throw(RangeError, "one in which LF is one byte");
  });

  it("string decodes strictly, keeps a mark, and stays if it cannot", () => {
    const input = bytes(Buffer.from("\ufeffé"));
    expect(errorOf(input.parseNext((b) => b.string(4))).message).to.equal(
      "byte 0: not valid utf-8",
    );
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
