import { expect } from "chai";
import fc from "fast-check";
import { Err, None, of, Ok, Some, UnwrapError } from "../../src/index.js";
import * as ops from "../../src/ops/index.js";

describe("ops", () => {
  it("isZero", () => {
    expect([0, -0, 0n, "", false, null, undefined].every(ops.isZero)).to.equal(true);
    expect([NaN, 1, "0", [], {}].some(ops.isZero)).to.equal(false);
  });

  it("isEven and isOdd", () => {
    const values = [-2, -1, 0, 0.5, NaN, 3n, -4n];
    expect([values.filter(ops.isEven), values.filter(ops.isOdd)]).to.eql([
      [-2, 0, -4n],
      [-1, 3n],
    ]);
  });

  it("the comparisons and operators are the language's", () => {
    const small = fc.integer({ min: -4, max: 4 });
    fc.assert(
      fc.property(small, small, (a, b) => {
        const tests = [
          ops.equalTo(b),
          ops.greaterThan(b),
          ops.atLeast(b),
          ops.lessThan(b),
          ops.atMost(b),
        ];
        expect(tests.map((test) => test(a))).to.eql([a === b, a > b, a >= b, a < b, a <= b]);
        const [p, q] = [ops.isEven, ops.atLeast(b)];
        expect([ops.and(p, q)(a), ops.or(p, q)(a), ops.not(p)(a)]).to.eql([
          p(a) && q(a),
          p(a) || q(a),
          !p(a),
        ]);
        const operators = [ops.add, ops.multiply, ops.bitAnd, ops.bitOr, ops.bitXor];
        const results = [a + b, a * b, a & b, a | b, a ^ b];
        expect(operators.map((op) => op(a, b))).to.eql(results);
        expect(operators.map((op) => op(BigInt(a), BigInt(b)))).to.eql(results.map(BigInt));
      }),
    );
    for (const name of ["and", "or", "not"] as const) {
      expect(() => (ops[name] as any)(1)).to.throw(TypeError, `${name}: `);
    }
  });

  it("identity and unwrap", () => {
    expect(of(Some(1), Ok(2)).map(ops.unwrap).map(ops.identity).collect()).to.eql([1, 2]);
    for (const empty of [None, Err(1)]) expect(() => ops.unwrap(empty)).to.throw(UnwrapError);
    expect(() => ops.unwrap(1 as never)).to.throw(TypeError, "an Option or a Result, got 1");
  });

  it("shallowCopy keeps the kind and shares the contents", () => {
    const inner = {};
    const values = [
      [inner],
      { inner },
      new Map([[1, inner]]),
      new Set([inner]),
      new Date(1),
      /a/g,
      Some(inner),
      Buffer.from("a"),
      new Float64Array([1.5]),
      JSON.parse('{"__proto__":1}'),
    ];
    for (const value of values) {
      const copy = ops.shallowCopy(value);
      expect(copy).to.eql(value).and.not.equal(value);
      expect(Object.getPrototypeOf(copy)).to.equal(Object.getPrototypeOf(value));
    }
    expect(ops.shallowCopy({ inner }).inner).to.equal(inner);
    const bytes = Buffer.from([1]);
    ops.shallowCopy(bytes).fill(0);
    expect([bytes[0], ops.shallowCopy(null)]).to.eql([1, null]);
  });

  it("deepCopy prefers clone()", () => {
    const value = { list: [1] };
    expect(ops.deepCopy(value).list).to.eql([1]).and.not.equal(value.list);
    expect([ops.deepCopy({ clone: () => "cloned" }), ops.deepCopy(null)]).to.eql(["cloned", null]);
  });

  it("randomInt covers min up to max", () => {
    expect([0, 0.5, 0.999].map((r) => ops.randomInt(-1, 2, () => r))).to.eql([-1, 0, 1]);
    expect(ops.randomInt(3, 4)).to.equal(3);
    expect(() => ops.randomInt(2, 2)).to.throw(
      RangeError,
      "max must be a safe integer above min (2)",
    );
    expect(() => ops.randomInt(0.5, 2)).to.throw(RangeError, "min must be a safe integer");
  });
});
