import { Readable } from "node:stream";
import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync, channel, charsAsync } from "../../src/async.js";
import { bytes, chars, type CharsInput, Err, lines, None, Ok, Some } from "../../src/index.js";
import { rejection, soon, stalled } from "../support/async.js";
import { runs, sized } from "../support/length.js";
import { megabytesHeld } from "../support/memory.js";
import { Probe } from "../support/probe.js";
import { someSizes } from "../text/chunking.js";
import { errorOf, KINDS, plain, randomAccess, shown, streamed, word } from "./sides.js";

/** The whole cursor, and the sync and async ones on chunks. */
const cursors = (
  kind: string,
  input: string | Uint8Array,
  sizes = [2],
  options?: object,
): any[] => [KINDS[kind][0](input, options), ...streamed(kind, input, sizes, options)];

const textOf = (chunks: any[]) =>
  typeof chunks[0] === "string" ? chunks.join("") : Buffer.concat(chunks).toString("latin1");

/** A section's text, and the message of its Err. */
async function readAll(section: any) {
  const results: any[] = await section.collect();
  const text = textOf(results.filter((r) => r.isOk()).map((r) => r.value));
  return [text, ...results.filter((r) => r.isErr()).map((r) => r.error.message)];
}

const failureOf = (step: () => unknown) => rejection((async () => step())());

describe("a body is the same however the input is cut, and however much of it is read", () => {
  type Plan = [method: string, argument: number | string, pulls: number][];

  /** Makes each section in turn, reads it all or pulls a few times, and then takes one item. */
  async function follow(input: any, plan: Plan) {
    const log = [];
    for (const [method, argument, pulls] of plan) {
      const section = input[method](argument);
      if (pulls === Infinity) log.push(await readAll(section));
      else await section.take(pulls).collect();
      log.push(plain(await input.parseNext((c: any) => [c.location ?? c.position, c.next()])));
    }
    return [log, await readAll(input.rest())];
  }

  const text = (unit: string[], maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...unit), maxLength });
  const plans = (literal: fc.Arbitrary<string>, count: fc.Arbitrary<number>) => {
    const pulls = fc.constantFrom(0, 1, 2, Infinity, Infinity);
    const steps = fc.oneof(
      fc.tuple(fc.constant("section"), count, pulls),
      fc.tuple(fc.constant("sectionUntil"), literal, pulls),
    );
    return fc.array(steps, { maxLength: 3 }) as fc.Arbitrary<Plan>;
  };

  async function expectSame(kind: string, input: string | Uint8Array, plan: Plan, sizes: number[]) {
    const [whole, ...others] = cursors(kind, input, sizes, { maxLength: 2 });
    const expected = await follow(whole, plan);
    if (typeof input !== "string") others.push(...randomAccess(input));
    for (const cursor of others) expect(await follow(cursor, plan)).to.eql(expected);
  }

  it("in text", () => {
    const units = [..."aab\r\n😀"];
    return fc.assert(
      fc.asyncProperty(
        text(units, 20),
        plans(text([...units, "\ude00"], 3), fc.nat(6)),
        someSizes,
        (input, plan, sizes) => expectSame("chars", input, plan, sizes),
      ),
      { numRuns: runs(500) },
    );
  });

  it("in bytes, across pages", () => {
    const stretches = fc.array(fc.tuple(text([..."ab-"], 5), fc.constantFrom(1, 1, 300, 2000)), {
      maxLength: 6,
    });
    const sizes = fc.array(fc.constantFrom(1, 3, 700, 1500, 5000), { minLength: 1 });
    return fc.assert(
      fc.asyncProperty(
        stretches,
        plans(text([..."ab-"], 7), fc.nat(4000)),
        sizes,
        (parts, plan, cut) => {
          const input = Buffer.from(parts.map(([unit, count]) => unit.repeat(count)).join(""));
          return expectSame("bytes", input, plan, [...cut, 900]);
        },
      ),
    );
  });

  it("in bytes that are read at any position, across blocks", () => {
    const input = Buffer.from(Array.from({ length: 30_000 }, (_, i) => i).join("-"));
    const literals = fc.constantFrom("-6775-6776", "-12000-", "-25000-", "none");
    return fc.assert(
      fc.asyncProperty(plans(literals, fc.noBias(fc.nat(80_000))), (plan) =>
        expectSame("bytes", input, plan, [9000]),
      ),
      { numRuns: runs(30) },
    );
  });

  it("and is what stands before the literal's first place", () => {
    fc.assert(
      fc.property(
        fc.nat(600),
        text([..."ab"], 300),
        text([..."ab"], 9),
        (filler, rest, literal) => {
          const input = `${"a".repeat(filler)}${rest}${literal}`;
          const body = bytes(Buffer.from(input)).sectionUntil(literal).orThrow().collect();
          expect(Buffer.concat(body).length).to.equal(input.indexOf(literal));
        },
      ),
    );
  });
});

describe("a section", () => {
  it("counts code points, and lines go on counting through it", async () => {
    for (const input of cursors("chars", "😀\r\n😀b?")) {
      expect(await readAll(input.section(4))).to.eql(["😀\r\n😀"]);
      expect(errorOf(await input.parseNext((c: CharsInput) => c.expect("x"))).message).to.match(
        /^2:2:/,
      );
    }
  });

  it("nests, and feeds lines and chars", () => {
    const outer = bytes([Buffer.from("\x07\x04a\nb"), Buffer.from("c!?.")]);
    const inner = bytes(outer.section(outer.uint8()));
    expect(lines(inner.section(inner.uint8())).tryCollect()).to.eql(Ok(["a", "bc"]));
    expect([chars(inner.rest()).join(""), outer.next()]).to.eql(["!?", Some(0x2e)]);
  });

  it("is skipped by every kind of step", () => {
    const STEPS: ((input: CharsInput) => unknown)[] = [
      (c) => c.next().value,
      (c) => c.peek().value,
      (c) => c.read(1),
      (c) => c.nextWhile(/c/),
      (c) => c.nextWhile((char) => char === "c"),
      (c) => c.nextUntil("d"),
      (c) => c.match(/c|x/).value,
      (c) => c.eat("c") && "c",
      (c) => (c.attempt(() => None), c.position === 2 && "c"),
      (c) => c.tokens((i) => i.next()).next().value,
      (c) => c.section(1).orThrow().join(),
      (c) => (c.seekTo(2), c.read(1)),
    ];
    for (const step of STEPS) {
      for (const input of [chars("abcd"), chars([..."abcd"])]) {
        input.peek();
        input.section(2);
        expect(step(input), String(step)).to.equal("c");
      }
    }
  });

  it("gives one last Err if the input ends in it, and so does the step that skips it", async () => {
    const CASES: [string, unknown, string][] = [
      ["section", 5, "1:4: expected 2 more characters, found the end of the input"],
      ["sectionUntil", "c!", '1:4: expected "c!", found the end of the input'],
    ];
    for (const [method, argument, message] of CASES) {
      for (const input of cursors("chars", "abc")) {
        expect(await readAll(input[method](argument))).to.eql(["abc", message]);
      }
      for (const input of cursors("chars", "abc")) {
        input[method](argument);
        expect(await readAll(input.records(word))).to.eql(["", message]);
      }
    }
  });

  it("gives a failure of the source as its last item", async () => {
    for (const open of KINDS.chars) {
      for (const make of [
        (c: any) => c.section(5),
        (c: any) => c.sectionUntil("!"),
        (c: any) => c.rest(),
      ]) {
        expect(await make(open([Ok("a"), Err("lost"), Ok("b!")])).collect()).to.eql([
          Ok("a"),
          Err("lost"),
        ]);
      }
    }
  });

  it("throws, and says what to do, once the cursor has moved on or closed", async () => {
    for (const [act, what] of [
      ["next", "moved on"],
      ["close", "been closed"],
    ]) {
      for (const input of cursors("chars", "abcd")) {
        const section = input.section(3);
        await input[act]();
        const { message } = await failureOf(() => section.next());
        expect(message)
          .to.contain(`section: the cursor has ${what}`)
          .and.contain("read each section before");
      }
    }
  });

  it("but just ends if all of it had been read", async () => {
    for (const make of [(c: any) => c.section(2), (c: any) => c.sectionUntil("c")]) {
      for (const input of cursors("chars", "abcd")) {
        const section = make(input);
        expect([await section.next(), await input.next(), await section.next()]).to.eql([
          Some(Ok("ab")),
          Some("c"),
          None,
        ]);
      }
    }
  });

  it("cannot be made inside a parser, a lexer or an attempt", async () => {
    for (const make of [
      (c: any) => c.section(1),
      (c: any) => c.sectionUntil("b"),
      (c: any) => c.rest(),
    ]) {
      const runs = [
        ...cursors("chars", "ab").map((input) => () => input.parseNext(make)),
        () => chars("ab").attempt(make),
        () => chars("ab").tokens(make).next(),
      ];
      for (const run of runs) {
        expect(await failureOf(run))
          .to.be.instanceOf(TypeError)
          .and.match(/cannot be called inside a parser/);
      }
    }
  });

  it("cannot be made while a parse is pending", async () => {
    const input = charsAsync(stalled("a"));
    const parsing = input.parseNext((c) => c.read(2));
    expect(() => input.section(1)).to.throw(TypeError, "still pending; await it first");
    await input.close();
    expect((await parsing).unwrapErr()).to.include({ code: "CLOSED" });
  });

  it("rejects a bad argument, and leaves the cursor open", () => {
    const [text, data]: any[] = [chars("a"), bytes(Uint8Array.of(1))];
    expect(() => text.section(-1)).to.throw(RangeError, "section: count must be");
    expect(() => text.sectionUntil(1)).to.throw(
      TypeError,
      "sectionUntil: literal must be a string",
    );
    expect(() => data.sectionUntil(256)).to.throw(
      RangeError,
      "sectionUntil: literal must be a byte",
    );
    expect([text.next(), data.next()]).to.eql([Some("a"), Some(1)]);
  });

  it("gives a chunk as soon as it has come, and closes on a silent peer without closing it", async () => {
    const { iter, send } = channel<string>({ capacity: 9 });
    await using input = charsAsync(iter);
    void send("ab-");
    const section = input.sectionUntil("--");
    expect(await soon(section.next())).to.eql(Some(Ok("ab")));
    const pending = section.next();
    expect([await soon(section.close()), await pending]).to.eql([undefined, None]);
    void send("c--d");
    expect(await input.parseNext((c) => c.read(3))).to.eql(Ok("--d"));
  });

  it("borrows, whereas rest owns", async () => {
    for (const open of KINDS.chars) {
      const probe = new Probe(["abc", "def"]);
      const input = open(probe);
      await input.section(1).collect();
      await input.sectionUntil("c").close();
      expect(probe.closes).to.equal(0);
      expect([await input.rest().first(), probe.closes]).to.eql([Some(Ok("c")), 1]);
    }
  });

  it("gives chunks that are the caller's to keep and to change", async () => {
    const data = Buffer.from("abcdef");
    const stream = Readable.from([Buffer.from("abcd"), Buffer.from("ef")], { objectMode: false });
    for (const input of [...cursors("bytes", data), bytesAsync(stream)]) {
      const first = await input.section(3).orThrow().collect();
      for (const chunk of first) chunk.fill(0x2a);
      expect([await readAll(input.rest()), textOf(first)]).to.eql([["def"], "***"]);
    }
    expect(String(data)).to.equal("abcdef");
  });

  it("is what TOO_LONG points to on the async side", async () => {
    const parsed = await charsAsync(["abc"], { maxLength: 1 }).parseNext((c) => c.skip(3));
    expect(errorOf(parsed).message).to.contain("read a large body with section");
  });

  it("costs the same, however many before it were left unread", () => {
    const { shift } = Array.prototype;
    let moved = 0;
    const input = bytes(new Uint8Array(1001));
    for (let i = 0; i < 1000; i++) input.section(1);
    Array.prototype.shift = function () {
      moved += this.length;
      return shift.call(this);
    };
    try {
      input.uint8();
    } finally {
      Array.prototype.shift = shift;
    }
    expect([input.position, moved < 1000]).to.eql([1001, true]);
  });

  it("is never held, whether it is read or skipped", () => {
    const held = megabytesHeld(`
      const block = Buffer.alloc(50_000, "x\\n"), blocks = ${sized(400, 120)};
      for (const open of [chars, charsAsync, bytes, bytesAsync])
        for (const [method, argument] of [["section", blocks * block.length], ["sectionUntil", "end"]])
          for (const isRead of [true, false]) {
            let pulls = 0;
            const source = repeat(block, blocks).tap(() => ++pulls === blocks - 1 && sample());
            const input = open(source.chain([Buffer.from("end")]));
            const section = input[method](argument);
            if (isRead) await section.orThrow().count();
            (await input.parseNext((c) => c.expect("end"))).unwrap();
          }`);
    expect(held).to.have.length(16);
    expect(Math.max(...held)).to.be.below(3);
  });
});

describe("recordsUntil", () => {
  it("consumes its end, and leaves the cursor open after it", async () => {
    for (const end of ["]", (c: CharsInput) => c.eat("]"), (c: CharsInput) => c.nextIfEq("]")]) {
      for (const input of cursors("chars", "a b]c")) {
        expect([await shown(input.recordsUntil(end, word)), await input.next()]).to.eql([
          ["a", "b"],
          Some("c"),
        ]);
      }
    }
  });

  it("ends with an Err if the input ends first, which recover does not skip", async () => {
    for (const input of cursors("chars", "a ?b")) {
      expect(
        await shown(input.recordsUntil("]", word, { recover: (c: CharsInput) => c.next() })),
      ).to.eql([
        "a",
        '1:3: expected "]", " " or a word, found "?"',
        "b",
        '1:5: expected "]", found the end of the input',
      ]);
    }
  });

  it("works inside a parser", async () => {
    const list = (c: CharsInput) => (
      c.expect("["),
      Some(c.recordsUntil("]", word).orThrow().collect())
    );
    for (const input of cursors("chars", "[a b][][c", [1])) {
      expect(await shown(input.records(list))).to.eql([
        ["a", "b"],
        [],
        '1:10: expected "]", found the end of the input',
      ]);
    }
  });

  it("works on bytes and on tokens", async () => {
    for (const input of cursors("bytes", Uint8Array.of(7, 8, 0, 9))) {
      expect(await shown(input.recordsUntil(0, (c: any) => c.next()))).to.eql([7, 8]);
    }
    const tokens = chars("a b end c").tokens(word);
    expect(
      await shown(
        tokens.recordsUntil(
          (t) => t.nextIfEq("end"),
          (t) => t.next(),
        ),
      ),
    ).to.eql(["a", "b"]);
    expect(tokens.next()).to.eql(Some("c"));
  });

  it("names a bad end", () => {
    const input: any = chars("a");
    expect(() => input.recordsUntil(1, word)).to.throw(
      "recordsUntil: end must be a string or a function, got 1",
    );
    expect(() => input.recordsUntil(() => "]", word).next()).to.throw(
      "end's result must be a boolean or an Option",
    );
    expect(() => input.tokens(word).recordsUntil("]", word)).to.throw("end must be a function");
  });
});
