import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync } from "../../src/async.js";
import { type BitReader, bytes, chars, None, Some, withBits } from "../../src/index.js";
import { runs } from "../support/length.js";
import { errorOf, everyWay, randomAccess, streamed } from "./sides.js";

type Order = "msb" | "lsb";
type Op = [name: string, count: number, inner?: Op[]];

/** Reads one bit at a time. It gives "short" where the input ends first. */
function model(data: Uint8Array, order: Order, program: Op[]): unknown {
  let at = 0;
  let end = 8 * data.length;
  const bit = (i: number) =>
    i < end ? (data[i >> 3] >> (order === "lsb" ? i % 8 : 7 - (i % 8))) & 1 : 0;
  const align = () => (at = 8 * Math.ceil(at / 8));
  function peek(count: number) {
    const digits = Array.from({ length: count }, (_, i) => bit(at + i));
    return BigInt(`0b0${(order === "lsb" ? digits.reverse() : digits).join("")}`);
  }
  function read(count: number) {
    if (at + count > end) throw new RangeError("short");
    const value = peek(count);
    at += count;
    return value;
  }
  const run = (ops: Op[]): unknown[] =>
    ops.map(([name, count, inner]) => {
      if (name === "read") return Number(read(count));
      if (name === "signed") return Number(BigInt.asIntN(count, read(count)));
      if (name === "peek") return Number(peek(count));
      if (name === "skip") return void read(count);
      if (name === "align") return void align();
      if (name === "bytes")
        return (align(), read(8 * count), [...data.subarray(at / 8 - count, at / 8)]);
      const [before, outer] = [at, end];
      if (name === "within") {
        if (align() + 8 * count > end) throw new RangeError("short");
        end = at + 8 * count;
      }
      if (name === "lookAt") [at, end] = [0, 8 * data.length];
      const value = run(inner!);
      if (name !== "keep") at = name === "within" ? end : before;
      end = outer;
      return value;
    });
  try {
    return [run(program), Math.ceil(at / 8)];
  } catch {
    return "short";
  }
}

function perform(input: any, bits: any, ops: Op[]): unknown[] {
  return ops.map(([name, count, inner]) => {
    const run = () => perform(input, bits, inner!);
    if (name in bits) return bits[name](count);
    if (name === "bytes") return [...input.read(count)];
    if (name === "within") return input.within(count, run);
    if (name === "lookAt") return input.lookAt(0, run);
    let value;
    input.attempt(() => ((value = run()), name === "keep" ? Some(0) : None));
    return value;
  });
}

const op = (names: string, most: number, ...inner: fc.Arbitrary<Op[]>[]) =>
  fc.tuple(fc.constantFrom(...names.split(" ")), fc.nat(most), ...inner) as fc.Arbitrary<Op>;
const { ops } = fc.letrec<{ ops: Op[] }>((tie) => ({
  ops: fc.array(
    fc.oneof(
      { maxDepth: 2 },
      op("read read signed skip peek", 9),
      op("read signed", 53),
      op("peek read", 32),
      op("skip", 70),
      op("align bytes", 1),
      op("within lookAt keep undo", 6, tie("ops")),
    ),
    { minLength: 1, maxLength: 6 },
  ),
}));

describe("withBits", () => {
  for (const order of ["msb", "lsb"] as const) {
    it(`agrees in the order ${order} with a model that reads one bit at a time, at every cut`, () =>
      fc.assert(
        fc.asyncProperty(
          fc.uint8Array({ maxLength: 24, size: "max" }),
          ops,
          async (data, program) => {
            const cursors = [
              ...everyWay("bytes", data),
              ...randomAccess(data, 2, { blockSize: 3 }),
            ];
            for (let cut = 1; cut < data.length; cut++)
              cursors.push(...streamed("bytes", data, [cut, 99]));
            const wanted = model(data, order, program);
            for (const cursor of cursors) {
              const result = await cursor.parseNext((input: any) => [
                withBits(input, (bits) => perform(input, bits, program), { order }),
                input.position,
              ]);
              expect(result.isOk() ? result.value : errorOf(result) && "short").to.eql(wanted);
            }
          },
        ),
        { numRuns: runs(200) },
      ));
  }

  const ones = () => bytes(new Uint8Array(12).fill(0xf0));

  it("drops the rest of a byte at a step of the cursor, also one that takes nothing", () => {
    const steps: ((input: any) => unknown)[] = [
      (input) => input.read(0),
      (input) => input.skip(0),
      (input) => input.string(0),
      (input) => input.nextWhile(() => false),
      (input) => input.skipWhile(() => false),
      (input) => input.nextUntil(0xf0),
      (input) => input.seekTo(1),
      (input) => input.within(0, () => 0),
      (input) => input.uint8(),
      (input) => withBits(input, () => 0),
    ];
    for (const step of steps) {
      const input = ones();
      const read = withBits(input, (bits) => (bits.read(4), step(input), bits.read(4)));
      expect(read, String(step)).to.equal(15);
    }
  });

  it("keeps the rest of a byte at a look, and at a demand that fails", () => {
    const input = ones();
    const read = withBits(input, (bits) => {
      bits.read(2);
      expect([input.peek(), input.atEnd, input.eat(0)]).to.eql([Some(0xf0), false, false]);
      expect(() => bits.skip(200)).to.throw("expected 25 bytes");
      return bits.read(4);
    });
    expect(read).to.equal(0b1100);
  });

  it("says how many bits there were", () => {
    const read = (input: any) => withBits(input, (bits) => [bits.read(3), bits.read(14)]);
    expect(errorOf(ones().parseNext((input) => input.within(2, read))).message).to.equal(
      "byte 0: expected 14 bits, found 13 and then the end of the part",
    );
  });

  it("refuses a reader that is used afterwards", () => {
    const bits = withBits(ones(), (given) => (given.read(1), given));
    for (const name of ["read", "signed", "skip", "peek", "align"] as const)
      expect(() => bits[name](1)).to.throw(TypeError, `${name}: its withBits has ended`);
  });

  it("refuses a count that is none: in a parser as a fault of the input", () => {
    const calls: [keyof BitReader, number][] = [
      ["read", 54],
      ["signed", 54],
      ["peek", 33],
      ["skip", -1],
      ["read", 1.5],
    ];
    for (const [name, count] of calls) {
      const call = (input: any) => withBits(input, (bits) => (bits.read(1), bits[name](count)));
      expect(() => call(ones())).to.throw(RangeError, `${name}: count`);
      expect(errorOf(ones().parseNext(call)).found).to.equal(String(count));
    }
  });

  it("refuses what is no sync cursor on bytes, and an order that is none", () => {
    for (const input of [chars("a"), bytesAsync([]), new Uint8Array(1), undefined])
      expect(() => withBits(input as never, () => 0)).to.throw(TypeError, "withBits: input");
    expect(() => withBits(ones(), () => 0, { order: "big" as never })).to.throw(
      RangeError,
      '"msb" or "lsb"',
    );
  });
});
