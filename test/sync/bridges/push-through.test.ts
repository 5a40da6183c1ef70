import { expect } from "chai";
import { channel, fromAsync } from "../../../src/async.js";
import { from, None, Some } from "../../../src/index.js";
import { deferred, rejection, soon, tick } from "../../support/async.js";
import { Probe } from "../../support/probe.js";

const boom = new Error("boom");
const fail = () => {
  throw boom;
};
const outcomes = async (items: any) =>
  (await items.caught().collect()).map((each: any) => (each.isOk() ? each.value : each.error));

for (const [side, open] of Object.entries<(source: any) => any>({ sync: from, async: fromAsync })) {
  describe(`pushThrough, ${side}`, () => {
    it("starts at the first pull, and calls write and end as methods", async () => {
      let starts = 0;
      class Summer {
        total = 0;
        constructor(readonly emit: (n: number) => void) {
          emit(-++starts);
        }
        write(n: number) {
          this.total += n;
        }
        end() {
          this.emit(this.total);
        }
      }
      const items = open([1, 2]).pushThrough((emit: any) => new Summer(emit));
      await tick();
      expect([starts, await items.collect()]).to.eql([0, [-1, 3]]);
    });

    it("gives what was emitted before a throw from start, write or end", async () => {
      for (const start of [
        (emit: any) => (emit(1), fail()),
        (emit: any) => ({ write: () => (emit(1), fail()) }),
        (emit: any) => ({ write() {}, end: () => (emit(1), fail()) }),
      ]) {
        const source = new Probe([0]);
        expect([await outcomes(open(source).pushThrough(start)), source.closes]).to.eql([
          [1, boom],
          1,
        ]);
      }
    });

    it("disposes of the target on every way out, and ends it only at the real end", async () => {
      const WAYS: [throwAt: number | undefined, read: (items: any) => unknown, log: string][] = [
        [undefined, (items) => items.count(), "end,dispose"],
        [undefined, (items) => items.first(), "dispose"],
        [undefined, (items) => items.map(fail).caught().count(), "dispose"],
        [undefined, async (items) => (await items.next(), items.close()), "dispose"],
        [1, outcomes, "dispose"],
      ];
      for (const [throwAt, read, expected] of WAYS) {
        const log: string[] = [];
        await read(
          open(new Probe([1, 2], { throwAt })).pushThrough((write: any) => ({
            write,
            end: () => log.push("end"),
            [Symbol.dispose]: () => log.push("dispose"),
          })),
        );
        expect(log.join(), String(read)).to.equal(expected);
      }
    });

    it("does not end the target when the source is closed from outside", async () => {
      const source = open([1, 2]);
      const items = source.pushThrough((write: any) => ({ write, end: () => write("end") }));
      await items.next();
      await source.close();
      expect(await items.next()).to.eql(None);
    });

    it("fails at an emit from outside its calls, and does not throw into the caller of that", async () => {
      let late: any;
      const source = new Probe([1, 2]);
      const items = open(source).pushThrough((write: any) => ((late = write), { write }));
      expect(await items.next()).to.eql(Some(1));
      late(9);
      expect(String(await outcomes(items))).to.contain(
        "emit was called outside start, write and end",
      );
      expect(source.closes).to.equal(1);
    });

    it("reports an emit that comes after the reader has taken the items for all", async () => {
      let late: any;
      await open([1])
        .pushThrough((emit: any) => ((late = emit), { write() {} }))
        .count();
      const [{ error }, said] = [console, [] as string[]];
      console.error = (text) => said.push(text);
      try {
        [1, 2].forEach(late);
      } finally {
        console.error = error;
      }
      expect(said.map((text) => text.slice(0, 26))).to.eql(["nextiter: an item was lost"]);
    });

    it("refuses what it cannot feed, and closes the source", async () => {
      for (const [target, message] of [
        [undefined, "start's result must be an object"],
        [{}, "write must be a function"],
        [{ write() {}, end: 1 }, "end must be a function"],
        [{ write() {}, close() {} }, "has a close and no end"],
      ]) {
        const source = new Probe([1]);
        expect(String(await outcomes(open(source).pushThrough(() => target)))).to.contain(message);
        expect([source.pulls, source.closes]).to.eql([0, 1]);
      }
    });
  });
}

describe("pushThrough, with promises", () => {
  it("refuses one on the sync side", () => {
    const items = from([1]).pushThrough((): any => ({ write: async () => {} }));
    expect(() => items.collect()).to.throw(TypeError, "promise");
  });

  it("waits for each on the async side, and gives an item before its write has ended", async () => {
    const written = deferred();
    const items = fromAsync([1]).pushThrough<number>(async (emit) => ({
      write: (n) => (emit(n), written.promise),
      end: () => tick().then(() => emit(2)),
    }));
    expect(await items.next()).to.eql(Some(1));
    const second = items.next();
    expect(await soon(second)).to.equal("pending");
    written.resolve();
    expect([await second, await items.next()]).to.eql([Some(2), None]);
  });

  it("disposes of a target that comes after the close", async () => {
    const [target, disposed] = [deferred<any>(), deferred<string>()];
    const items = fromAsync([1]).pushThrough(() => target.promise);
    const first = items.next();
    await tick();
    await items.close();
    target.resolve({ write() {}, [Symbol.asyncDispose]: () => disposed.resolve("disposed") });
    expect([await first, await disposed.promise]).to.eql([None, "disposed"]);
  });

  it("wakes a reader that waits for a silent source, at a late emit", async () => {
    const items = channel().iter.pushThrough((emit) => (setImmediate(emit, 1), { write() {} }));
    expect((await rejection(items.next())).message).to.contain("have write give a promise");
  });
});
