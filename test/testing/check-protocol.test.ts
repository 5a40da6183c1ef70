import { expect } from "chai";
import { fromAsync } from "../../src/async.js";
import { Iter, None, of, type Option, Result, Some } from "../../src/index.js";
import { checkProtocol } from "../../src/testing/index.js";
import { ASYNC_ROWS } from "../laws/async-table.js";
import { Rig } from "../laws/rig.js";
import { ROWS } from "../laws/sync-table.js";
import type { Row } from "../laws/table.js";
import { rejection, tick } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { allowLeaks } from "../support/setup.js";

class Countdown extends Iter<number> {
  left = 3;
  next(): Option<number> {
    return this.left > 0 ? Some(this.left--) : None;
  }
}

/** A lawful bare iterator over `source`, with some of its methods replaced. */
const over = (source: Iter<unknown>, broken: object) => ({
  next: () => source.next(),
  close: () => source.close(),
  ...broken,
});

const BROKEN: [fault: string, make: (source: Iter<number>) => any][] = [
  ["next() must give an Option, got undefined", () => ({ next() {} })],
  ["make's result must be an iterator, got 5", () => 5],
  ["law 1 (lazy) is broken", (source) => (source.next(), source)],
  [
    "law 3 (the end is final, and an iterator that is gone says so) is broken: next() gave Some(1) after None",
    () => ({ next: Probe.prototype.next.bind(new Probe([1])) }),
  ],
  [
    "law 3 (the end is final, and an iterator that is gone says so) is broken: next() gave Some(1) after close()",
    () => over(of(1), { close() {} }),
  ],
  [
    "law 3 (the end is final, and an iterator that is gone says so) is broken: next() threw after a throw",
    () => ({ next: () => JSON.parse("{") }),
  ],
  [
    "is broken: it has hidden that another reader had closed its source",
    (source) => {
      const ended = (error: unknown) =>
        error instanceof TypeError ? None : Result.try(() => source.throw(error)).orThrow();
      return over(source, { next: () => Result.try(() => source.next()).unwrapOrElse(ended) });
    },
  ],
  [
    "law 4 (close() reaches everything, once) is broken: its source is still open",
    (source) => source.byRef(),
  ],
  [
    "law 4 (close() reaches everything, once) is broken: a resource is still open",
    () =>
      of(1)
        .onClose(() => {})
        .byRef(),
  ],
  [
    "law 4 (close() reaches everything, once) is broken: a second close() threw",
    () => {
      const handles = [of(1)];
      return over(handles[0], { close: () => handles.pop()!.close() });
    },
  ],
  [
    "law 7 (errors are not masked) is broken",
    (source) => over(source, { next: () => Result.try(() => source.next()).unwrapOr(None) }),
  ],
  [
    "law 7 (errors are not masked) is broken",
    (source) => over(source, { next: () => Result.try(() => source.next()).unwrap() }),
  ],
  [
    "law 10 (a fast path equals next()) is broken",
    () => Object.assign(new Countdown(), { [Symbol.iterator]: () => [1, 2, 3].values() }),
  ],
];

describe("checkProtocol", () => {
  for (const [fault, make] of BROKEN) {
    it(`catches: ${fault}`, () => {
      allowLeaks();
      expect(() => checkProtocol(make)).to.throw(fault);
    });
  }

  it("catches an async iterator that mixes up overlapping calls, or outlives close()", async () => {
    const racy = () => {
      let n = 0;
      return { next: async (seen = n) => (await tick(), seen < 3 ? Some((n = seen + 1)) : None) };
    };
    expect((await rejection(checkProtocol(racy))).message).to.contain("law 11");
    const undying = () => ({ next: async () => Some(1), async close() {} });
    expect((await rejection(checkProtocol(undying))).message).to.contain("law 3");
  });

  it("passes a subclass that writes only next(), and adapters of a given source", async () => {
    expect(checkProtocol(() => new Countdown())).to.equal(undefined);
    expect(
      checkProtocol((source) => source.map((text) => text.length).caught(), ["a", "b"]),
    ).to.equal(undefined);
    expect(checkProtocol((source) => source.take(1))).to.equal(undefined);
    expect(await checkProtocol((source) => fromAsync(source).chunks(2))).to.equal(undefined);
  });

  it("passes every built-in iterator", async () => {
    for (const row of [ROWS, ASYNC_ROWS].flatMap((rows) => Object.values<Row>(rows))) {
      expect(await checkProtocol(() => row.make(new Rig()))).to.equal(undefined);
    }
  });
});
