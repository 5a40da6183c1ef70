import { expect } from "chai";
import { type AsyncIter, chainAsync, fromAsync } from "../../../src/async.js";
import { range } from "../../../src/index.js";
import { Watched } from "../../support/memory.js";

describe("paging by recursion", () => {
  it("lets go of the pages that have been read, and of their stages", async () => {
    const [pages, stages] = [new Watched(), new Set<WeakRef<object>>()];
    function page(n: number): AsyncIter<unknown> {
      const get = async () => [pages.make()];
      const iter = fromAsync([get()]).flatMap((items) => chainAsync(items, page(n + 1)));
      stages.add(new WeakRef(iter));
      return iter;
    }
    await using all = page(0);
    await all.byRef().take(1000).count();
    expect(await pages.alive()).to.be.below(40);
    expect([...stages].filter((each) => each.deref())).to.have.length.below(40);
  });

  it("keeps the order and the cleanups, under a stage that has more to give", async () => {
    let open = 0;
    const items = (n: number) => (open++, fromAsync([n]).onClose(() => open--));
    const page = (n: number): AsyncIter<number> =>
      fromAsync(n < 100 ? [n] : []).flatMap(() =>
        n % 10 === 0
          ? chainAsync(items(n), page(n + 1), items(-n - 1))
          : chainAsync(items(n), page(n + 1)),
      );
    const trailers = range(-91, 0, 10).collect();
    expect(await page(0).collect()).to.eql([...range(100), ...trailers]);
    await page(0).nth(90);
    expect(open).to.equal(0);
  });
});
