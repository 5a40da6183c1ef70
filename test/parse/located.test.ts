import { expect } from "chai";
import fc from "fast-check";
import { channel, charsAsync } from "../../src/async.js";
import {
  bytes,
  type BytesInput,
  chars,
  type CharsInput,
  Err,
  None,
  Some,
} from "../../src/index.js";
import { megabytesHeld } from "../support/memory.js";
import { everyWay, plain, randomAccess, ranges, streamed } from "./sides.js";

const line = (input: CharsInput) => Some([input.expect(/\w*/), input.expect("\n")][0]);
const brief = async (located: any) =>
  (await located.collect()).map(({ result, raw, start, end }: any) => [
    result.unwrapOrElse((error: any) => error.code ?? error.message),
    typeof raw === "string" ? raw : [...raw],
    start.offset ?? start,
    end.offset ?? end,
  ]);

describe("locatedRecords", () => {
  it("gives the results of records, and for bytes their positions", () => {
    const frame = (input: BytesInput) => {
      if (input.eat(0)) return None;
      return input.at(3)
        ? input.fail("no")
        : Some(input.within(input.uint8(), (part) => part.remaining));
    };
    const recover = fc.constantFrom(undefined, 0, (input: BytesInput) => input.next());
    return fc.assert(
      fc.asyncProperty(fc.uint8Array({ max: 3, maxLength: 20 }), recover, async (data, recover) => {
        const options = { origin: 7 };
        const results = bytes(data, options).records(frame, { recover }).map(plain).collect();
        for (const input of [
          ...everyWay("bytes", data, options),
          ...randomAccess(data, 2, options),
        ]) {
          const items = await input.locatedRecords(frame, { recover }).collect();
          expect(items.map((item: any) => plain(item.result))).to.eql(results);
          for (const { raw, start, end } of items)
            expect(raw).to.eql(data.slice(start - 7, end - 7));
        }
      }),
    );
  });

  const cases: [string, string, object, unknown[][]][] = [
    [
      "takes in what a literal skips",
      "a?b\nc\n",
      { recover: "\n" },
      [
        ["SYNTAX", "a?b\n", 0, 4],
        ["c", "c\n", 4, 6],
      ],
    ],
    ["and all to the end, if there is none", "a?b", { recover: "\n" }, [["SYNTAX", "a?b", 0, 3]]],
    ["has only what was consumed, with no recover", "a?b\n", {}, [["SYNTAX", "a", 0, 1]]],
    [
      "follows a function that goes back",
      "ab?",
      { recover: (c: CharsInput) => c.seekTo(1) },
      [
        ["SYNTAX", "a", 0, 1],
        ["SYNTAX", "", 1, 1],
      ],
    ],
    [
      "gives the error of a function as the next item",
      "a?b",
      { recover: (c: CharsInput) => c.read(1) + c.read(9) },
      [
        ["SYNTAX", "a?", 0, 2],
        ["SYNTAX", "", 2, 2],
      ],
    ],
  ];
  for (const [title, text, options, items] of cases) {
    it(title, async () => {
      for (const input of everyWay("chars", text))
        expect(await brief(input.locatedRecords(line, options))).to.eql(items);
    });
  }

  it("keeps only the start of what is too long, and ends after all of it", async () => {
    const text = `${"x".repeat(50_000)}\na?${"😀".repeat(9000)}\nb\n`;
    for (const input of streamed("chars", Buffer.from(text), [999], { maxLength: 11 })) {
      const located = await input.locatedRecords(line, { recover: "\n" }).collect();
      expect(located.map(({ raw, end }: any) => [raw, end.byte, end.line])).to.eql([
        ["x".repeat(11), 50_001, 2],
        ["a?😀😀😀😀", 86_004, 3],
        ["b\n", 86_006, 4],
      ]);
    }
  });

  it("has all of a long record and a long skip, which a stream would have forgotten", async () => {
    const long = "x".repeat(1_200_000);
    const skip = (input: CharsInput) => Some([input.skipWhile(/x/), input.expect("\n")][0]);
    for (const recover of ["\n", (input: CharsInput) => [input.skipWhile(/[^\n]/), input.next()]]) {
      for (const input of streamed("chars", `${long}\n${long}?${long}\n`, [60_000])) {
        const raws = await input
          .locatedRecords(skip, { recover })
          .map((item: any) => item.raw)
          .collect();
        expect(raws[0] === `${long}\n` && raws[1] === `${long}?${long}\n`).to.equal(true);
      }
    }
  });

  it("takes in nothing where the input fails, so that no later run skips half a record", async () => {
    for (const [text, first] of [
      ["a\nb", []],
      ["a\nb?c", [["SYNTAX", "", 2, 2]]],
    ] as const) {
      for (const open of [chars, charsAsync] as any[]) {
        const located = open([text, Err(new Error("lost"))]).locatedRecords(line, {
          recover: "\n",
        });
        expect(await brief(located)).to.eql([["a", "a\n", 0, 2], ...first, ["lost", "", 2, 2]]);
      }
    }
  });

  it("reports bytes that were skipped, and then cannot be read for raw", async () => {
    const source = ranges(new Uint8Array(200_000));
    const readAt = (at: number, length: number) => {
      if (at === 32_768) throw new Error("lost");
      return source.readAt(at, Math.min(length, 32_768));
    };
    const far = (input: BytesInput) => [input.skip(150_000), input.fail("no")][1]!;
    expect(await brief(bytes({ ...source, readAt }).locatedRecords(far))).to.eql([
      ["SYNTAX", [], 0, 0],
      ["lost", [], 0, 0],
    ]);
  });

  it("counts a lone CR inside a record as a line", () => {
    const located = chars("a\rb\nc\r\rd\r\n").locatedRecords((input) => input.match(/[^\n]*\n/));
    expect(located.map(({ end }) => end.line).collect()).to.eql([3, 6]);
  });

  it("stays right if the cursor is stepped between records", () => {
    const input = chars(["a\néé", "b\n"]);
    const starts = input.locatedRecords(line).map(({ start }) => (input.eat("éé"), start.byte));
    expect(starts.collect()).to.eql([0, 6]);
  });

  it("gives an async record as soon as it has come, and runs it once", async () => {
    const { iter, send } = channel<string>();
    let runs = 0;
    await using located = charsAsync(iter).locatedRecords((input) => (runs++, Some(input.read(2))));
    void send("a\n");
    expect((await located.next()).unwrap().raw).to.equal("a\n");
    void send("b\r");
    const next = located.next();
    void send("\n");
    expect([(await next).unwrap().end.line, runs]).to.eql([2, 2]);
  });

  it("holds no more at the end of a long input than early in it", () => {
    const [early, late] = megabytesHeld(`
      const chunk = Buffer.from("ab\\xff,\\xe2\\x82\\n".repeat(2000), "latin1");
      const line = (c) => Some([c.nextUntil("\\n"), c.next()]);
      const located = chars(repeat(chunk), { invalid: "replace" }).locatedRecords(line);
      for (const count of [40_000, 400_000]) { located.byRef().take(count).count(); sample(); }`);
    expect(late - early).to.be.below(1);
  });
});
