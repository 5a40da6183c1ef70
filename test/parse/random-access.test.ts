import fs from "node:fs";
import { expect } from "chai";
import { bytesAsync } from "../../src/async.js";
import { bytes, type BytesInput, Err, None, Ok, Some } from "../../src/index.js";
import { openFile, openFileAsync } from "../../src/node/index.js";
import { rejection, soon } from "../support/async.js";
import { itWithDevices, itWithShell, openDescriptors } from "../support/files.js";
import { megabytesHeld } from "../support/memory.js";
import { output, tempFolder } from "../support/run.js";
import { errorOf, KINDS, ranges, virtual } from "./sides.js";

for (const [side, open] of KINDS.bytes.entries()) {
  describe(`input that is read at any position, ${["sync", "async"][side]}`, () => {
    for (const [name, step] of Object.entries<(b: BytesInput) => unknown>({
      skip: (b) => b.skip(9e9),
      seekTo: (b) => b.seekTo(9e9),
      within: (b) => b.within(9e9, () => b.uint8()),
      "a seek back": (b) => (b.seekTo(1e10), b.seekTo(9e9)),
    })) {
      it(`reads nothing of what ${name} passes`, async () => {
        const source = virtual(1e10);
        expect(await open(source).parseNext((b: BytesInput) => (step(b), b.uint8()))).to.eql(
          Ok(9e9 % 251),
        );
        expect(source.bytesRead).to.be.at.most(65_536);
      });
    }

    it("reads nothing of a section that nobody reads, or of what a peek passes", async () => {
      const source = virtual(1e10);
      const input = open(source);
      input.section(5e9);
      expect(await input.parseNext((b: BytesInput) => b.peek(4e9))).to.eql(Ok(Some(9e9 % 251)));
      expect(source.bytesRead).to.be.at.most(65_536);
    });

    it("refuses a length that it cannot have, or cannot hold, without reading it", async () => {
      const source = virtual(1e10);
      const codes = [];
      for (const step of [
        (b: BytesInput) => b.read(2e10),
        (b: BytesInput) => b.read(1e9),
        (b: BytesInput) => b.withRaw(() => b.skip(1e9)),
      ])
        codes.push(errorOf(await open(source).parseNext(step)).code);
      expect([codes, source.bytesRead < 2e5]).to.eql([["SYNTAX", "TOO_LONG", "TOO_LONG"], true]);
    });

    it("takes few reads, and few runs, to go through much of it", async () => {
      const source = virtual(8e6);
      let runs = 0;
      const sum = (b: BytesInput) => {
        let total = 0;
        for (runs++; !b.atEnd; b.skip(999)) total += b.uint8() === (b.position - 1) % 251 ? 1 : 0;
        return total;
      };
      expect(await open(source).parseNext(sum)).to.eql(Ok(8000));
      expect([source.reads < 20, runs < 20, source.bytesRead]).to.eql([true, true, 8e6]);
    });

    it("follows offsets to more places than it usually keeps", async () => {
      const places = Array.from({ length: 100 }, (_, i) => ((i * 37) % 100) * 1e6 + 32_767);
      const parsed = await open(virtual(1e8)).parseNext((b: BytesInput) =>
        places.map((at) => b.lookAt(at, () => b.read(2)[1])),
      );
      expect(parsed).to.eql(Ok(places.map((at) => (at + 1) % 251)));
    });

    it("gives an error its excerpt, also where nothing had been read, in one run", async () => {
      let runs = 0;
      const parsed = await open(virtual(1e10)).parseNext(
        (b: BytesInput) => (runs++, b.skip(251 * 16 * 1e6), b.fail("no")),
      );
      expect([errorOf(parsed).excerpt.slice(0, 19), runs]).to.eql(["ef5f4c00 | 00 01 02", 1]);
    });

    it("gives withRaw all of a long stretch whose records have closed the cursor", async () => {
      const parsed = await open(virtual(3e6)).parseNext((b: BytesInput) =>
        b.withRaw(() => b.records(() => Some(b.read(1000))).count()),
      );
      const [, raw] = parsed.unwrap();
      expect([raw.length, raw.every((byte: number, i: number) => byte === i % 251)]).to.eql([
        3e6,
        true,
      ]);
    });

    it("counts a record once that skips into a block, and fails", async () => {
      for (const isLost of [false, true]) {
        const source = virtual(1e5);
        const readAt = (at: number, length: number) => {
          if (isLost && at > 0) throw "lost";
          return source.readAt(at, length);
        };
        let ended = 0;
        const record = (b: BytesInput) => (b.uint8(), b.skip(7e4), ended++, b.fail("no"));
        const results = await open({ ...source, readAt })
          .records(record, { recover: 255 })
          .collect();
        expect([ended, results.at(-1).error === "lost"]).to.eql([1, isLost]);
      }
    });

    it("skips a section that nobody has read before an empty part", async () => {
      for (const input of [
        Uint8Array.of(1, 2, 3),
        [Uint8Array.of(1, 2, 3)],
        ranges(Uint8Array.of(1, 2, 3)),
      ]) {
        const cursor = open(input);
        const read = (b: BytesInput) => (b.within(0, () => 0), b.uint8());
        cursor.section(2);
        expect(side === 0 ? Ok(read(cursor)) : await cursor.parseNext(read)).to.eql(Ok(3));
      }
    });

    it("gives an Err if it gets the whole input for a part, and else cuts a long reply", async () => {
      const data = virtual(1e5).readAt(0, 1e5);
      const far = (b: BytesInput) => b.lookAt(65_536, () => b.uint8());
      expect(String(await open({ size: 1e5, readAt: () => data }).parseNext(far))).to.contain(
        "ignores Range",
      );
      const generous = { size: 1e5, readAt: (at: number) => data.subarray(at) };
      expect(await open(generous).parseNext(far)).to.eql(Ok(65_536 % 251));
    });

    it("refuses a token that is too long at once", async () => {
      for (const step of [
        (b: BytesInput) => b.nextUntil(255),
        (b: BytesInput) => b.nextWhile(() => true),
        (b: BytesInput) => b.cstring(),
        (b: BytesInput) => b.line(),
      ]) {
        let bytesRead = 0;
        const readAt = (_: number, length: number) => (
          (bytesRead += length),
          Buffer.alloc(length, 1)
        );
        const parsed = await open({ size: 5e8, readAt }, { maxLength: 1000 }).parseNext(step);
        expect([errorOf(parsed).code, bytesRead]).to.eql(["TOO_LONG", 32_768]);
      }
    });

    it("limits withRaw to exactly maxLength", async () => {
      const raw = (count: number) =>
        open(virtual(1e6), { maxLength: 50_000 }).parseNext(
          (b: BytesInput) => b.withRaw(() => b.skip(count))[1].length,
        );
      expect(await raw(50_000)).to.eql(Ok(50_000));
      expect(errorOf(await raw(50_001)).code).to.equal("TOO_LONG");
    });

    it("reads at a few places under a limit that is less than a block", async () => {
      const parsed = await open(virtual(1e7), { maxLength: 16_384 }).parseNext((b: BytesInput) =>
        [0, 251e3, 251e4].map((at) => b.lookAt(at, () => b.read(3)[2])),
      );
      expect(parsed).to.eql(Ok([2, 2, 2]));
    });

    it("fails at a place that is far from all that has been read", async () => {
      const error = errorOf(
        await open(virtual(1e8)).parseNext((b: BytesInput) => b.fail("no", 9e7, 9e7 + 4)),
      );
      expect([error.offset, error.excerpt.slice(0, 13)]).to.eql([
        9e7,
        `055d4a80 | ${(9e7 % 251).toString(16)}`,
      ]);
    });

    it("does not call a byte whose row cannot be read the end", async () => {
      const readAt = (at: number) => (at > 0 ? JSON.parse("?") : Uint8Array.of(0));
      const [stuck] = await open({ size: 9, readAt }, { blockSize: 1 })
        .records(() => Some(0))
        .collect();
      expect(errorOf(stuck).message).to.contain("consumed nothing").and.not.contain("end of");
    });

    it("reads no less than blockSize at a time, and refuses one that is no size", async () => {
      for (const blockSize of [512, 1e6]) {
        const source = virtual(1e8);
        await open(source, { blockSize }).parseNext((b: BytesInput) =>
          b.lookAt(5e7, () => b.uint8()),
        );
        expect(source.bytesRead).to.equal(blockSize);
      }
      expect(() => open(virtual(1), { blockSize: 0 })).to.throw(RangeError, "blockSize");
    });

    for (const [name, readAt, message] of [
      ["throws", () => JSON.parse("?"), "JSON"],
      ["has less than its size", () => new Uint8Array(0), "shorter than its size"],
      ["gives no bytes", () => "text", "readAt: its result must be bytes"],
    ] as [string, () => any, string][]) {
      it(`gives an Err if readAt ${name}, whatever the parser catches, and closes once`, async () => {
        const source = ranges(new Uint8Array(1));
        const swallow = (b: BytesInput) => {
          try {
            return b.next();
          } catch {
            return Some(0);
          }
        };
        const results = await open({ ...source, readAt })
          .records(swallow)
          .collect();
        expect([results.length, results[0].error.message.includes(message), source.closes]).to.eql([
          1,
          true,
          1,
        ]);
      });
    }

    it("is closed by its cursor, also for a bad argument", async () => {
      const source = ranges(new Uint8Array(1));
      await open(source).first();
      await open(source).count();
      expect(() => open(source, { endian: 1 })).to.throw("endian must be");
      expect(() => open({ ...source, size: 1n })).to.throw("size must be a non-negative integer");
      expect(source.closes).to.equal(4);
    });
  });
}

/** Orders in which formats are read. */
const WALKS: Record<string, (size: number, visit: (at: number) => unknown) => void> = {
  "a table that points into a pool"(size, visit) {
    for (let i = 0; i < size / 160; i++) [16 * i, size / 10 + 144 * i].forEach((at) => visit(at));
  },
  "a walk backward"(size, visit) {
    for (let at = size - 4000; at >= 0; at -= 4000) visit(at);
  },
  "a tree of scattered pages"(size, visit) {
    const pages = size / 4000;
    for (let i = 0; i < pages; i++) visit(((i * 1237) % pages) * 4000);
  },
};

describe("input that is read at any position", () => {
  it("says so if it is async and the cursor is not", () => {
    const parsed = bytes({ size: 1, readAt: async () => new Uint8Array(1) } as never).parseNext(
      (b) => b.uint8(),
    );
    expect(String(parsed)).to.contain("use bytesAsync");
  });

  it("limits what one async run holds", async () => {
    const parsed = await bytesAsync(virtual(1e9), { maxLength: 1e6 }).parseNext((b) => {
      for (let at = 0; ; at += 1e6) b.lookAt(at, () => b.uint8());
    });
    expect(errorOf(parsed).code).to.equal("TOO_LONG");
    expect(errorOf(parsed).message).to.contain("holds each block");
  });

  it("holds little for many errors at scattered places", () => {
    const held = megabytesHeld(`
      let reads = 0;
      const readAt = async (at, length) => (++reads % 1000 === 0 && sample(), new Uint8Array(length));
      const input = bytesAsync({ size: 1e10, readAt }, { maxLength: 2 ** 20 });
      const errors = await input.parseNext((b) => Array.from({ length: 5000 }, (_, i) => b.error("odd", i * 1e6, i * 1e6 + 1)));
      if (!errors.unwrap().every(({ excerpt }) => excerpt.includes("00 00"))) throw new Error("no excerpt");
      sample();`);
    expect([held.length >= 5, Math.max(...held) < 30]).to.eql([true, true]);
  });

  for (const [name, walk] of Object.entries(WALKS)) {
    it(`takes few runs, and reads each byte about once, in ${name}`, async () => {
      const costs = [];
      for (const size of [1.6e6, 1.6e7]) {
        const source = ranges(new Uint8Array(size));
        let [runs, steps, own] = [0, 0, 0];
        const visit = (b: BytesInput) => (at: number) => (
          steps++,
          own++,
          b.lookAt(at, () => b.uint8())
        );
        const parsed = await bytesAsync(source).parseNext(
          (b) => (runs++, (own = 0), walk(size, visit(b))),
        );
        expect([parsed.isOk(), runs < 40, steps / own < 5, source.bytesRead / size < 1.3]).to.eql([
          true,
          true,
          true,
          true,
        ]);
        costs.push(steps);
      }
      expect(costs[1] / costs[0]).to.be.at.most(12);
    });
  }

  it("gives a section although the block under the cursor has been dropped", async () => {
    await using input = bytesAsync(virtual(1e9));
    await input.next();
    for (let i = 1; i < 40; i++) await input.parseNext((b) => b.peek(i * 1e6));
    expect(await input.section(1).next()).to.eql(Some(Ok(Uint8Array.of(1))));
  });

  it("can be closed during a read", async () => {
    const input = bytesAsync({ size: 1, readAt: () => new Promise<never>(() => {}) });
    const pending = input.next();
    await input.close();
    expect(await soon(pending)).to.eql(None);
  });

  it("passes on what an async read rejects with", async () => {
    expect(
      await bytesAsync({ size: 1, readAt: () => Promise.reject("lost") }).parseNext((b) =>
        b.uint8(),
      ),
    ).to.eql(Err("lost"));
  });

  it("keeps memory flat", () => {
    const held = megabytesHeld(`
      const source = { size: 2e8, readAt: (at, length) => (at % 5e7 > 5e7 - length && sample(), new Uint8Array(length)) };
      for (const open of [bytes, bytesAsync]) {
        await open(source).rest().count();
        await open(source).records((b) => Some(b.within(1e4, () => b.uint8()))).count();
      }`);
    expect([held.length >= 8, Math.max(...held) < 8]).to.eql([true, true]);
  });
});

describe("openFile and openFileAsync", () => {
  const path = tempFolder();
  const OPENERS = [async (file: string) => openFile(file), openFileAsync];
  before(() => fs.writeFileSync(path("a"), "abcdef"));

  itWithDevices("give input that the cursor reads and closes", async () => {
    const before = openDescriptors();
    for (const [side, openIt] of OPENERS.entries()) {
      const input = KINDS.bytes[side](await openIt(path("a")));
      expect(await input.parseNext((b: BytesInput) => b.lookAt(4, () => b.string(2)))).to.eql(
        Ok("ef"),
      );
      await input.close();
    }
    expect(openDescriptors()).to.equal(before);
  });

  it("read nothing once they are closed", async () => {
    for (const openIt of OPENERS) {
      const file = await openIt(path("a"));
      await file.close();
      await file.close();
      expect((await rejection((async () => file.readAt(0, 1))())).message).to.contain("closed");
    }
  });

  itWithShell("refuse what is missing or no regular file, and leave nothing open", async () => {
    output("mkfifo", [path("pipe")]);
    const before = openDescriptors();
    for (const openIt of OPENERS) {
      const errors = await Promise.all(
        ["absent", "", "pipe"].map((name) => rejection(openIt(path(name)))),
      );
      expect(errors.map(({ code }) => code)).to.eql(["ENOENT", "EISDIR", "ESPIPE"]);
    }
    expect(openDescriptors()).to.equal(before);
  });
});
