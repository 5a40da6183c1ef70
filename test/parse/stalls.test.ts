import FakeTimers, { type Clock } from "@sinonjs/fake-timers";
import { expect } from "chai";
import { bytesAsync, channel, charsAsync } from "../../src/async.js";
import { chars, type CharsInput, type CharsIter, fromFn, Ok, Some } from "../../src/index.js";
import { soon, stalled } from "../support/async.js";
import { onFakeClock, sleep } from "../support/clock.js";
import { Probe } from "../support/probe.js";
import { errorOf, KINDS, word } from "./sides.js";

function open(...chunks: string[]) {
  const made = channel<string>({ capacity: Infinity });
  for (const chunk of chunks) void made.send(chunk);
  return made;
}

function line(input: CharsInput) {
  const text = input.nextUntil("\n");
  input.expect("\n");
  return Some(text.length);
}

/** Reads a line with steps that cannot say what they are waiting for. */
function slowLine(input: CharsInput) {
  const start = input.position;
  while (input.next().value !== "\n");
  return Some(input.position - start - 1);
}

describe("a stalled run has no effect", () => {
  const CONSUMERS: Record<string, [consume: (input: any) => unknown, result: unknown]> = {
    collect: [(c) => c.tokens(word).collect(), ["aa", "bb"]],
    findLast: [(c) => c.findLast((char: string) => char === "b"), Some("b")],
    "for…of": [(c) => [...c].join(""), "aa bb"],
    records: [(c) => c.records(word).collect(), [Ok("aa"), Ok("bb")]],
    caught: [(c) => c.caught().oks().count(), 5],
  };
  for (const [name, [consume, result]] of Object.entries(CONSUMERS)) {
    it(`although it passes through ${name}`, async () => {
      for (const input of ["aa bb", [..."aa bb"]]) {
        for (const make of KINDS.chars) {
          expect(
            await make(input)
              .records((c: CharsInput) => Some(consume(c)))
              .collect(),
          ).to.eql([Ok(result)]);
        }
      }
    });
  }

  it("but a run that is complete and closes the cursor closes the source", async () => {
    const probe = new Probe(["ab", "cd"]);
    expect([
      await charsAsync(probe).parseNext((c) => [c.next(), c.close()][0]),
      probe.closes,
    ]).to.eql([Ok(Some("a")), 1]);
  });

  it("so the first stall decides what is waited for", async () => {
    const { iter, send } = open("PI");
    await using input = charsAsync(iter);
    const parsed = input.parseNext((c) => {
      try {
        return c.expect("PING");
      } catch {
        return c.nextUntil("\n");
      }
    });
    expect(await soon(parsed)).to.equal("pending");
    void send("NG");
    expect(await soon(parsed)).to.eql(Ok("PING"));
  });

  it("except that the async cursor can still be closed from inside it", async () => {
    const input = charsAsync(stalled("a"));
    const parsed = input.parseNext((c) => {
      try {
        return c.read(2);
      } catch {
        return void input.close();
      }
    });
    expect(errorOf(await parsed).message).to.contain("the cursor is closed");
  });
});

describe("everyday input needs no clock", () => {
  for (const record of [line, slowLine]) {
    it(`${record.name} sets no timer, so it runs under fake ones`, async () => {
      const packets = Array(6).fill("x".repeat(1400));
      for (const chunks of [
        ["x".repeat(3000), "y\n"],
        [...packets, "y\n"],
        [..."x".repeat(900), "\n"],
      ]) {
        await using records = charsAsync(stalled(...chunks)).records(record);
        expect(await soon(records.next())).to.eql(Some(Ok(chunks.join("").length - 1)));
      }
    });

    it(`${record.name} leaves no read pending, so a timeout does not count a pause of the reader`, () =>
      onFakeClock(async () => {
        const { iter, send } = open("x".repeat(3000), "y\n");
        await using records = charsAsync(iter.timeout(20)).records(record);
        expect(await records.next()).to.eql(Some(Ok(3001)));
        await sleep(50);
        void send("z\n");
        expect(await records.next()).to.eql(Some(Ok(1)));
      }));
  }
});

describe("a long record that trickles in", () => {
  const trickle = (record: (input: CharsInput, clock: Clock) => unknown, packets: number) =>
    onFakeClock(async (clock) => {
      const { iter, send } = open();
      await using input = charsAsync(iter);
      const parsed = input.parseNext((c) => record(c, clock));
      for (let i = 0; i < packets; i++) await send("x".repeat(1400)).then(() => sleep(2));
      void send("\n");
      return await parsed;
    });

  for (const [name, step] of Object.entries<(input: CharsInput) => string>({
    nextUntil: (c) => c.nextUntil("\n"),
    nextWhile: (c) => c.nextWhile(/x/),
    "a regex that is one run": (c) => c.expect(/x+/),
  })) {
    it(`is not run again while ${name} cannot finish`, async () => {
      let runs = 0;
      expect(await trickle((c) => (runs++, step(c).length), 30)).to.eql(Ok(42_000));
      expect(runs).to.be.at.most(3);
    });
  }

  it("rests after each repeat for four times as long as that took", async () => {
    const runs: [start: number, end: number, position: number][] = [];
    const parsed = await trickle((input, clock) => {
      const start = clock.now;
      try {
        clock.tick(3);
        return slowLine(input);
      } finally {
        runs.push([start, clock.now, input.position]);
      }
    }, 60);
    expect(parsed).to.eql(Ok(Some(84_000)));
    // The first ten are free, and so is one whose input has tripled.
    const late = runs.slice(10).map((run, i) => [runs[9 + i], run]);
    const rested = late.filter(([before, after]) => after[2] < 3 * before[2]);
    expect(rested).to.have.length.above(0);
    for (const [[start, end], [next]] of rested)
      expect(next - end).to.be.at.least(4 * (end - start));
  });
});

describe("a refill", () => {
  it("cannot be entered from the source, and says so", () => {
    const input: CharsIter = chars(fromFn(() => input.peek().map(() => "a")));
    expect(() => input.next()).to.throw(TypeError, "cannot be read from inside its own source");
  });

  it("ends quietly if the source closes the cursor", () => {
    const input: CharsIter = chars(fromFn(() => (input.close(), Some("a"))));
    expect([input.nextUntil("x"), input.atEnd]).to.eql(["", true]);
  });
});

describe("a long reply that is sent at once", () => {
  it("is read under three times, and is given after the shortest pause", async () => {
    const clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    try {
      async function* socket() {
        for (let i = 0; i < 25; i++) yield new Uint8Array(2 ** 16);
        await new Promise(() => {});
      }
      let blocksRead = 0;
      let isDone = false;
      void bytesAsync(socket())
        .parseNext((input) => {
          clock.tick(100);
          for (let i = 0; i < 25 * 64; i++, blocksRead++) input.skip(1024);
        })
        .then(() => (isDone = true));
      await clock.tickAsync(0);
      await clock.tickAsync(2);
      expect(isDone).to.equal(true);
      expect(blocksRead).to.be.below(3 * 25 * 64);
    } finally {
      clock.uninstall();
    }
  });
});
