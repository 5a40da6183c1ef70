import { expect } from "chai";
import fc from "fast-check";
import { AsyncIter, fromAsync } from "../../src/async.js";
import * as sync from "../../src/index.js";
import { from, Iter } from "../../src/index.js";
import { EMPTY, inputs, spelled } from "../sync/adapters/input.js";
import { MODELS } from "../sync/adapters/models.js";
import { runs } from "../support/length.js";
import { Probe } from "../support/probe.js";
import { asyncSide } from "../support/sides.js";

const delay = (arg: any) =>
  typeof arg === "function" ? async (...args: unknown[]) => arg(...args) : arg;
const unwrap = (arg: any): any => (Array.isArray(arg) ? arg.map(unwrap) : (arg?.unwrapped ?? arg));

/** The functions of the async side, with their callbacks made async. */
const slowSide = new Proxy(asyncSide, {
  get:
    (side, name) =>
    (...args: unknown[]) =>
      side[name](...args.map(unwrap).map(delay)),
});

/** `iter`, with every callback given to it, or to what it returns, made async. */
function withAsyncCallbacks(iter: any): any {
  if (!(iter instanceof AsyncIter)) return iter;
  return new Proxy({ iter } as any, {
    get: (_, name) =>
      name === "unwrapped"
        ? iter
        : (...args: unknown[]) =>
            withAsyncCallbacks((iter as any)[name](...(name === "pipe" ? args : args.map(delay)))),
  });
}

describe("each async operation gives the items, pulls and closes of its sync twin", () => {
  for (const [name, [use]] of Object.entries(MODELS)) {
    it(name, () =>
      fc.assert(
        fc.asyncProperty(
          inputs,
          fc.boolean(),
          fc.boolean(),
          async (input, slowSource, slowCallbacks) => {
            const [probe, twinProbe] = [new Probe(input.xs), new Probe(input.xs)];
            const iter = fromAsync(
              slowSource
                ? { next: async () => probe.next(), close: () => probe.close() }
                : from(probe),
            );
            const used = slowCallbacks
              ? use(withAsyncCallbacks(iter), input, slowSide)
              : use(iter, input, asyncSide);
            const result = used.unwrapped ?? used;
            const twin = use(from(twinProbe), input, sync);
            expect(spelled(await (result instanceof AsyncIter ? result.collect() : result))).to.eql(
              spelled(twin instanceof Iter ? twin.collect() : twin),
            );
            expect(probe).to.include({ pulls: twinProbe.pulls, closes: 1, latePulls: 0 });
          },
        ),
        { numRuns: runs(60), examples: [[EMPTY, true, true]] },
      ),
    );
  }
});

describe("the two sides", () => {
  const methods = (Class: any) => Object.getOwnPropertyNames(Class.prototype);
  const only = (own: string[], other: string[]) => own.filter((name) => !other.includes(name));

  it("AsyncIter has every method of Iter, and adds only what waiting brings", () => {
    expect(only(methods(Iter), methods(AsyncIter))).to.eql([]);
    expect(only(methods(AsyncIter), methods(Iter))).to.have.members([
      "mapConcurrent",
      "flatMapConcurrent",
      "prefetch",
      "timeout",
      "throttle",
      "yieldEvery",
      "toReadableStream",
    ]);
  });

  it("a sync source lacks a twin only for a reason", () => {
    const EXCEPTIONS = {
      "they never wait, so fromAsync takes them as they are":
        "count range repeat of lift exhausted entries keys values",
      "they hold all their input, so collect() comes first": "cartesian combinations permutations",
      "it is called inside a parser, which is the same on both sides": "withBits",
    };
    const sources = Object.keys(sync).filter((name) => /^[a-z]/.test(name));
    expect(only(sources, Object.keys(asyncSide))).to.have.members(
      Object.values(EXCEPTIONS).join(" ").split(" "),
    );
  });

  it("the models cover every method that is not a bridge", () => {
    const used = Object.values(MODELS)
      .map(([use]) => String(use))
      .join();
    const BRIDGES = "constructor peekable seekable byRef onClose withSignal toNative toPush".split(
      " ",
    );
    expect(only(methods(Iter), BRIDGES).filter((name) => !used.includes(`.${name}(`))).to.eql([]);
  });
});
