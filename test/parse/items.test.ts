import { tokenizer } from "acorn";
import { expect } from "chai";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { channel, fromAsync, tokensAsync } from "../../src/async.js";
import { chars, Err, None, Ok, range, Some, tokens, type TokensInput } from "../../src/index.js";
import { soon } from "../support/async.js";
import { runs, sized } from "../support/length.js";
import { megabytesHeld, Watched } from "../support/memory.js";
import { Probe } from "../support/probe.js";
import { call, perform, type Step } from "./programs.js";
import { errorOf, plain } from "./sides.js";

/** Cursors on `items`: over an array, a generator, and a source that makes each wait. */
function everyWay(items: unknown[], options?: object): any[] {
  async function* slowly() {
    yield* items;
  }
  return [tokens(items, options), tokens(items.values(), options), tokensAsync(slowly(), options)];
}

describe("tokens over items", () => {
  const kind = fc.constantFrom(..."ab;");
  const steps = fc.letrec<{ steps: Step[] }>((tie) => ({
    steps: fc.array(
      fc.oneof(
        { maxDepth: 2 },
        call("next next atEnd nextStart lastEnd span expectEnd"),
        call("peek peekSpan borrow", fc.nat(3)),
        call("eat eat at expect skipUntil nextIfEq", kind),
        call("at", kind, fc.constant("a name")),
        call("fail", fc.constant("no")),
        call("count push"),
        call("attempt parse nested", tie("steps"), fc.constantFrom(None, Some(1))),
      ),
      { minLength: 1, maxLength: 4 },
    ),
  })).steps;
  const results = async (cursor: any, program: Step[]) => {
    const records = cursor.records((t: any) => Some(perform(t, program)), {
      recover: (t: any) => t.next(),
    });
    return JSON.stringify((await records.take(30).collect()).map(plain));
  };
  const numRuns = runs(400);

  it("give any parser the same, whatever the source is", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(kind, { maxLength: 50, size: "max" }),
        steps,
        async (items, program) => {
          const [first, ...others] = everyWay(items);
          const expected = await results(first, program);
          for (const cursor of others) expect(await results(cursor, program)).to.equal(expected);
        },
      ),
      { numRuns },
    ));

  it("give it what a lexer does, if they have text and spanOf", () =>
    fc.assert(
      fc.asyncProperty(
        fc.string({ unit: fc.constantFrom(..."ab; \n"), maxLength: 20 }),
        steps,
        async (text, program) => {
          const found = [...text.matchAll(/\S/g)].map((match) => ({
            kind: match[0],
            at: match.index,
          }));
          const lexed = chars(text).tokens((c) =>
            c.match(/\s/).isSome() ? None : c.next().map((kind) => ({ kind, at: c.position - 1 })),
          );
          const expected = await results(lexed, program);
          for (const cursor of everyWay(found, { text, spanOf: ({ at }: any) => [at, at + 1] }))
            expect(await results(cursor, program)).to.equal(expected);
        },
      ),
      { numRuns },
    ));

  it("say which item is wrong, and take any value as one", async () => {
    for (const cursor of everyWay([undefined, Err(1), { kind: "x", n: 1 }], { name: "rows" })) {
      const parsed = await cursor.parseNext(
        (t: any) => (t.next(), t.nested("a pair", () => (t.next(), t.expect("y")))),
      );
      expect(errorOf(parsed).report()).to.match(
        /^rows: item 2: expected "y", found \{.*"?x.*\}\n2 \| \{.*\n {2}\| \^+\nin a pair that starts at item 1$/,
      );
    }
  });

  it("pull only as far as they are peeked, and close the source", () => {
    const probe = new Probe([1, 2, 3, 4]);
    const cursor = tokens(probe);
    expect([probe.pulls, cursor.peek(1), probe.pulls]).to.eql([0, Some(2), 2]);
    cursor.close();
    expect([probe.closes, cursor.next()]).to.eql([1, None]);
  });

  it("give a throw of the source as the last Err, whatever the parser catches", async () => {
    function* failing() {
      yield* "ab";
      throw "lost";
    }
    const guarded = (t: any) => {
      try {
        return Some([t.next().value, t.peek().value]);
      } catch {
        return Some("caught");
      }
    };
    for (const open of [tokens, tokensAsync] as any[])
      expect(await open(failing()).records(guarded).collect()).to.eql([
        Ok(["a", "b"]),
        Err("lost"),
      ]);
  });

  it("refuse relex and bad options, and close the source for those", async () => {
    expect(() => tokens([1]).relex()).to.throw(TypeError, "chars(text).tokens(lexer)");
    expect(() => tokens([1], { text: "a", spanOf: () => [0, 2] }).next()).to.throw(
      RangeError,
      "spanOf's result",
    );
    for (const open of [tokens, tokensAsync] as any[]) {
      const probe = new Probe([1]);
      expect(() => open(probe, { text: "a" })).to.throw(TypeError, "spanOf must be a function");
      await soon(Promise.resolve());
      expect(probe.closes).to.equal(1);
    }
  });

  it("let go of what they cannot go back to", async () => {
    const watched = new Watched();
    const cursor = tokens(range(5000).map(watched.make));
    cursor.parseNext((t) => range(4000).forEach(() => t.next()));
    expect(await watched.alive()).to.be.below(20);
    cursor.close();
  });

  it("keep memory flat", () => {
    const held = megabytesHeld(`
      const items = (n) => range(n).map((i) => (i % (n / 4) === 0 && sample(), { kind: i }));
      tokens(items(${sized(1e7, 2e6)})).parseNext((t) => { while (t.next().isSome()); });
      await tokensAsync(items(${sized(2e6, 4e5)})).records((t) => (t.peek(1), t.next())).count();`);
    expect([held.length, Math.max(...held) < 2]).to.eql([8, true]);
  });

  it("show the source line for the tokens of acorn", () => {
    const text = "let a = 1;\nlet = 2;";
    const lexed = [...tokenizer(text, { ecmaVersion: 2022 })].map((token) => ({
      ...token,
      kind: token.type.label,
    }));
    const declaration = (t: TokensInput<(typeof lexed)[0]>) =>
      Some(["name", "name", "=", "num", ";"].map((kind) => t.expect(kind)));
    const cursor = tokens(lexed, { name: "a.js", text, spanOf: ({ start, end }) => [start, end] });
    expect(errorOf(cursor.records(declaration).tryCollect()).report()).to.equal(
      'a.js:2:5: expected "name", found "="\n2 | let = 2;\n  |     ^',
    );
  });
});

describe("tokensAsync", () => {
  const pair = (t: TokensInput<string>) => Some(t.expect("(") + t.expect(")"));

  it("gives a record as soon as its last item has come, and closes a silent source", async () => {
    const live = channel<string>({ capacity: 2 });
    const records = tokensAsync(live.iter).records(pair);
    const first = records.next();
    for (const item of "()") await live.send(item);
    expect(await soon(first)).to.eql(Some(Ok("()")));
    const second = records.next();
    await records.close();
    expect([await second, await live.send("(")]).to.eql([None, false]);
  });

  it("runs a parser once if its items are ready, and few times on a long record", async () => {
    const slow = fromAsync(range(1000)).map(async (n) => n);
    for (const [source, most] of [
      [range(1000), 1],
      [slow, 80],
    ] as const) {
      let runs = 0;
      expect(await tokensAsync(source).parseNext((t: any) => (runs++, t.count()))).to.eql(Ok(1000));
      expect(runs).to.be.at.most(most);
    }
  });

  it("counts items for maxLength and position, and mixes next with parse", async () => {
    const input = tokensAsync(
      fromAsync(range(100)).map(async (n) => n),
      { maxLength: 5 },
    );
    await input.parseNext((t) => (t.next(), t.peek(2)));
    expect([input.position, await input.next(), await input.parseNext((t) => t.next())]).to.eql([
      1,
      Some(1),
      Ok(Some(2)),
    ]);
    expect(errorOf(await input.parseNext((t) => t.peek(9))).code).to.equal("TOO_LONG");
    await input.close();
    expect(String(await input.parseNext((t) => t.next()))).to.contain("closed");
  });

  it("reads the events of saxes from a stream", async () => {
    type Event = { kind: "open" | "text" | "close"; text: string };
    const [sax, events] = [new SaxesParser(), [] as Event[]];
    sax.on("opentag", ({ name }) => events.push({ kind: "open", text: name }));
    sax.on("text", (text) => events.push({ kind: "text", text }));
    sax.on("closetag", ({ name }) => events.push({ kind: "close", text: name }));
    const source = fromAsync([..."<all><a>x<b/></a><c>y</c></all>"]).flatMap(
      async (chunk) => (sax.write(chunk), events.splice(0)),
    );
    function element(t: TokensInput<Event>): unknown[] {
      const all: unknown[] = [t.expect("open").text];
      while (!t.eat("close")) all.push(t.at("text") ? t.expect("text").text : element(t));
      return all;
    }
    await using input = tokensAsync(source);
    await input.next();
    const children = input.recordsUntil(
      (t) => t.eat("close"),
      (t) => Some(element(t)),
    );
    expect(await children.tryCollect()).to.eql(
      Ok([
        ["a", "x", ["b"]],
        ["c", "y"],
      ]),
    );
  });
});
