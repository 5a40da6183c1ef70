import { expect } from "chai";
import { bytesAsync } from "../../src/async.js";
import { bytes, type BytesInput, Err, Ok, Some } from "../../src/index.js";
import { soon } from "../support/async.js";
import { megabytesHeld } from "../support/memory.js";
import { errorOf, KINDS, ranges, virtual, seek } from "./sides.js";

const DATA = Uint8Array.of(0, 1, 2, 3, 4, 5);
const ADVICE = "file.fork(at).records(entry)";
const byte = (b: BytesInput) => b.uint8();

for (const [side, open] of KINDS.bytes.entries()) {
  for (const [kind, input] of Object.entries({
    whole: () => DATA,
    "random-access": () => ranges(DATA),
  })) {
    describe(`a fork of ${kind} input, ${["sync", "async"][side]}`, () => {
      it("goes from here to the end, with the parent's positions and options, and leaves that alone", async () => {
        const parent = open(input(), { origin: 10, endian: "little", name: "a.bin" });
        await parent.next();
        const fork = parent.fork();
        expect([fork.position, fork.size]).to.eql([11, Some(5)]);
        expect(await fork.parseNext((b: BytesInput) => b.uint16())).to.eql(Ok(0x0201));
        expect(errorOf(await fork.parseNext((b: BytesInput) => b.uint32())).message).to.match(
          /^a\.bin.*13/,
        );
        await fork.close();
        expect(await parent.collect()).to.eql([1, 2, 3, 4, 5]);
      });

      it("cannot reach outside its stretch, nor can its own forks", async () => {
        const fork = open(input()).fork(2, 4);
        expect(await fork.parseNext((b: BytesInput) => [seek(b, 1), seek(b, 5)])).to.eql(
          Ok(["is before the start", "is past the end"]),
        );
        expect(() => fork.fork(1)).to.throw(RangeError, "which is 2 to 4");
        const inner = fork.fork(3);
        await fork.close();
        expect(await inner.collect()).to.eql([3]);
      });

      it("refuses what is no stretch, and a call inside a run, and leaves the parent open", async () => {
        const parent = open(input());
        for (const range of [[-1], [7], [3, 2], [0, 7], [0.5]])
          expect(() => parent.fork(...range)).to.throw(RangeError, "fork: ");
        await parent.parseNext((b: BytesInput) =>
          expect(() => b.fork()).to.throw(TypeError, "between runs"),
        );
        expect(await parent.fork(6).collect()).to.eql([]);
        expect(await parent.parseNext(byte)).to.eql(Ok(0));
      });

      it("fails once the parent is closed, however many there are and whatever they hold", async () => {
        const parent = open(input());
        const forks = Array.from({ length: 100 }, () => parent.fork());
        for (const fork of forks.slice(0, -1)) await fork.parseNext(byte);
        await parent.records((b: BytesInput) => b.next()).count();
        for (const fork of forks) expect(String(await fork.parseNext(byte))).to.contain(ADVICE);
        for (const cursor of [parent, forks[0]]) expect(() => cursor.fork(0)).to.throw(ADVICE);
      });
    });
  }

  describe(`forks, ${["sync", "async"][side]}`, () => {
    it("are refused on a stream", () => {
      expect(() => open([DATA]).fork()).to.throw(TypeError, "whole or random-access");
    });

    it("share blocks, and leave the source to the parent", async () => {
      const source = ranges(DATA);
      const parent = open(source);
      for (const at of [0, 1, 2]) await parent.fork(at).count();
      expect([source.bytesRead, source.closes]).to.eql([6, 0]);
      await parent.close();
      expect(source.closes).to.equal(1);
    });

    it("take one read to pass on a stretch of under a megabyte", async () => {
      const source = virtual(1e8);
      await open(source).fork(1e6, 1.5e6).rest().count();
      expect([source.reads, source.bytesRead < 6e5]).to.eql([1, true]);
    });

    it("try a read again that has failed for another cursor", async () => {
      const source = ranges(DATA);
      let failures = 2;
      const readAt = (at: number, length: number) => {
        if (failures-- > 0) throw "lost";
        return source.readAt(at, length);
      };
      const parent = open({ ...source, readAt });
      const first = parent.fork();
      expect([await first.parseNext(byte), await parent.parseNext(byte)]).to.eql([
        Err("lost"),
        Err("lost"),
      ]);
      expect([await parent.fork(1).parseNext(byte), source.closes]).to.eql([Ok(1), 0]);
    });
  });
}

describe("forks", () => {
  it("throw at a step by hand once the parent is closed", () => {
    const parent = bytes(DATA);
    const fork = parent.fork();
    fork.uint8();
    parent.close();
    expect(() => fork.next()).to.throw(ADVICE);
  });

  it("wait for one read of a block, and only those that do so share its failure", async () => {
    const asked: number[] = [];
    const source = virtual(1e6);
    const readAt = async (at: number, length: number) => {
      asked.push(at);
      if (at === 0) throw "lost";
      return source.readAt(at, length);
    };
    await using parent = bytesAsync({ size: 1e6, readAt }, { blockSize: 251 });
    const results = await Promise.all(
      [0, 1, 2510, 2511].map((at) => parent.fork(at).parseNext(byte)),
    );
    expect([results, asked]).to.eql([
      [Err("lost"), Err("lost"), Ok(0), Ok(1)],
      [0, 2510],
    ]);
  });

  it("stop waiting when the parent is closed, and go on when another that waits is", async () => {
    let give = (_: Uint8Array) => {};
    const readAt = () => new Promise<Uint8Array>((resolve) => (give = resolve));
    const parent = bytesAsync({ size: 2, readAt }, { blockSize: 1 });
    const [left, kept] = [parent.fork(), parent.fork()];
    const reads = [left.parseNext(byte), kept.parseNext(byte)];
    await left.close();
    give(Uint8Array.of(7));
    expect(await reads[1]).to.eql(Ok(7));
    const pending = kept.parseNext(byte);
    await parent.close();
    expect(String(await soon(pending))).to.contain(ADVICE);
  });

  it("need a start while the parent is reading", async () => {
    await using parent = bytesAsync({ size: 1, readAt: async () => DATA });
    const pending = parent.next();
    expect(() => parent.fork()).to.throw(TypeError, "still pending");
    expect(await parent.fork(0).next()).to.eql(await pending);
  });

  it("keep memory flat, although nobody closes them", () => {
    const held = megabytesHeld(`
      for (const open of [bytes, bytesAsync]) {
        const file = open({ size: 1e10, readAt: (at, length) => new Uint8Array(length) });
        for (let i = 0; i < 5000; i++) await file.fork(i * 1e6).next();
        sample();
        await file.close();
      }`);
    expect(Math.max(...held)).to.be.below(8);
  });
});
