import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync } from "../../src/async.js";
import { bytes, chars, None, Ok, Some } from "../../src/index.js";
import { someSizes } from "../text/chunking.js";
import { runs } from "../support/length.js";
import { call, consumers, perform, programs, type Step, tokenSteps } from "./programs.js";
import { KINDS, plain, randomAccess, ranges, streamed } from "./sides.js";
import { itInside } from "../support/source.js";

const numRuns = runs(400);

/** Results as plain data, down to the errors inside their values. */
const deeply = (results: any[]) =>
  JSON.parse(
    JSON.stringify(results.map(plain), (_, value) =>
      /number|bigint/.test(typeof value) ? String(value) : value,
    ),
  );

const recoveries = fc.constantFrom<unknown>((input: any) => input.next(), "\n", "a");

async function expectSame(
  kind: string,
  whole: any,
  inputs: any[],
  steps: Step[],
  sizes: number[],
  recover: unknown = (input: any) => input.next(),
  skip = 0,
) {
  const read = async (cursor: any) => {
    const head = await cursor.parseNext((input: any) => input.skip(skip));
    const record = (input: any) => Some(perform(input, steps));
    // Every other program has its records located.
    const rest =
      steps.length % 2
        ? cursor
            .locatedRecords(record, { recover })
            .map(({ result, ...where }: any) => Ok([plain(result), where]))
        : cursor.records(record, { recover });
    return deeply([head, ...(await rest.take(30).collect())]);
  };
  const expected = await read(whole);
  for (const input of inputs) {
    const blockSize = input.length > 100 ? undefined : sizes.at(-1) || 1;
    const others =
      kind === "bytes" ? randomAccess(input, sizes[0] || undefined, { blockSize }) : [];
    for (const cursor of [...streamed(kind, input, sizes), ...others])
      expect(await read(cursor)).to.eql(expected);
  }
}

describe("chunks are invisible", () => {
  const text = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(..."aab1.\n\r😀é", "\r\n", "\r\n"), maxLength });
  const tests = fc.constantFrom(
    /a/,
    /[^\n]/,
    /\p{L}/u,
    /\W/,
    /a|\r\n|\..*/,
    /[^a]|a(?!b)/,
    (c: string) => c > "1",
  );
  const textPrograms = programs(
    text(2),
    tests,
    fc.oneof(
      tokenSteps,
      tokenSteps,
      fc.constant<Step>(["location"]),
      call("locateBy", fc.integer({ min: -3, max: 3 })),
      fc.tuple(
        fc.constantFrom("match", "captures", "expect", "at", "eat"),
        fc.constantFrom(
          /\d+(\.\d+)?/,
          /a*/,
          /[^b]+/,
          /(?<=a)b|\r\n?/,
          /(?<x>.)\1/,
          /\b/,
          /$/m,
          /a?[^a]?/,
          /[ab]\w*/,
        ),
      ),
    ),
  );

  it("to any parser of text: values, positions and errors, sync and async", () =>
    fc.assert(
      fc.asyncProperty(
        text(14),
        textPrograms,
        someSizes,
        recoveries,
        (input, steps, sizes, recover) =>
          expectSame("chars", chars(input), [input, Buffer.from(input)], steps, sizes, recover),
      ),
      { numRuns },
    ));

  it("to cursors that are open at once, share their regexes, and are stepped in turn", () => {
    const cursors = fc.array(fc.tuple(fc.oneof(fc.constant(""), text(14)), someSizes, fc.nat(2)), {
      minLength: 2,
      maxLength: 4,
    });
    const stepOf = async (cursor: any, step: Step) =>
      await cursor.parseNext((c: any) => perform(c, [step]));
    return fc.assert(
      fc.asyncProperty(cursors, textPrograms, textPrograms, async (all, first, second) => {
        const steps = [...first, ...second, ...first];
        const live = all.map(
          ([input, sizes, side]) => [chars(input), ...streamed("chars", input, sizes)][side],
        );
        const got = all.map((): unknown[] => []);
        for (const step of steps)
          for (const [i, cursor] of live.entries()) got[i].push(await stepOf(cursor, step));
        for (const [i, [input]] of all.entries()) {
          const alone = chars(input);
          const expected = [];
          for (const step of steps) expected.push(await stepOf(alone, step));
          expect(deeply(got[i])).to.eql(deeply(expected));
        }
      }),
      { numRuns },
    );
  });

  it("to the lines that a parser counts, whatever it does in a catch", () => {
    const guarded = fc.tuple(textPrograms, fc.constantFrom(None, Some(1)));
    return fc.assert(
      fc.asyncProperty(text(14), guarded, someSizes, (input, [steps, how], sizes) => {
        const program: Step[] = [["rethrow", [["next"], ["location"], ...steps], how]];
        return expectSame("chars", chars(input), [input], program, sizes);
      }),
      { numRuns },
    );
  });

  itInside(
    "to a count of the runs that got past their last read, whether they then fail or not",
    () =>
      fc.assert(
        fc.asyncProperty(
          text(14),
          textPrograms,
          someSizes,
          fc.nat(2),
          async (input, steps, sizes, failing) => {
            const count = async (cursor: any) => {
              let ended = 0;
              const record = (c: any) => {
                perform(c, steps);
                // A step may have swallowed a stall, and the run is then undone however it ends.
                if (c.$buffer.runs.isStalled) return None;
                return ++ended % 3 === failing ? c.fail("no") : Some(ended);
              };
              const results = await cursor.records(record, { recover: "\n" }).collect();
              return [ended, deeply(results)];
            };
            const expected = await count(chars(input));
            for (const cursor of streamed("chars", input, sizes))
              expect(await count(cursor)).to.eql(expected);
          },
        ),
        { numRuns },
      ),
  );

  it("to how far back a seek may go, in a run that has stalled further on", () => {
    const far = fc.array(
      fc.oneof(call("read", fc.nat(1500)), call("seekBy", fc.integer({ min: -1500, max: 1500 }))),
      { minLength: 2, maxLength: 5 },
    );
    return fc.assert(
      fc.asyncProperty(far, fc.integer({ min: 300, max: 3000 }), async (steps, size) => {
        const read = async (cursor: any) =>
          deeply(
            await cursor
              .records((c: any) => Some(perform(c, steps)))
              .take(4)
              .collect(),
          );
        const [sync, async] = streamed("chars", "x".repeat(9000), [size]);
        expect(await read(async)).to.eql(await read(sync));
      }),
      { numRuns: numRuns / 4 },
    );
  });

  it("also where the start of the input has left the buffer", () =>
    fc.assert(
      fc.asyncProperty(text(9), text(14), textPrograms, fc.nat(40), (unit, rest, steps, size) => {
        const start = `${unit}x`.repeat(9000 / (unit.length + 1));
        const sizes = [3000 + size, 2000, 2000, 1990, 1];
        return expectSame(
          "chars",
          chars(start + rest),
          [start + rest],
          steps,
          sizes,
          undefined,
          [...start].length,
        );
      }),
      { numRuns: numRuns / 4 },
    ));

  describe("to any parser of bytes", () => {
    const some = (maxLength: number) =>
      fc
        .array(fc.constantFrom(0, 1, 10, 13, 97, 0xc3, 0xa9, 255), { maxLength })
        .map((all) => Uint8Array.from(all));
    const steps = programs(
      fc.oneof(some(2), fc.constantFrom<unknown>(1, "a", "é")),
      fc.constantFrom((byte: number) => byte < 2, Boolean),
      fc.constantFrom<Step>(
        ["uint8"],
        ["int16", "little"],
        ["uint32"],
        ["float64"],
        ["varint"],
        ["bigVarint"],
        ["int", 3],
        ["line"],
        ["expectEnd"],
        ["string", 2],
        ["cstring"],
        ["bits", 3, 9, 4],
        ["withBits", 3, 11],
        ["withBits", 1, 2, { order: "lsb" }],
        ["line", "latin1"],
        ["remaining"],
      ),
      undefined,
      "within within lookBy",
    );

    it("also if they are read at any position", () =>
      fc.assert(
        fc.asyncProperty(some(24), steps, someSizes, recoveries, (input, program, sizes, recover) =>
          expectSame("bytes", bytes(input), [input], program, sizes, recover),
        ),
        { numRuns },
      ));

    it("also where a block of those ends", () =>
      fc.assert(
        fc.asyncProperty(some(24), steps, fc.nat(12), (rest, program, before) => {
          const skip = 2 ** 16 - before;
          const input = Buffer.concat([Buffer.alloc(skip, 7), rest]);
          return expectSame(
            "bytes",
            bytes(input),
            [input],
            program,
            [skip - 3, 2],
            undefined,
            skip,
          );
        }),
        { numRuns: numRuns / 2 },
      ));

    const firstRecords = async (cursor: any, program: Step[]) =>
      deeply(
        await cursor
          .records((b: any) => Some(perform(b, program)), { recover: "a" })
          .take(10)
          .collect(),
      );
    const blockSizes = fc.integer({ min: 1, max: 9 });

    it("and in a fork they read what they would if that were all", () =>
      fc.assert(
        fc.asyncProperty(
          some(9),
          some(14),
          some(4),
          steps,
          blockSizes,
          async (before, part, after, program, blockSize) => {
            const all = Buffer.concat([before, part, after]);
            const expected = await firstRecords(bytes(part, { origin: before.length }), program);
            for (const parent of [
              bytes(all),
              bytesAsync(all),
              ...randomAccess(all, 3, { blockSize }),
            ]) {
              const forks = [0, 1].map(() =>
                parent.fork(before.length, before.length + part.length),
              );
              expect(await Promise.all(forks.map((fork) => firstRecords(fork, program)))).to.eql([
                expected,
                expected,
              ]);
            }
          },
        ),
        { numRuns },
      ));

    it("and so are blocks to maxLength and maxDepth", () =>
      fc.assert(
        fc.asyncProperty(
          some(24),
          steps,
          blockSizes,
          fc.nat(6),
          fc.integer({ min: 1, max: 2 }),
          async (input, program, blockSize, maxLength, maxDepth) => {
            const [one, ...others] = [undefined, blockSize].flatMap((blockSize) =>
              randomAccess(input, 2, { blockSize, maxLength, maxDepth }),
            );
            const expected = await firstRecords(one, program);
            for (const cursor of others)
              expect(await firstRecords(cursor, program)).to.eql(expected);
          },
        ),
        { numRuns },
      ));

    it("and so are chunks to maxLength", () =>
      fc.assert(
        fc.asyncProperty(
          some(24),
          steps,
          someSizes,
          fc.nat(6),
          async (input, program, sizes, maxLength) => {
            const [cut, uncut] = [sizes, [Infinity]].map((each) =>
              streamed("bytes", input, each, { maxLength }),
            );
            for (const side of [0, 1])
              expect(await firstRecords(cut[side], program)).to.eql(
                await firstRecords(uncut[side], program),
              );
          },
        ),
        { numRuns },
      ));

    it("and a read that fails gives the right records up to there, and then its Err", () =>
      fc.assert(
        fc.asyncProperty(
          some(24),
          steps,
          blockSizes,
          fc.nat(24),
          async (input, program, blockSize, bad) => {
            // What an error has found is told only if that could be read.
            const gist = (results: unknown[]) =>
              results.map((each) =>
                JSON.stringify(each, (_, value) =>
                  value?.code
                    ? [value.code, value.offset]
                    : typeof value === "string" && /^(Err|byte)/.test(value)
                      ? 0
                      : value,
                ),
              );
            const right = gist(await firstRecords(bytes(input), program));
            for (const open of KINDS.bytes) {
              const source = ranges(input, 3);
              const readAt = (at: number, length: number) => {
                if (at <= bad && bad < at + Math.min(length, 3)) throw "lost";
                return source.readAt(at, length);
              };
              const got = gist(
                await firstRecords(open({ ...source, readAt }, { blockSize }), program),
              );
              const sound = got.at(-1) === '"lost"' ? got.length - 1 : right.length;
              expect([got.slice(0, sound), source.closes]).to.eql([right.slice(0, sound), 1]);
            }
          },
        ),
        { numRuns },
      ));

    it("and inside a part they read what they would if that were all", () =>
      fc.assert(
        fc.property(some(12), some(4), steps, (part, after, program) => {
          // These leave the part on purpose.
          fc.pre(!/lookBy|remaining/.test(JSON.stringify(program)));
          const run = (b: any) => perform(b, program);
          const alone = bytes(part).parseNext(run);
          const inside = bytes(Buffer.concat([part, after])).parseNext((b) =>
            b.within(part.length, run),
          );
          const gist = (result: any) =>
            JSON.stringify(deeply([result]), (key, value) =>
              /^(excerpt|end|atEnd)$/.test(key) ? 0 : value,
            ).replaceAll("the part", "the input");
          expect(gist(inside)).to.equal(gist(alone));
        }),
        { numRuns },
      ));
  });

  // Runs of thousands, so that tokens cross pages, and the cuts fall after a CR as often as not.
  const lengths = fc.constantFrom(1, 1, 2, 33, 1023, 1025, 3000, 9000);
  const stretches = fc.array(
    fc.tuple(fc.constantFrom(..."aab \r\r\n😀é", "\r\n", "a b\r"), lengths),
    {
      maxLength: 8,
    },
  );
  const longInputs = fc
    .tuple(stretches, fc.array(lengths, { minLength: 1 }), fc.boolean())
    .map(([all, any, atRuns]) => {
      const parts = all.map(([unit, count]) =>
        unit.repeat(unit.includes("\r") ? count % 5 : count),
      );
      const sizes = atRuns ? parts.map(({ length }) => length) : any;
      return { input: parts.join(""), sizes: [...sizes, 700] };
    });
  const longPrograms = programs(
    fc.constantFrom("a", "\r", "\n", "b ", "😀", "a".repeat(40)),
    tests,
    fc.oneof(
      tokenSteps,
      fc.constant<Step>(["location"]),
      call("match captures", fc.constantFrom(/[^\r]*\r/, /a+b/, /[^]*?b/, /\b\w+/, /(?<=a{40})./)),
    ),
    lengths,
  );

  it("to long tokens, which cross pages", () =>
    fc.assert(
      fc.asyncProperty(longInputs, longPrograms, ({ input, sizes }, steps) =>
        expectSame("chars", chars(input), [input], steps, sizes),
      ),
      { numRuns: numRuns / 2 },
    ));

  it("to a consumer inside a parser", () =>
    fc.assert(
      fc.asyncProperty(
        text(14),
        textPrograms,
        consumers,
        someSizes,
        async (input, steps, consume, sizes) => {
          const record = (c: any) => Some([perform(c, steps), consume(c)]);
          const read = async (cursor: any) => deeply(await cursor.records(record).collect());
          const expected = await read(chars(input));
          for (const cursor of streamed("chars", input, sizes))
            expect(await read(cursor)).to.eql(expected);
        },
      ),
      { numRuns },
    ));

  /** The two sides hold different things, so each is compared with itself. */
  async function expectSameLimit(input: string, steps: Step[], sizes: number[], maxLength: number) {
    const read = async (cursor: any) => {
      const records = cursor.records((c: any) => Some(perform(c, steps)), {
        recover: maxLength % 2 ? "a" : (c: any) => c.next(),
      });
      return deeply(await records.take(10).collect());
    };
    const [cut, uncut] = [sizes, [Infinity]].map((each) =>
      streamed("chars", input, each, { maxLength }),
    );
    for (const side of [0, 1]) expect(await read(cut[side])).to.eql(await read(uncut[side]));
  }

  it("to maxLength", () =>
    fc.assert(fc.asyncProperty(text(14), textPrograms, someSizes, fc.nat(5), expectSameLimit), {
      numRuns,
    }));

  it("to maxLength, across pages", () =>
    fc.assert(
      fc.asyncProperty(longInputs, longPrograms, lengths, ({ input, sizes }, steps, maxLength) =>
        expectSameLimit(input, steps, sizes, maxLength),
      ),
      { numRuns: numRuns / 2 },
    ));
});
