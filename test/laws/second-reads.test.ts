import { expect } from "chai";
import {
  channel,
  charsAsync,
  fromAsync,
  linesAsync,
  retryCall,
  tokensAsync,
} from "../../src/async.js";
import {
  bytes,
  chars,
  CountIter,
  exhausted,
  from,
  Iter,
  lines,
  None,
  of,
  Ok,
  range,
  Some,
  TakeIter,
  tokens,
} from "../../src/index.js";
import * as syncLib from "../../src/index.js";
import { rejection, tick } from "../support/async.js";
import { Probe, thrownBy } from "../support/probe.js";
import { asyncSide } from "../support/sides.js";

// Law 3 in the programs that people write.

const EARLY = /closed before its end.*byRef\(\)/;

describe("reading an iterator that is gone", () => {
  it("throws after destructuring", () => {
    const rows = of("id", "1");
    const [_header] = rows;
    expect(() => [...rows]).to.throw(TypeError, EARLY);
  });

  it("throws for a second take over one source", () => {
    const source = new CountIter();
    const [first, second] = [new TakeIter(source, 2), new TakeIter(source, 2)];
    first.collect();
    expect(() => second.collect()).to.throw(TypeError, EARLY);
  });

  it("throws in the loop whose body has taken from its own iterator", () => {
    for (const make of [() => range(6), () => of(1, 2, 3, 4).map(Number)]) {
      const [looped, consumed] = [make(), make()];
      const group = () => {
        for (const _ of looped) looped.take(2).collect();
      };
      expect(group).to.throw(TypeError, EARLY);
      expect(() => consumed.forEach(() => consumed.take(2).collect())).to.throw(TypeError, EARLY);
    }
  });

  it("throws for an adapter that outlives a using", () => {
    function escape() {
      using numbers = of(1).map(Number);
      return numbers.map(String);
    }
    expect(() => escape().collect()).to.throw(TypeError, "using block");
  });

  it("rejects a consumer that an await using has not waited for", async () => {
    async function count() {
      await using slow = fromAsync([1]).map(() => tick());
      const counting = slow.count();
      return { refusal: rejection(counting) };
    }
    expect((await (await count()).refusal).message).to.contain("with an await");
  });

  it("throws for a chain that a longer chain has read", () => {
    const inner = of(1).chain([2]);
    inner.chain([3]).collect();
    expect(() => inner.collect()).to.throw(TypeError, "read to its end");
  });

  it("ends retryCall at once, with the first failure as the cause", async () => {
    const failing = of("{").map((text) => JSON.parse(text));
    let calls = 0;
    const error = await rejection(retryCall(() => (calls++, failing.collect()), { attempts: 5 }));
    expect([calls, error.name, error.cause.name]).to.eql([2, "TypeError", "SyntaxError"]);
  });

  it("throws for each second reader of a parser's cursor", async () => {
    const next = (input: any) => input.next();
    for (const make of [chars, charsAsync] as any[]) {
      const input = make("ab");
      await input.records(next).collect();
      for (const [method, ...args] of [
        ["records", next],
        ["locatedRecords", next],
        ["recordsUntil", ".", next],
        ["rest"],
        ["section", 1],
        ["sectionUntil", "."],
      ] as any)
        expect(() => input[method](...args), method).to.throw(TypeError, "read to its end");
    }
  });

  for (const [side, adopt] of Object.entries<any>({ sync: from, async: fromAsync })) {
    it(`throws for a memo that was closed early, past what it holds, ${side}`, async () => {
      const memo = adopt([1, 2, 3]).memoize();
      await memo.iter().first();
      await memo.close();
      expect(await memo.iter().first()).to.eql(Some(1));
      const error = await rejection((async () => memo.iter().collect())());
      expect(error.message).to.contain("holds only a part of the items");
    });
  }
});

describe("what can be read again", () => {
  it("exhausted", () => {
    const none = exhausted();
    expect([none.first(), none.collect(), none.take(1).collect()]).to.eql([None, [], []]);
  });

  it("a channel that has ended, by a worker that starts late", async () => {
    const { iter, send, end } = channel<number>({ capacity: 1 });
    await send(1);
    end();
    expect([await iter.first(), await iter.count()]).to.eql([Some(1), 0]);
  });

  it("the iterator of toNative, which stays done", async () => {
    for (const iter of [of(1, 2), of(1, 2).map(Number), fromAsync([1, 2])]) {
      const native = iter.toNative();
      await native.return();
      expect([(await native.next()).done, (await native.next()).done]).to.eql([true, true]);
    }
  });
});

describe("a parser's cursor that is gone", () => {
  const STEPS: [() => any, ((input: any) => unknown)[], (input: any) => unknown][] = [
    [
      () => chars("ab"),
      [(c) => c.eat("a"), (c) => c.match(/a*/).isSome(), (c) => !c.atEnd, (c) => c.nextWhile(/a/)],
      (c) => c.read(1),
    ],
    [
      () => chars(["a", "b"]),
      [(c) => c.at("a"), (c) => c.eat(/ab/), (c) => c.nextUntil("b")],
      (c) => c.expect("a"),
    ],
    [() => bytes(Uint8Array.of(1, 2)), [(b) => b.eat(1), (b) => !b.atEnd], (b) => b.uint16()],
    [() => tokens([1, 2]), [(t) => t.eat(1), (t) => !t.atEnd], (t) => t.expect(1)],
    [() => chars("ab").tokens((c) => c.next()), [(t) => t.at("a")], (t) => t.expect("a")],
  ];

  it("after close(), sees the end, and fails a demand with the code CLOSED", () => {
    for (const [make, questions, demand] of STEPS) {
      const input = make();
      input.close();
      expect(questions.filter((ask) => ask(input))).to.eql([]);
      expect(thrownBy(() => demand(input)).code).to.equal("CLOSED");
    }
  });

  it("after a consumer has stopped early, throws at every step", () => {
    for (const [make, questions, demand] of STEPS) {
      const input = make();
      input.first();
      for (const step of [...questions, demand, () => input.parseNext(demand)])
        expect(() => step(input)).to.throw(TypeError, EARLY);
    }
  });

  it("still has its position, and makes errors", () => {
    const input = chars("a\nb");
    input.nth(1);
    expect([input.position, input.error("odd", 0, 1).message]).to.eql([2, "1:1: odd"]);
  });

  it("rejects a parse on the async side", async () => {
    const input = charsAsync("ab");
    await input.first();
    expect((await rejection(input.parseNext(() => 1))).message).to.match(EARLY);
  });
});

describe("a source that is closed in the middle of an item", () => {
  const word = (input: any) => (input.eat(" ") ? None : input.match(/\w+/));
  const READERS: Record<string, (lib: any, source: any) => any> = {
    lines: (lib, source) => lib.lines(source, { separator: " " }).orThrow(),
    words: (lib, source) => lib.words(source.map(String)).orThrow(),
    records: (lib, source) => lib.chars(source).records(word).orThrow(),
    locatedRecords: (lib, source) =>
      lib
        .chars(source)
        .locatedRecords(word)
        .map((item: any) => item.raw),
    jsonEntries: (lib, source) =>
      lib
        .jsonEntries(source, { at: [[]], sequence: true })
        .orThrow()
        .map((entry: any) => `${entry.value}`),
  };

  for (const [side, lib] of Object.entries({ sync: syncLib, async: asyncSide })) {
    for (const [name, read] of Object.entries(READERS)) {
      it(`does not have that part given out: ${name}, ${side}`, async () => {
        const source = lib.from(["12 3", "4 56"]);
        const items = read(lib, source).tap(() => void source.close());
        expect(await items.collect()).to.eql(["12"]);
      });
    }
  }

  it("nor by a lexer", () => {
    const source = from(["12 3", "4 56"]);
    expect(
      chars(source)
        .tokens(word)
        .tap(() => source.close())
        .collect(),
    ).to.eql(["12"]);
  });

  it("nor as a record of items", async () => {
    const source = fromAsync([1, 1, 2, 2, 2]);
    const run = (input: any) => {
      const first = input.next().unwrap();
      while (input.eat(first));
      return Some(first);
    };
    const runs = tokensAsync(source)
      .records(run)
      .tap(() => source.close());
    expect(await runs.collect()).to.eql([Ok(1)]);
  });

  it("fails a parse with the code CLOSED", async () => {
    const { iter, send } = channel<string>();
    await using input = charsAsync(iter);
    const parsed = input.parseNext((c) => c.nextWhile(/\d/));
    await send("12");
    await iter.close();
    expect((await parsed).unwrapErr()).to.include({ code: "CLOSED" });
  });

  it("nor after an abort from a callback upstream", async () => {
    const stop = new AbortController();
    const chunks = fromAsync(["ab", "c", "\n"]).tap((chunk) => chunk === "c" && stop.abort("stop"));
    expect(await rejection(linesAsync(chunks).withSignal(stop.signal).first())).to.equal("stop");
  });

  it("but a subclass that closes itself at its end has given all", async () => {
    const probe = new Probe(["a\nb"]);
    class Own extends Iter<string> {
      next() {
        const step = probe.next();
        if (step.isNone()) this.close();
        return step;
      }
    }
    expect(lines(new Own()).tryCollect()).to.eql(Ok(["a", "b"]));
  });
});

describe("an iterator that serves as a native one", () => {
  it("is closed by a break", async () => {
    const [sync, async] = [new Probe([1, 2]), new Probe([1, 2])];
    for (const _ of { [Symbol.iterator]: () => from(sync) }) break;
    for await (const _ of { [Symbol.asyncIterator]: () => fromAsync(async) }) break;
    expect([sync.closes, async.closes]).to.eql([1, 1]);
  });

  it("is closed by a throw into a generator that delegates to it", () => {
    const probe = new Probe([1, 2]);
    const delegating = (function* () {
      yield* { [Symbol.iterator]: () => from(probe) };
    })();
    delegating.next();
    expect([thrownBy(() => delegating.throw("stop")), probe.closes]).to.eql(["stop", 1]);
  });
});
