import { expect } from "chai";
import { bytes, chars, None, Ok, Some } from "../../src/index.js";
import { rejection } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { errorOf, everyWay, randomAccess } from "./sides.js";

const ADVICE = /^TypeError: a consumer.*use read or nextWhile$/;
const everyBytes = (...all: number[]) => [
  ...everyWay("bytes", Uint8Array.from(all)),
  ...randomAccess(Uint8Array.from(all), 1, { blockSize: 1 }),
];
const cursors = (text: string) => [
  ...everyWay("chars", text),
  ...everyBytes(...Buffer.from(text)),
  chars(text).tokens((c) => c.next()),
];
const failureOf = async (work: () => unknown) => String(await rejection((async () => work())()));

/** Ways to take two items and stop. */
const CONSUMERS: Record<string, (c: any) => unknown> = {
  take: (c) => c.take(2).collect(),
  takeWhile: (c) => c.takeWhile((item: unknown) => item === "a" || item === 97).collect(),
  find: (c) => c.find((_: unknown, i: number) => i === 1),
  destructuring: ([a, b]) => [a, b],
  break(c) {
    let count = 0;
    for (const item of c) if (++count === 2) return item;
  },
};

describe("a consumer inside a parser", () => {
  for (const [name, consume] of Object.entries(CONSUMERS)) {
    it(`throws if it stops early, even at the last item: ${name}`, async () => {
      for (const cursor of [...cursors("ab"), ...cursors("abcd")])
        expect(await failureOf(() => cursor.parseNext(consume))).to.match(ADVICE);
    });

    it(`throws inside a within, and in a lexer: ${name}`, async () => {
      const lexed = chars("abcd").tokens((c) => Some(consume(c)));
      expect(await failureOf(() => bytes(Buffer.from("abcd")).within(3, consume))).to.match(ADVICE);
      expect(await failureOf(() => lexed.collect())).to.match(ADVICE);
    });
  }

  it("may read to the end, which leaves the cursor open", async () => {
    const all = (c: any) => [c.reverse().count(), c.atEnd];
    for (const cursor of cursors("abc")) expect(await cursor.parseNext(all)).to.eql(Ok([3, true]));
  });

  it("may read to the end of a part, after which the parser goes on", async () => {
    const twoParts = (b: any) => [1, 2].map((size) => b.within(size, () => b.collect()));
    for (const cursor of everyBytes(1, 2, 3))
      expect(await cursor.parseNext(twoParts)).to.eql(Ok([[1], [2, 3]]));
  });
});

describe("inside a parser", () => {
  it("records only borrow the cursor, so the outer records go on", async () => {
    const pair = (c: any) =>
      Some(
        c
          .records((d: any) => d.next())
          .take(2)
          .count(),
      );
    for (const cursor of cursors("abcde"))
      expect(await cursor.records(pair).orThrow().collect()).to.eql([2, 2, 1]);
  });

  it("tokens only borrow the cursor", async () => {
    function letter(c: any) {
      const letters = c.tokens((d: any) => d.next());
      const first = letters.next();
      letters.close();
      return first;
    }
    for (const cursor of everyWay("chars", "abc"))
      expect(await cursor.records(letter).orThrow().join("")).to.equal("abc");
  });

  it("close ends only the part of a within", async () => {
    const closed = (b: any) => [b.within(2, () => (b.close(), b.next())), b.uint8()];
    for (const cursor of everyBytes(1, 2, 3))
      expect(await cursor.parseNext(closed)).to.eql(Ok([None, 3]));
  });

  it("closing its own records closes the source", () => {
    const probe = new Probe(["ab", "cd"]);
    const rows: any = chars(probe).records((c) => [c.next(), rows.close(), c.next()][0] as any);
    expect([rows.collect(), probe.closes]).to.eql([[Ok("a")], 1]);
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
    const back = (b: any) => (
      b.skip(8000),
      [b.lookAt(0, () => b.uint8()), (b.seekTo(0), b.position)]
    );
    for (const cursor of everyWay("bytes", data))
      expect(await cursor.parseNext((b: any) => b.within(8500, back))).to.eql(Ok([7, 0]));
  });

  it("is named as what remaining needs", () => {
    const { message } = errorOf(bytes(Uint8Array.of(1)).parseNext((b) => b.read(b.remaining)));
    expect(message).to.contain("found Infinity (which is what remaining gives outside a within)");
  });
});
