import FakeTimers from "@sinonjs/fake-timers";
import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync, charsAsync } from "../../src/async.js";
import { bytes, chars, decode, type ParseError, Some } from "../../src/index.js";
import { everyWay } from "./sides.js";

describe("a short field", () => {
  const ENCODINGS = [
    "utf-8",
    "latin1",
    "windows-1253",
    "koi8-u",
    "shift_jis",
    "gbk",
    "iso-2022-jp",
  ];
  const byte = fc.oneof(fc.integer({ min: 14, max: 127 }), fc.integer({ min: 14, max: 250 }));
  const fields = fc
    .array(byte, { maxLength: 70, size: "max" })
    .map((all) => Uint8Array.of(65, ...all));

  it("has the text that decode gives, in any encoding and however it is cut", () =>
    fc.assert(
      fc.asyncProperty(fields, fc.constantFrom(...ENCODINGS), async (field, encoding) => {
        const text = decode([field], { encoding })
          .tryCollect()
          .map((parts) => parts.join(""));
        const reads: [number[], (input: any) => string][] = [
          [[], (input) => input.string(field.length, encoding)],
          [[13, 10], (input) => input.line(encoding)],
          [[0], (input) => input.cstring(encoding)],
        ];
        for (const [end, read] of reads) {
          for (const cursor of everyWay("bytes", Uint8Array.of(...field, ...end))) {
            expect((await cursor.parseNext(read)).ok()).to.eql(text.ok());
            expect(cursor.position).to.equal(text.isOk() ? field.length + end.length : 0);
          }
        }
      }),
    ));

  it("is an empty line after a CR that something else has read", () => {
    const input = bytes(Uint8Array.of(13, 10));
    expect([input.uint8(), input.line()]).to.eql([13, ""]);
  });
});

describe("the errors of dirty input", () => {
  const row = (input: any) => Some([input.expect(/\d+/, "a number"), input.expect("\n")]);
  const lines = Array.from({ length: 2000 }, (_, i) => `bad ${i}\n`);

  it("keep all that they say once the input has gone, and only the first hundred have a stack", async () => {
    const { stackTraceLimit } = Error;
    for (const cursor of [chars(lines), charsAsync(lines)] as any[]) {
      const errors: ParseError[] = await cursor.records(row, { recover: "\n" }).errs().collect();
      expect(errors[1500]).to.include({
        message: '1501:1: expected a number, found "b"',
        offset: lines.slice(0, 1500).join("").length,
        excerpt: "1501 | bad 1500\n     | ^",
      });
      expect(errors.filter(({ stack }) => stack!.includes("\n    at "))).to.eql(
        errors.slice(0, 100),
      );
    }
    expect(Error.stackTraceLimit).to.equal(stackTraceLimit);
  });

  it("are not all made again for each character that arrives", async () => {
    async function* trickle() {
      yield* `${"$".repeat(400)};`;
    }
    let tries = 0;
    const lex = (input: any) => (tries++, Some(input.expect(";")));
    (await charsAsync(trickle()).parseNext((input) => input.tokens(lex).skipUntil(";"))).orThrow();
    expect(tries).to.be.below(20 * 400);
  });
});

describe("a long reply that is sent at once", () => {
  it("is read under three times, and is given after the shortest pause", async () => {
    const clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    try {
      async function* socket() {
        for (let i = 0; i < 25; i++) yield new Uint8Array(2 ** 16);
        await new Promise(() => {});
      }
      let blocksRead = 0;
      let isDone = false;
      void bytesAsync(socket())
        .parseNext((input) => {
          clock.tick(100);
          for (let i = 0; i < 25 * 64; i++, blocksRead++) input.skip(1024);
        })
        .then(() => (isDone = true));
      await clock.tickAsync(0);
      await clock.tickAsync(2);
      expect(isDone).to.equal(true);
      expect(blocksRead).to.be.below(3 * 25 * 64);
    } finally {
      clock.uninstall();
    }
  });
});
