import { readFileSync, writeFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { charsAsync, fromAsync } from "../../src/async.js";
import { chars, type Iter, range } from "../../src/index.js";
import { readLines, writeTo } from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { tempFolder } from "../support/run.js";

const OLD = "a\nb\n";

for (const atomic of [true, false]) {
  describe(`writeTo with a source that is gone, atomic: ${atomic}`, () => {
    const path = tempFolder();
    const kept = () => readLines(path("file")).orThrow();
    const write = (source: any) => writeTo(path("file"), source, { atomic });
    const contents = () => readFileSync(path("file"), "utf8");
    beforeEach(() => writeFileSync(path("file"), OLD));

    it("leaves the file whole after a count", async () => {
      const rows = kept();
      rows.count();
      expect(await rejection(write(rows))).to.be.instanceOf(TypeError);
      expect(contents()).to.equal(OLD);
    });

    it("leaves the file whole after a using with no await", async () => {
      function rewrite() {
        using rows = kept();
        return write(rows);
      }
      expect((await rejection(rewrite())).message).to.contain("using block");
      expect(contents()).to.equal(OLD);
    });

    const next = (input: any) => input.next();
    for (const [name, [open, read]] of Object.entries<
      [(digits: Iter<string>) => any, (it: any) => any]
    >({
      "a sync source": [(digits) => digits, (it) => it.map(String)],
      "an async source": [fromAsync, (it) => it.chunks(1).flatten()],
      "one source of a chain": [(digits) => digits.chain([]), (it) => it.chain(["!"])],
      "the source of a cursor": [(digits) => digits, (it) => chars(it).records(next).orThrow()],
      "a cursor": [chars, (it) => it.records(next).orThrow()],
      "an async cursor": [charsAsync, (it) => it.records(next).orThrow()],
    })) {
      it(`rejects if ${name} is closed half way`, async () => {
        const source = open(range(10).map(String));
        const rows = read(source).tap((digit: string) => void (digit === "3" && source.close()));
        expect((await rejection(write(rows))).message).to.contain("closed before its end");
        if (atomic) expect(contents()).to.equal(OLD);
      });
    }

    it("writes what a cleanup or a record function closes", async () => {
      const input = chars("ab.c");
      await write(
        input
          .sectionUntil(".")
          .orThrow()
          .onClose(() => input.close()),
      );
      expect(contents()).to.equal("ab");
      await write(
        chars("x.y")
          .records((c) => [c.next(), c.close()][0]!)
          .orThrow(),
      );
      expect(contents()).to.equal("x");
    });
  });
}

describe("writeTo a stream", () => {
  it("ends quietly when its source is closed", async () => {
    const [source, stream] = [range(10).map(String), new PassThrough()];
    await writeTo(
      stream,
      source.tap((digit) => digit === "3" && source.close()),
    );
    expect(await text(stream.end())).to.equal("0123");
  });
});
