import { expect } from "chai";
import fc from "fast-check";
import { AsyncIter, fromAsync } from "../../src/async.js";
import { from, Iter } from "../../src/index.js";
import { EMPTY, inputs } from "../sync/adapters/input.js";
import { SHARED } from "../sync/adapters/models.js";
import { Probe } from "../support/probe.js";

/** `iter`, with every callback given to it, or to what it returns, made async. */
function withAsyncCallbacks(iter: any): any {
  if (!(iter instanceof AsyncIter)) return iter;
  const delay = (arg: any) =>
    typeof arg === "function" ? async (...args: unknown[]) => arg(...args) : arg;
  return new Proxy({ iter } as any, {
    get: (_, name) =>
      name === "unwrapped"
        ? iter
        : (...args: unknown[]) =>
            withAsyncCallbacks((iter as any)[name](...(name === "pipe" ? args : args.map(delay)))),
  });
}

describe("each async operation gives what its sync twin gives", () => {
  for (const [name, [use]] of Object.entries(SHARED)) {
    it(name, () =>
      fc.assert(
        fc.asyncProperty(
          inputs,
          fc.boolean(),
          fc.boolean(),
          async (input, slowSource, slowCallbacks) => {
            const probe = new Probe(input.xs);
            const iter = fromAsync(
              slowSource
                ? { next: async () => probe.next(), close: () => probe.close() }
                : from(probe),
            );
            const used = use(slowCallbacks ? withAsyncCallbacks(iter) : iter, input);
            const result = used.unwrapped ?? used;
            const twin = use(from(input.xs), input);
            expect(await (result instanceof AsyncIter ? result.collect() : result)).to.eql(
              twin instanceof Iter ? twin.collect() : twin,
            );
            expect(probe).to.include({ closes: 1, latePulls: 0 });
          },
        ),
        { numRuns: 100, examples: [[EMPTY, true, true]] },
      ),
    );
  }
});
