import { getEventListeners } from "node:events";
import { expect } from "chai";
import fc from "fast-check";
import { fromAsync, retry, retryCall, type RetryOptions } from "../../../src/async.js";
import { Err, Ok } from "../../../src/index.js";
import { rejection } from "../../support/async.js";
import { megabytesHeld } from "../../support/memory.js";
import { onFakeClock, sleep } from "../../support/clock.js";

type Call = (context: { attempt: number; signal: AbortSignal }) => unknown;

const BOTH: Record<string, (fn: Call, options: RetryOptions) => Promise<unknown>> = {
  retryCall,
  retry: async (fn, options) =>
    (await retry(async (context) => [await fn(context)], { resumes: true, ...options }).first())
      .value,
};

for (const [name, retrying] of Object.entries(BOTH)) {
  describe(`the delays of ${name}`, () => {
    /** Each failure is the delay that it asks for. */
    const failures = fc.array(
      fc.constantFrom<unknown>(undefined, null, NaN, -20, 0, 70, Infinity, "fatal"),
      { maxLength: 5 },
    );

    it("are those of the model, and so is its giving up", () =>
      fc.assert(
        fc.asyncProperty(failures, fc.integer({ min: 1, max: 6 }), (errors, attempts) =>
          onFakeClock(async (clock) => {
            const times: number[] = [];
            const outcome = await retrying(
              ({ attempt }) => {
                times.push(clock.now);
                if (attempt <= errors.length) throw errors[attempt - 1];
                return "done";
              },
              {
                attempts,
                delayMs: (n) => 10 * n,
                delayAfter: (error) => error as number,
                when: (error) => error !== "fatal",
              },
            ).then((value) => Ok(value), Err);

            const last = errors.findIndex(
              (error, n) => n + 1 === attempts || error === "fatal" || error === Infinity,
            );
            const pauses = errors
              .slice(0, last < 0 ? undefined : last)
              .map((error, n) =>
                error === 70 ? 70 : error === 0 || error === -20 ? 0 : 10 * (n + 1),
              );
            expect(outcome).to.eql(last < 0 ? Ok("done") : Err(errors[last]));
            expect(times.slice(1).map((time, n) => time - times[n])).to.eql(pauses);
          }),
        ),
      ));
  });
}

describe("retry", () => {
  async function* generator() {
    yield 1;
    throw "boom";
  }
  function* syncGenerator() {
    yield 1;
    throw "boom";
  }
  const SPENT: Record<string, () => () => any> = {
    "an async generator":
      (rows = generator()) =>
      () =>
        rows,
    "a generator":
      (rows = syncGenerator()) =>
      () =>
        rows,
    "a generator under stages":
      (rows = generator()) =>
      () =>
        fromAsync(rows)
          .map((n) => n)
          .timeout(1000),
    "an AsyncIter":
      (rows = fromAsync(generator())) =>
      async () =>
        rows,
    "a lender":
      (rows = fromAsync(generator())) =>
      () =>
        rows.byRef(),
  };
  for (const [name, makeOpen] of Object.entries(SPENT)) {
    it(`throws the error of ${name} that is given again`, async () => {
      expect(await retry(makeOpen(), { resumes: true, attempts: 3 }).caught().collect()).to.eql([
        Ok(1),
        Err("boom"),
      ]);
    });
  }

  it("takes a new source that is empty for the end", async () => {
    const iter = retry(({ attempt }) => (attempt === 1 ? generator() : []), {
      resumes: true,
      attempts: 2,
    });
    expect(await iter.collect()).to.eql([1]);
  });

  for (const [result, calls] of [
    [{ id: 1 }, 1],
    ["text", 1],
    [0, 1],
    [undefined, 3],
    [null, 3],
  ] as const) {
    it(`calls open ${calls} times if it gives ${JSON.stringify(result)}`, async () => {
      let posts = 0;
      const error = await rejection(
        retry(async () => (posts++, result as any), { resumes: true, attempts: 3 }).collect(),
      );
      expect([posts, error.name, error.message.includes("retryCall")]).to.eql([
        calls,
        "TypeError",
        calls === 1,
      ]);
    });
  }
});

describe("retry of a source that does not resume", () => {
  it("tries again only before the first item", async () => {
    function* download(attempt: number) {
      if (attempt > 1) yield* [1, 2];
      throw attempt;
    }
    const items = retry(({ attempt }) => download(attempt), { attempts: 9, resumes: false });
    expect(await items.caught().join()).to.equal("Ok(1),Ok(2),Err(2)");
  });
});

describe("retryCall", () => {
  it("keeps nothing for each call on a signal that lasts, and still passes its abort on", () => {
    const [held] = megabytesHeld(`
      const controller = new AbortController();
      const call = () => retryCall(({ signal }) => signal, { attempts: 1, signal: controller.signal });
      const first = await call();
      for (let i = 0; i < 60_000; i++) await call();
      for (let i = 0; i < 5; i++) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
      sample();
      controller.abort();
      if (!first.aborted) throw new Error("the abort was lost");`);
    expect(held).to.be.below(3);
  }).timeout(30_000);

  it("aborts the signal of an attempt that has failed, but not of the one that succeeds", async () => {
    const controller = new AbortController();
    const signals: AbortSignal[] = [];
    await retryCall(({ signal }) => signals.push(signal) > 1 || Promise.reject(0), {
      attempts: 2,
      signal: controller.signal,
    });
    expect(signals.map(({ aborted }) => aborted)).to.eql([true, false]);
    expect(getEventListeners(controller.signal, "abort")).to.eql([]);
    controller.abort();
    expect(signals[1].aborted).to.equal(true);
  });

  const WAITS: Record<string, [Call, Partial<RetryOptions>]> = {
    "a call that ignores its signal": [() => sleep(Infinity), {}],
    "the delay": [() => Promise.reject(0), { delayMs: 1000 }],
    when: [() => Promise.reject(0), { when: () => sleep(Infinity).then(() => true) }],
  };
  for (const [name, [fn, options]] of Object.entries(WAITS)) {
    it(`rejects at once at an abort during ${name}, and leaves no timer`, () =>
      onFakeClock(async (clock) => {
        const controller = new AbortController();
        setTimeout(() => controller.abort("enough"), 10);
        const error = await rejection(
          retryCall(fn, { attempts: 9, signal: controller.signal, ...options }),
        );
        expect([error, clock.now, clock.countTimers()]).to.eql(["enough", 10, 0]);
      }));
  }

  it("calls nothing if the signal is aborted already", async () => {
    let calls = 0;
    const error = await rejection(
      retryCall(() => calls++, { attempts: 2, signal: AbortSignal.abort("no") }),
    );
    expect([error, calls]).to.eql(["no", 0]);
  });

  for (const [name, args] of Object.entries<any[]>({
    fn: [1, { attempts: 1 }],
    options: [String],
    attempts: [String, { attempts: 0 }],
    signal: [String, { attempts: 1, signal: 1 }],
  })) {
    it(`rejects a bad ${name}`, async () => {
      expect(String(await rejection(retryCall(args[0], args[1])))).to.include(
        `retryCall: ${name} must be`,
      );
    });
  }
});
