import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { followLines, readBytes, writeTo } from "../../src/node/index.js";
import { patchStats } from "../support/files.js";
import { tempFolder } from "../support/run.js";

const like = (value: unknown, exact: bigint) => (typeof value === "bigint" ? exact : Number(exact));

const SYSTEMS: Record<string, Parameters<typeof patchStats>[0]> = {
  "inode numbers are past 2^53, and close together": (stats) => {
    stats.ino = like(stats.ino, 2n ** 63n + (BigInt(stats.ino) % 1000n));
  },
  "a path and a descriptor give different devices": (stats, isOfPath) => {
    if (isOfPath) stats.dev = like(stats.dev, 7n);
  },
  "files have no numbers": (stats) => {
    stats.ino = like(stats.ino, 0n);
  },
};

for (const [name, change] of Object.entries(SYSTEMS)) {
  describe(`where ${name}`, () => {
    const path = tempFolder();
    let patch: Disposable;
    beforeEach(() => {
      fs.writeFileSync(path("a"), "a".repeat(1e6));
      fs.writeFileSync(path("b"), "old");
      patch = patchStats(change);
    });
    afterEach(() => patch[Symbol.dispose]());

    it("a copy onto another file is whole", async () => {
      await writeTo(path("b"), readBytes(path("a")).orThrow());
      expect(fs.readFileSync(path("b")).length).to.equal(1e6);
    });

    it("writes to two files do not stop each other", async () => {
      await Promise.all(["a", "b"].map((file) => writeTo(path(file), [file, file])));
      expect(["a", "b"].map((file) => fs.readFileSync(path(file), "utf8"))).to.eql(["aa", "bb"]);
    });

    it("followLines gives each line once", async () => {
      fs.writeFileSync(path("a"), "old\n");
      await using lines = followLines(path("a"), { intervalMs: 1 }).orThrow();
      fs.appendFileSync(path("a"), "one\n");
      const both = lines.take(2).collect();
      await sleep(50);
      fs.appendFileSync(path("a"), "two\n");
      expect(await both).to.eql(["one", "two"]);
    });
  });
}
