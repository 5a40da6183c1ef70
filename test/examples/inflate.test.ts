import { readFileSync } from "node:fs";
import { join } from "node:path";
import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { bytes, ParseError } from "nextiter";
import { checkChunking } from "nextiter/testing";
import { inflate } from "../../examples/deflate/inflate.js";
import { runs } from "../support/length.js";
import { ROOT } from "../support/run.js";

const TEXT = readFileSync(join(ROOT, "package-lock.json"));
const BLOCKS = {
  stored: [0, { level: 0 }],
  fixed: [1, { strategy: constants.Z_FIXED }],
  dynamic: [2, { level: 9 }],
} as const;

describe("the inflater", () => {
  for (const [name, [type, options]] of Object.entries(BLOCKS)) {
    it(`agrees with zlib on ${name} blocks, and stops at their end`, () => {
      const packed = deflateRawSync(TEXT, options);
      expect((packed[0] >> 1) & 3).to.equal(type);
      const input = bytes(Buffer.concat([packed, Buffer.from("next")]));
      expect(TEXT.equals(input.parseNext(inflate).unwrap())).to.equal(true);
      expect(input.string(4)).to.equal("next");
    });

    it(`reads ${name} blocks however they are cut`, () =>
      checkChunking(inflate, deflateRawSync(TEXT.subarray(0, 400), options)));
  }

  it("takes and refuses what zlib does, when a bit has flipped or the end is missing", () => {
    const packed = deflateRawSync(TEXT.subarray(0, 900));
    const faults = fc.tuple(fc.nat(8 * packed.length - 1), fc.constantFrom(0, 0, 0, 1, 40));
    fc.assert(
      fc.property(faults, ([bit, missing]) => {
        const damaged = Buffer.from(packed.subarray(0, packed.length - missing));
        damaged[bit >> 3] ^= 1 << (bit & 7);
        const result = bytes(damaged).parseNext(inflate);
        let wanted;
        try {
          wanted = inflateRawSync(damaged);
        } catch {
          expect(result.unwrapErr()).to.be.instanceOf(ParseError);
          return;
        }
        expect(Buffer.from(result.unwrap())).to.eql(wanted);
      }),
      { numRuns: runs(500) },
    );
  });
});
