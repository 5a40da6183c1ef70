import { expect } from "chai";
import { channel, charsAsync } from "../../src/async.js";
import { bytes, chars, None, Ok, Some } from "../../src/index.js";
import { soon } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { errorOf, everyWay, randomAccess, shown, word as lexWord } from "./sides.js";

const ADVICE = "use read or nextWhile, or call it on byRef()";
const word = (c: any) => c.takeWhile((x: string) => x !== " ").join("");
const everyBytes = (...all: number[]) => [
  ...everyWay("bytes", Uint8Array.from(all)),
  ...randomAccess(Uint8Array.from(all), 1, { blockSize: 1 }),
];

/** Ways to take two items and close the cursor. */
const CONSUMERS: Record<string, (c: any) => unknown> = {
  take: (c) => c.take(2).collect(),
  find: (c) => c.find((_: unknown, i: number) => i === 1),
  destructuring: ([a, b]) => [a, b],
  break(c) {
    let count = 0;
    for (const item of c) if (++count === 2) return item;
  },
  "an inner records that stops at an Err": (c) =>
    c.records((d: any) => (d.next(), d.next(), d.fail("no"))).count(),
};

describe("a parser that reads on after a consumer has dropped input", () => {
  for (const [name, consume] of Object.entries(CONSUMERS)) {
    const cursors = (text: string) => [
      ...everyWay("chars", text),
      ...everyBytes(...Buffer.from(text)),
      chars(text).tokens((c) => c.next()),
    ];

    it(`gets its record and then an Err, after ${name}`, async () => {
      for (const cursor of cursors("abcd")) {
        const results = await cursor
          .records((c: any) => Some(consume(c)), { recover: (c: any) => c.next() })
          .collect();
        expect([results.length, results[0].isOk()]).to.eql([2, true]);
        expect(errorOf(results[1]).message).to.contain(ADVICE);
      }
    });

    it(`is not told if ${name} has left nothing, or if it reads no further`, async () => {
      for (const cursor of cursors("ab"))
        expect(
          await cursor
            .records((c: any) => Some(consume(c)))
            .map((r: any) => r.isOk())
            .collect(),
        ).to.eql([true]);
      for (const cursor of cursors("abcd")) {
        expect((await cursor.parse(consume)).isOk()).to.equal(true);
        expect(await cursor.next()).to.eql(None);
      }
    });
  }

  for (const [name, step] of Object.entries<(c: any) => unknown>({
    expectEnd: (c) => c.expectEnd(),
    atEnd: (c) => c.atEnd,
    next: (c) => c.next(),
    eat: (c) => c.eat("j"),
    match: (c) => c.match(/j/),
    nextWhile: (c) => c.nextWhile(/\w/),
    nextUntil: (c) => c.nextUntil("k"),
    seekTo: (c) => c.seekTo(0),
    "another consumer": word,
    "a step whose error it catches"(c) {
      try {
        return c.read(1);
      } catch {
        return "fine";
      }
    },
  })) {
    it(`is told at ${name}`, async () => {
      for (const cursor of everyWay("chars", "12 junk")) {
        const { message } = errorOf(await cursor.parse((c: any) => [word(c), step(c)]));
        expect(message).to.match(/^1:4: a consumer/);
      }
    });
  }

  it("is told inside a within, until it leaves that", async () => {
    const field = (p: any) => p.takeWhile(Boolean).collect();
    for (const goesOn of [(p: any) => !p.atEnd, (p: any) => p.remaining > 0]) {
      const all = (b: any) => b.within(3, (p: any) => [field(p), goesOn(p)]);
      for (const cursor of everyBytes(1, 0, 2, 3))
        expect(errorOf(await cursor.parse(all)).message).to.contain(ADVICE);
      expect(() => all(bytes(Uint8Array.of(1, 0, 2)))).to.throw(ADVICE);
    }
    for (const cursor of everyBytes(1, 0, 0, 3))
      expect(await cursor.parse((b: any) => [b.within(3, field), b.uint8()])).to.eql(Ok([[1], 3]));
  });

  it("is told if it is a lexer, or has peeked at tokens, but not of text that is no token", async () => {
    expect(() =>
      chars("12 34")
        .tokens((c) => Some(word(c)))
        .collect(),
    ).to.throw(ADVICE);
    const first = (t: any) => (t.peek(1), Some(t.first().unwrap()));
    expect(await shown(chars("a  ").tokens(lexWord).records(first))).to.eql(["a"]);
    expect((await shown(chars("a b").tokens(lexWord).records(first)))[1]).to.contain(ADVICE);
  });

  it("is not told after its own close", async () => {
    for (const cursor of everyWay("chars", "12 34"))
      expect(await cursor.parse((c: any) => [word(c), c.close(), c.atEnd])).to.eql(
        Ok(["12", undefined, true]),
      );
  });

  it("still has the source closed, also if it throws, and does not wait for a silent one", async () => {
    const probes = [0, 1].map(() => new Probe(["12 3", "4"]));
    chars(probes[0]).parse(word);
    expect(() => chars(probes[1]).parse((c) => JSON.parse(`?${word(c)}`))).to.throw(SyntaxError);
    expect(probes.map(({ closes }) => closes)).to.eql([1, 1]);
    const live = channel<string>({ capacity: 1 });
    await live.send("12 ");
    expect(await soon(charsAsync(live.iter).parse(word))).to.eql(Ok("12"));
  });
});

describe("a part", () => {
  it("refuses records that are read after it has ended", () => {
    const records = (p: any) => p.records((b: any) => b.next());
    for (const escape of [(b: any) => b.within(2, records), (b: any) => b.lookAt(1, records)])
      expect(() => escape(bytes(Uint8Array.of(1, 2, 3))).collect()).to.throw(
        TypeError,
        "read the records inside it",
      );
  });

  it("is held on a stream until it ends, however long it is", async () => {
    const data = new Uint8Array(9000).fill(7, 0, 1);
    const back = (b: any) => (b.skip(8000), [b.lookAt(0, () => b.uint8()), b.seekTo(0).isOk()]);
    for (const cursor of everyWay("bytes", data))
      expect(await cursor.parse((b: any) => b.within(8500, back))).to.eql(Ok([7, true]));
  });

  it("is named as what remaining needs", () => {
    const { message } = errorOf(bytes(Uint8Array.of(1)).parse((b) => b.read(b.remaining)));
    expect(message).to.contain("found Infinity; remaining needs a within");
  });
});
