import { expect } from "chai";
import { chain, count, exhausted, type Iter, None, of, Some } from "../../src/index.js";
import { Watched } from "../support/memory.js";
import { Probe, stepAll } from "../support/probe.js";

const LONG = 100_000;

describe("law 9: stack and memory are bounded", () => {
  it("chains in a loop, on either side", () => {
    let appended: Iter<number> = exhausted();
    let prepended: Iter<number> = exhausted();
    for (let i = 0; i < LONG; i++) {
      appended = appended.chain([i], []);
      prepended = chain([LONG - 1 - i], prepended);
    }
    const all = count().take(LONG).collect();
    expect(appended.collect()).to.eql(all);
    expect(stepAll(prepended)).to.eql(all);
  });

  it("uses a chain as a growing queue, and closes what is left", () => {
    const last = new Probe([0]);
    let queue: Iter<number> = exhausted();
    let sum = 0;
    for (let i = 0; i < LONG; i++) {
      queue = queue.chain([1, 1]);
      sum += queue.next().unwrap();
    }
    queue.chain(last).close();
    expect([sum, last.closes]).to.eql([LONG, 1]);
    expect(() => queue.next()).to.throw(TypeError, "closed before its end");
  });

  it("keeps an inner chain usable after it is chained again", () => {
    const inner = of(1).chain([2], [3]);
    const outer = inner.chain([4]);
    const again = inner.chain([5]);
    expect([outer.next(), inner.next(), again.next()]).to.eql([Some(1), Some(2), Some(3)]);
    expect([inner.next(), outer.collect(), again.collect()]).to.eql([None, [4], [5]]);
  });

  it("skips a long run of items without recursion", () => {
    const far = count()
      .drop(LONG)
      .filter((n) => n >= 2 * LONG);
    expect(far.next()).to.eql(Some(2 * LONG));
  });

  it("a cursor lets go of delivered items", async () => {
    const watched = new Watched();
    const cursor = count().map(watched.make).peekable();
    cursor.peek(LONG);
    for (let i = 0; i < LONG; i++) cursor.next();
    expect(await watched.alive()).to.be.within(1, 2);
    cursor.close();
  });

  it("seekable holds its history and no more, also while seeking far", async () => {
    const watched = new Watched();
    const cursor = count().map(watched.make).seekable({ history: 10 });
    cursor.seekTo(LONG);
    expect(await watched.alive()).to.be.within(10, 12);
    cursor.close();
  });
});
