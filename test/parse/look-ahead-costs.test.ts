import { expect } from "chai";
import { bytesAsync, tokensAsync } from "../../src/async.js";
import { None, range, Some } from "../../src/index.js";
import { TokenRing } from "../../src/parse/cursors/token-ring.js";
import { tick } from "../support/async.js";
import { megabytesHeld } from "../support/memory.js";
import { itInside } from "../support/source.js";
import { virtual } from "./sides.js";

describe("forks that have been closed", () => {
  it("hold no more than the blocks of their parent", () => {
    const [held] = megabytesHeld(`
      const file = bytesAsync({ size: 2 ** 30, readAt: async (_, length) => new Uint8Array(length) });
      for (let n = 0; n < 64; n++) {
        const fork = file.fork(n * 2 ** 22, (n + 1) * 2 ** 22);
        (await fork.parseNext((b) => b.read(2 ** 22).length)).orThrow();
        await fork.close();
      }
      sample();
      await file.close();`);
    expect(held).to.be.below(12);
  });
});

describe("an error at a huge token", () => {
  it("shows its start, in a small heap", () => {
    megabytesHeld(
      `const data = Buffer.alloc(6e7, "a");
      for (const token of [data, new Uint8Array(data.buffer), { kind: "x", data }, [{ deep: [data] }]]) {
        const { found } = tokens([token]).parseAll(() => {}).unwrapErr();
        if (found.length > 61 || !found.includes("97")) throw new Error(found);
      }`,
      "--max-old-space-size=40",
    );
  });
});

describe("records of tokensAsync, after a long look ahead", () => {
  itInside("copy each token a few times at most", async () => {
    const ring = TokenRing.prototype as any;
    const { copyOf } = ring;
    let copies = 0;
    ring.copyOf = function (number: number) {
      return (copies++, copyOf.call(this, number));
    };
    try {
      const input = tokensAsync(range(3000));
      await input.parseNext((t) => t.attempt(() => (t.peek(2000), None)));
      expect(
        await input
          .records((t) => t.next())
          .orThrow()
          .collect(),
      ).to.eql([...range(3000)]);
    } finally {
      ring.copyOf = copyOf;
    }
    expect(copies).to.be.within(2000, 4 * 3000);
  });

  it("still have those tokens when one of them stalls", async () => {
    const input = tokensAsync(
      (async function* () {
        yield* range(50);
      })(),
    );
    await input.parseNext((t) => t.peek(20));
    const sevens = input.records((t) => Some([...range(7)].flatMap(() => t.next().value ?? [])));
    expect(await sevens.orThrow().flatten().collect()).to.eql([...range(50)]);
  });
});

describe("one async parser that looks at places a megabyte apart", () => {
  it("reads at most twice the blocks that it needs", async () => {
    const source = virtual(2 ** 31);
    const readAt = async (at: number, length: number) => (
      (source.bytesRead += length),
      new Uint8Array(length)
    );
    await using input = bytesAsync({ size: source.size, readAt });
    await input.parseNext((b) => range(600).forEach((n) => b.lookAt(n * 2 ** 20, () => b.uint8())));
    expect(source.bytesRead).to.be.at.most(2 * 600 * 2 ** 15);
  });
});

describe("the signal of readAt", () => {
  it("aborts when the last cursor that waits for the read has closed", async () => {
    const signals: AbortSignal[] = [];
    const file = bytesAsync({
      size: 1e6,
      readAt: (_at, _length, signal) => new Promise<never>(() => signals.push(signal)),
    });
    const forks = [file.fork(0), file.fork(0), file.fork(5e5)];
    const reads = forks.map((fork) => fork.next().catch(() => {}));
    await tick();
    const seen = [];
    for (const cursor of [forks[0], forks[1], file]) {
      await cursor.close();
      seen.push(signals.map(({ aborted }) => Number(aborted)).join(""));
    }
    await Promise.all(reads);
    expect(seen).to.eql(["00", "10", "11"]);
  });
});
