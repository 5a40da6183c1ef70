import { expect } from "chai";
import { fromAsync } from "../../src/async.js";
import { None, range, Some } from "../../src/index.js";
import { and, not, or } from "../../src/ops/index.js";

describe("and, or and not, over tests that give promises", () => {
  for (const [kind, big] of Object.entries({
    "an async function": async (n: number) => n > 1,
    "any other": (n: number) => Promise.resolve(n > 1),
  })) {
    const odd = (n: number) => n % 2;
    for (const [name, test, passing] of [
      ["not", not(big), [1]],
      ["and", and(big, odd), [3]],
      ["or", or(not(odd), not(big)), [1, 2]],
    ] as const) {
      it(`${name}, of ${kind}`, async () => {
        const numbers = () => fromAsync([1, 2, 3]);
        expect(await numbers().filter(test).collect()).to.eql(passing);
        expect((await numbers().partition(test))[0]).to.eql(passing);
        expect(await numbers().peekable().nextIf(test)).to.eql(passing[0] === 1 ? Some(1) : None);
        expect(await fromAsync([2]).none(test)).to.equal(name !== "or");
      });
    }
  }

  it("are refused on the sync side if one is async", () => {
    expect(() => range(1).filter(not(async () => true) as any)).to.throw(
      TypeError,
      "must not be async",
    );
  });

  it("refuse a promise on the sync side otherwise", () => {
    const pending = new Map([[1, Promise.resolve(false)]]);
    expect(() =>
      range(3)
        .filter(not((n): any => pending.get(n)))
        .collect(),
    ).to.throw("not: the test gave a promise");
  });
});
