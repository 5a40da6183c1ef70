import { createReadStream, writeFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync, charsAsync, tokensAsync } from "../../src/async.js";
import { bytes, chars, type CharsInput, None, Ok, Some, tokens } from "../../src/index.js";
import { rejection, slowly, stalled } from "../support/async.js";
import { openDescriptors } from "../support/files.js";
import { Probe, type ProbeOptions } from "../support/probe.js";
import { tempFolder } from "../support/run.js";
import { errorOf, everyWay, ranges, streamed, word } from "./sides.js";

const probe = (text: string, options?: ProbeOptions) =>
  new Probe(
    [...text].map((char) => Buffer.from(char)),
    options,
  );
const number = (input: CharsInput) => Number(input.expect(/\d+/));

describe("parseAll", () => {
  it("demands the end, where parseNext leaves the rest", async () => {
    for (const input of everyWay("chars", "1,000"))
      expect(errorOf(await input.parseAll(number)).message).to.equal(
        '1:2: expected the end of the input, found ","',
      );
    for (const input of everyWay("chars", "1,000"))
      expect([await input.parseNext(number), await input.next()]).to.eql([Ok(1), Some(",")]);
  });

  it("has taken the place of parse", () => {
    for (const input of [...everyWay("chars", ""), tokens([]), tokensAsync([])])
      expect(input).not.to.have.property("parse");
  });

  it("leaves error and locate working on whole input", () => {
    const input = chars("a\nbc");
    const lexed = chars("a\nbc").tokens((c) => c.next());
    expect([input.parseAll((c) => c.read(4)), lexed.parseAll((t) => t.skipUntil()).isOk()]).to.eql([
      Ok("a\nbc"),
      true,
    ]);
    for (const closed of [input, lexed]) {
      expect(closed.error("odd", 2, 4).report()).to.equal("2:1: odd\n2 | bc\n  | ^^");
      expect(closed.locate(3)).to.eql(Some({ offset: 3, line: 2, column: 2 }));
    }
  });

  it("inside a within demands the end of that, and closes nothing", async () => {
    const part = (b: any, size: number) => b.within(2, () => b.parseAll(() => b.read(size)).isOk());
    for (const input of everyWay("bytes", Uint8Array.of(1, 2, 3, 4, 5)))
      expect(await input.parseAll((b: any) => [part(b, 1), part(b, 2), b.uint8()])).to.eql(
        Ok([false, true, 5]),
      );
  });

  it("runs an async parser once", async () => {
    const chunks = () => slowly(probe("aa bb cc"));
    for (const input of [
      charsAsync(chunks()),
      bytesAsync(chunks()),
      tokensAsync(chunks()),
    ] as any[]) {
      let [runs, items] = [0, 0];
      await input.parseAll((c: any) => {
        for (runs++; c.next().isSome();) items++;
      });
      expect([runs, items]).to.eql([1, 8]);
    }
  });

  it("stops reading an endless stream at maxLength", async () => {
    const [, input] = streamed("chars", "1".repeat(100_000), [100], { maxLength: 1000 });
    expect(errorOf(await input.parseAll(number)).code).to.equal("TOO_LONG");
  });

  it("leaves no descriptor open after a hundred syntax errors", async () => {
    writeFileSync(path("bad.txt"), "x".repeat(200_000));
    const descriptors = openDescriptors();
    for (let i = 0; i < 100; i++)
      errorOf(await charsAsync(createReadStream(path("bad.txt"))).parseAll(number));
    expect(openDescriptors()).to.equal(descriptors);
  });
  const path = tempFolder();

  it("closes its source once, for any outcome and every kind of input", () => {
    const boom = new Error("boom");
    function blocks(text: string, { throwAt, failClose }: ProbeOptions) {
      const source = ranges(Buffer.from(text), 1);
      const { readAt, close } = source;
      return Object.assign(source, {
        readAt: (at: number, length: number) =>
          at === throwAt ? STEPS.throw() : readAt(at, length),
        close: () => (close(), failClose && STEPS.throw()),
      });
    }
    const INPUTS: [typeof probe | typeof blocks, (source: any) => any][] = [
      [probe, chars],
      [probe, bytes],
      [probe, (source) => tokens(source)],
      [probe, (source) => chars(source).tokens(word)],
      [probe, (source) => charsAsync(slowly<any>(source))],
      [probe, (source) => bytesAsync(slowly<any>(source))],
      [probe, (source) => tokensAsync(slowly<any>(source))],
      [blocks, bytes],
      [
        blocks,
        (source) =>
          bytesAsync({ ...source, readAt: async (...args: any) => source.readAt(...args) }),
      ],
    ];
    const STEPS: Record<string, (input?: any) => any> = {
      next: (input) => input.next(),
      all: (input) => input.count(),
      fail: (input) => input.fail("no"),
      expect: (input) => input.expect("a"),
      attempt: (input) => input.attempt(() => (input.next(), None)),
      inner: (input) => input.parseAll(() => input.next()),
      close: (input) => input.close(),
      consumer: (input) => input.first(),
      promise: async () => {},
      throw() {
        throw boom;
      },
    };
    const seen = new Set<string>();
    return fc
      .assert(
        fc.asyncProperty(
          fc.constantFrom(...INPUTS),
          fc.constantFrom("", "a", "a b", "ab ?"),
          fc.record({ throwAt: fc.nat(3), failClose: fc.boolean() }, { requiredKeys: [] }),
          fc.option(fc.array(fc.constantFrom(...Object.values(STEPS)), { maxLength: 3 }), {
            freq: 20,
          }),
          async ([make, open], text, faults, steps) => {
            const source = make(text, faults);
            const input = open(source);
            const fn = steps && ((c: any) => steps.map((step) => step(c)).at(-1));
            const outcome = await (async () => (await input.parseAll(fn)).kind)().catch(
              () => "throw",
            );
            seen.add(outcome);
            expect(source.closes).to.equal(1);
          },
        ),
        { numRuns: 1500 },
      )
      .then(() => expect([...seen]).to.have.members(["ok", "err", "throw"]));
  });

  it("gives its Err although the cleanup fails, and never an Ok", async () => {
    for (const open of [chars, charsAsync] as any[]) {
      const source = () => new Probe(["1"], { failClose: true });
      errorOf(await open(source()).parseAll((c: any) => c.expect("2")));
      const outcome = (async () => (await open(source()).parseAll(number)).orThrow())();
      expect((await rejection(outcome)).message).to.equal("close failed");
    }
  });
});

describe("a read of an async cursor, while a read of its records is pending", () => {
  it("is refused, and the records keep their input", async () => {
    for (const records of [(c: any) => c.records(word), (c: any) => c.recordsUntil(";", word)]) {
      for (const read of ["parseNext", "parseAll", "turn"]) {
        const source = stalled("a");
        const input: any = charsAsync(source);
        const words = records(input);
        const pending = words.next();
        expect(String(await rejection(input[read](() => 0)))).to.match(
          /^TypeError: .*records is still pending/,
        );
        expect(source.closes).to.equal(0);
        await words.close();
        expect(await pending).to.eql(None);
      }
    }
  });

  it("is allowed between two records", async () => {
    await using input = charsAsync(slowly(new Probe([..."a;b"])));
    const words = input.records(word);
    expect([
      await words.next(),
      await input.parseNext((c) => c.read(1)),
      await words.next(),
    ]).to.eql([Some(Ok("a")), Ok(";"), Some(Ok("b"))]);
  });
});
