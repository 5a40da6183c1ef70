import { EventEmitter } from "node:events";
import { expect } from "chai";
import { fromAsync, fromPushAsync } from "../../../src/async.js";
import { from, fromPush, Some } from "../../../src/index.js";
import { Probe } from "../../support/probe.js";

describe("a producer that ignores what emit gives", () => {
  for (const wanted of [1, 2, 3]) {
    it(`is unwound after item ${wanted}, and its finally runs`, () => {
      const log: unknown[] = [];
      const numbers = fromPush<number>((emit) => {
        try {
          for (const n of [1, 2, 3]) log.push([n, emit(n)][0]);
        } finally {
          log.push("finally");
        }
      });
      expect(numbers.includes(wanted)).to.equal(true);
      expect(log).to.eql([...[1, 2, 3].slice(0, wanted), "finally"]);
    });
  }

  const around = (onError: (error: unknown) => void) =>
    fromPush<number>((emit) => {
      for (const n of [1, 2, 3]) {
        try {
          emit(n);
        } catch (error) {
          onError(error);
        }
      }
    });

  it("may catch the throw and go on", () => {
    expect(around(() => {}).first()).to.eql(Some(1));
  });

  it("may wrap the throw in an error of its own", () => {
    const wrapping = around((cause) => {
      throw new Error("a handler failed", { cause });
    });
    expect(wrapping.first()).to.eql(Some(1));
  });

  it("may do so without a cause", () => {
    expect(around(() => JSON.parse("{")).first()).to.eql(Some(1));
  });
});

describe("a producer that only subscribes", () => {
  it("has a later emit throw, and name channel", async () => {
    const emitter = new EventEmitter();
    await fromPushAsync((emit) => void emitter.on("data", emit)).collect();
    expect(() => emitter.emit("data", 1)).to.throw(TypeError, "use channel");
  });

  it("is not one that gave its current value first", async () => {
    const emitter = new EventEmitter();
    const values = fromPushAsync((emit) => void emitter.on("data", emit).emit("data", 1));
    expect([await values.first(), emitter.emit("data", 2)]).to.eql([Some(1), true]);
  });
});

describe("an iterator whose toPush is never run", () => {
  const TRIPS: Record<string, (probe: Probe<number>) => any> = {
    sync: (probe) => fromPush(from(probe).toPush()),
    async: (probe) => fromPushAsync(fromAsync(probe).toPush()),
    "from sync to async": (probe) => fromPushAsync(from(probe).toPush() as any),
  };
  for (const [name, trip] of Object.entries(TRIPS)) {
    it(`is closed with the reader: ${name}`, async () => {
      const probe = new Probe([1]);
      await trip(probe).take(0).collect();
      expect(probe).to.include({ pulls: 0, closes: 1 });
    });
  }

  it("is closed by a rejected option", () => {
    const probe = new Probe([1]);
    expect(() => fromPush(from(probe).toPush(), { maxBuffer: -1 })).to.throw(RangeError);
    expect(probe.closes).to.equal(1);
  });
});
