import { expect } from "chai";
import fc from "fast-check";
import {
  type AsyncIter,
  chainAsync,
  charsAsync,
  fromAsync,
  merge,
  retry,
} from "../../../src/async.js";
import { None, Some } from "../../../src/index.js";
import { onFakeClock, outcomeOf, sleep } from "../../support/clock.js";

interface Script {
  /** How long each item takes, and then the end. */
  gaps: number[];
  fails: boolean;
  cleanupMs: number;
}

function scripted({ gaps, fails, cleanupMs }: Script, log: string[] = []) {
  let index = 0;
  return fromAsync<number>({
    async next() {
      await sleep(gaps[index]);
      if (++index < gaps.length) return Some(index);
      if (fails) throw "403";
      return None;
    },
    close: () => (log.push("closing"), sleep(cleanupMs)),
  });
}

type Wrap = (iter: AsyncIter<number>) => AsyncIter<number>;

/** Stages that know of the end of their source as soon as it comes. */
const DIRECT: Record<string, Wrap> = {
  nothing: (iter) => iter,
  map: (iter) => iter.map(async (n) => n),
  prefetch: (iter) => iter.prefetch(2),
  mapConcurrent: (iter) => iter.mapConcurrent((n) => n, { concurrency: 2 }),
  timeout: (iter) => iter.timeout(5000),
};
/** Stages that go on only after the cleanup of their source. */
const WAITING: Record<string, Wrap> = {
  flatMap: (iter) => fromAsync([0]).flatMap(() => iter),
  chain: (iter) => chainAsync([], iter),
  chunks: (iter) => iter.chunks(1).flatten(),
  peekable: (iter) => iter.peekable(),
  merge: (iter) => merge(iter, []),
  parser: (iter) =>
    charsAsync(iter.map(String))
      .records((c) => c.next().map(Number))
      .orThrow(),
};
const BETWEEN = { ...DIRECT, ...WAITING };

const LIMIT = 20;
const scripts = fc.record({
  gaps: fc.array(fc.constantFrom(0, 3, 15, 1000), { minLength: 1, maxLength: 4 }),
  fails: fc.boolean(),
  cleanupMs: fc.constantFrom(0, 10, 60, Infinity),
});
const stages = (table: object) =>
  fc.array(fc.constantFrom(...Object.keys(table)), { maxLength: 2 });
const through = (names: string[], iter: AsyncIter<number>) =>
  names.reduce((each, name) => BETWEEN[name](each), iter);

const total = (gaps: number[]) => gaps.reduce((sum, gap) => sum + gap, 0);
const ownOutcome = ({ gaps, fails }: Script) =>
  fails ? "403" : gaps.slice(1).map((_, n) => n + 1);

describe("an outcome is settled when the source ends or fails", () => {
  it("under a timeout, however long the cleanup takes", () =>
    fc.assert(
      fc.asyncProperty(
        scripts,
        stages(WAITING),
        stages(DIRECT),
        stages(BETWEEN),
        (script, a, b, after) =>
          onFakeClock(async (clock) => {
            const log: string[] = [];
            const before = [...a, ...b.filter((name) => name !== "timeout")];
            const iter = through(after, through(before, scripted(script, log)).timeout(LIMIT));
            const slow = script.gaps.indexOf(1000);
            expect(await outcomeOf(iter)).to.eql(slow < 0 ? ownOutcome(script) : "TimeoutError");
            const settledAt =
              slow < 0 ? total(script.gaps) : total(script.gaps.slice(0, slow)) + 50;
            expect(clock.now).to.be.at.most(settledAt + LIMIT + 10);
            expect(log).to.eql(["closing"]);
          }),
      ),
    ));

  it("under a signal that is aborted during the cleanup", () =>
    fc.assert(
      fc.asyncProperty(scripts, stages(BETWEEN), stages(BETWEEN), (script, before, after) =>
        onFakeClock(async (clock) => {
          fc.pre(script.cleanupMs > 10);
          // A stage that waits has not ended yet, and a parser makes an item of a failure.
          fc.pre(before.every((name) => name in DIRECT || (script.fails && name !== "parser")));
          const controller = new AbortController();
          const abortAt = total(script.gaps) + 10;
          setTimeout(() => controller.abort("aborted"), abortAt);
          const iter = through(
            after,
            through(before, scripted(script)).withSignal(controller.signal),
          );
          expect(await outcomeOf(iter)).to.eql(ownOutcome(script));
          expect(clock.now).to.be.at.most(abortAt + 50 + 10);
        }),
      ),
    ));

  it("under a retry, which repeats neither a success nor a permanent failure", () =>
    fc.assert(
      fc.asyncProperty(scripts, stages(WAITING), (script, before) =>
        onFakeClock(async () => {
          fc.pre(!script.gaps.includes(1000));
          let opens = 0;
          const open = () => (opens++, through(before, scripted(script)).timeout(LIMIT));
          const iter = retry(open, {
            resumes: true,
            attempts: 3,
            when: (error) => error !== "403",
          });
          expect([await outcomeOf(iter), opens]).to.eql([ownOutcome(script), 1]);
        }),
      ),
    ));

  it("and close() still waits for the cleanup", () =>
    onFakeClock(async (clock) => {
      const iter = fromAsync([1, 2])
        .onClose(() => sleep(60))
        .timeout(20);
      expect([await iter.collect(), clock.now]).to.eql([[1, 2], 20]);
      await iter.close();
      expect(clock.now).to.equal(60);
    }));

  const failingAfter = (ms: number) =>
    fromAsync([1]).onClose(() => sleep(ms).then(() => Promise.reject("no flush")));

  it("except by a cleanup that fails in time, after a clean end", () =>
    onFakeClock(
      async () => void expect(await outcomeOf(failingAfter(10).timeout(20))).to.equal("no flush"),
    ));

  it("and one that fails too late goes to the console", async () => {
    const { error } = console;
    const logged: unknown[] = [];
    console.error = (_message, failure) => logged.push(failure);
    try {
      expect(await onFakeClock(() => outcomeOf(failingAfter(30).timeout(20)))).to.eql([1]);
    } finally {
      console.error = error;
    }
    expect(logged).to.eql(["no flush"]);
  });

  it("but a timeout does not limit a cleanup downstream of it", () =>
    onFakeClock(async (clock) => {
      await fromAsync([1])
        .onClose(() => sleep(5))
        .timeout(20)
        .onClose(() => sleep(100))
        .collect();
      expect(clock.now).to.equal(105);
    }));

  it("and empty sources without end still time out", () =>
    onFakeClock(async () => {
      const empty = () => fromAsync([]).onClose(() => sleep(7));
      const iter = fromAsync({ next: () => Some(0) })
        .flatMap(empty)
        .timeout(20);
      expect(await outcomeOf(iter)).to.equal("TimeoutError");
    }));

  for (const [name, wrap] of Object.entries<(iter: AsyncIter<number>) => AsyncIter<unknown>>({
    caught: (iter) => iter.caught(),
    retry: (iter) => retry(() => iter, { resumes: true, attempts: 2 }),
  })) {
    it(`but an abort does not bring out an error that ${name} was to get`, () =>
      onFakeClock(async () => {
        const controller = new AbortController();
        setTimeout(() => controller.abort("aborted"), 10);
        const failing = scripted({ gaps: [0], fails: true, cleanupMs: 30 });
        expect(await outcomeOf(wrap(failing).withSignal(controller.signal))).to.equal("aborted");
      }));
  }
});
