import { expect } from "chai";
import { type AsyncIter, fromAsync, merge } from "../../../src/async.js";
import { None, Some } from "../../../src/index.js";
import { soon, tick } from "../../support/async.js";

describe("what the manual warns of", () => {
  it("a callback that awaits next() of its own pipeline waits until that is closed", async () => {
    const iter: AsyncIter<unknown> = fromAsync([1, 2]).map(() => iter.next());
    const first = iter.next();
    await tick();
    expect(await soon(first)).to.equal("pending");
    await iter.close();
    expect(await first).to.eql(None);
  });

  it("merge takes an item ahead from a lender", async () => {
    await using lender = fromAsync([1, 2]);
    await merge([0], lender.byRef()).first();
    expect(await lender.next()).to.eql(Some(2));
  });
});
