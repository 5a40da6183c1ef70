import { once } from "node:events";
import { PassThrough, Readable, Writable } from "node:stream";
import { buffer, text } from "node:stream/consumers";
import { expect } from "chai";
import fc from "fast-check";
import {
  borrowStream,
  byteLinesAsync,
  bytesAsync,
  charsAsync,
  fromAsync,
  linesAsync,
  wordsAsync,
} from "../../src/async.js";
import { Ok, Some } from "../../src/index.js";
import { rejection, tick } from "../support/async.js";
import { runs } from "../support/length.js";
import { connections, PROTOCOLS } from "../support/servers.js";

const boom = new Error("boom");

function holding(...chunks: (string | Uint8Array)[]) {
  const stream = new PassThrough();
  for (const chunk of chunks) stream.write(chunk);
  return stream;
}

describe("a borrowed stream", () => {
  for (const how of ["a data listener", "a pipe"]) {
    it(`shows each byte once to ${how}`, async () => {
      const stream = new PassThrough();
      let seen = "";
      const logger = new Writable({ write: (chunk, _, done) => ((seen += chunk), done()) });
      if (how === "a pipe") stream.pipe(logger);
      else stream.on("data", (chunk) => logger.write(chunk));
      const read = borrowStream(stream).join("");
      for (const chunk of ["abc", "def"]) await tick(stream.write(chunk));
      stream.end("ghi");
      expect([await read, seen]).to.eql(["abcdefghi", "abcdefghi"]);
    });
  }

  it("gives every byte that came before its failure", async () => {
    const stream = new Readable({ read() {} });
    const borrowed = borrowStream(stream);
    stream.push("alpha ");
    let read = String((await borrowed.next()).value);
    stream.push("beta ");
    stream.push("gamma");
    stream.destroy(boom);
    const error = await rejection(borrowed.forEach((chunk) => void (read += chunk)));
    expect([read, error]).to.eql(["alpha beta gamma", boom]);
  });

  it("keeps its backpressure, although each small message has a cursor of its own", async () => {
    const stream = new Readable({
      highWaterMark: 16_384,
      read: () => stream.push(Buffer.alloc(16_384)),
    });
    for (let i = 0; i < 200; i++) {
      await using input = bytesAsync(borrowStream(stream));
      await input.parseNext((b) => b.uint32());
      if (i % 2) await tick();
    }
    expect(stream.readableLength).to.be.at.most(4 * 16_384);
  });

  const READERS: Record<string, (source: any, options?: object) => Promise<unknown>> = {
    charsAsync: (source, options) =>
      charsAsync(source, options)
        .records((c) => Some(c.expect(/.*\n/)))
        .first(),
    linesAsync: (source, options) => linesAsync(source, options).first(),
  };
  const invalid = Buffer.of(0xe2, 0x82);
  for (const [name, read] of Object.entries(READERS)) {
    for (const [what, first, rest, options] of [
      ["plain text", Buffer.from("HI\n"), Buffer.from("rest")],
      [
        "a mark, and half a character",
        Buffer.from("\ufeffé😀\n"),
        Buffer.from("я😀").subarray(0, 4),
      ],
      ["bytes that are no text", Buffer.from("HI\n"), Buffer.of(0x16, 0, 0xff, 0, 3, 0)],
      ["replaced bytes", Buffer.from([...invalid, 0xff, 10]), invalid, { invalid: "replace" }],
      ["UTF-16", Buffer.from("\ufeff😀\n", "utf16le"), Buffer.from("ab", "utf16le")],
      ["Shift JIS", Buffer.of(0x93, 0xfa, 10), Buffer.of(0x96, 0x7b), { encoding: "shift_jis" }],
      ["a long line", Buffer.from(`${"я".repeat(50_000)}\n`), Buffer.from("я".repeat(50_000))],
    ] as [string, Buffer, Buffer, object?][]) {
      it(`gets back what ${name} has not used, of ${what}`, async () => {
        const stream = holding(Buffer.concat([first, rest])).end();
        await read(borrowStream(stream), options);
        expect((await buffer(stream)).equals(rest)).to.equal(true);
      });
    }

    it(`gets it back from ${name} if it has an encoding, or is in object mode`, async () => {
      for (const stream of [
        holding("HI\nré😀").setEncoding("utf8").end(),
        Readable.from(["HI\nré", "😀"]),
      ]) {
        await read(borrowStream(stream));
        expect(await text(stream)).to.equal("ré😀");
      }
    });
  }

  it("gets back the byte that showed the one before it to be invalid", async () => {
    const stream = holding(Buffer.of(0xe2, 0x62)).end();
    await charsAsync(borrowStream(stream), { invalid: "replace" }).first();
    expect(await text(stream)).to.equal("b");
  });

  it("gets back what wordsAsync and byteLinesAsync have not used", async () => {
    const stream = holding("é b\nrest").end();
    await wordsAsync(borrowStream(stream)).first();
    await byteLinesAsync(borrowStream(stream)).first();
    expect(await text(stream)).to.equal("rest");
  });

  it("gets back half a line that a timeout has cut short", async () => {
    const stream = holding("ha");
    await rejection(linesAsync(borrowStream(stream).timeout(1)).next());
    expect(await text(stream.end("lf"))).to.equal("half");
  });

  it("gets back what a parser has left, although that has seen the end", async () => {
    const stream = holding("rest").end();
    const input = bytesAsync(borrowStream(stream).timeout(Infinity));
    await input.parseNext((b) => b.peek(9));
    await tick();
    await input.close();
    expect(await text(stream)).to.equal("rest");
  });

  for (const [how, read] of Object.entries<(stream: Readable) => unknown>({
    "read()": (stream) => stream.read(),
    "read(1)": (stream) => stream.read(1),
  })) {
    it(`makes up no byte for the program's ${how}, while a cursor holds the last ones`, async () => {
      const stream = holding("ab").end();
      await tick();
      const input = bytesAsync(borrowStream(stream));
      await input.parseNext((b) => b.uint8());
      expect(read(stream)).to.equal(null);
      await tick();
      await input.close();
      expect(await text(stream)).to.equal("b");
    });
  }

  it("keeps what the program puts back meanwhile", async () => {
    const stream = holding("ab").end();
    await tick();
    const input = bytesAsync(borrowStream(stream));
    await input.parseNext((b) => b.uint8());
    stream.unshift("c");
    await input.close();
    expect(await text(stream)).to.equal("bc");
  });

  it("ends once a parser has used it all, although nobody closes that", async () => {
    const stream = holding("all").end();
    const ended = once(stream, "end");
    expect(await charsAsync(borrowStream(stream)).parseNext((c) => c.nextUntil("\n"))).to.eql(
      Ok("all"),
    );
    await ended;
  });
});

describe("each byte of a borrowed stream is seen once and in order", () => {
  /** Each reads a little, and gives the bytes that it has used. */
  const READERS: Record<string, (source: any, n: number) => Promise<Uint8Array[]>> = {
    chunks: async (source, n) => [
      ...(await source
        .caught()
        .take(n % 3)
        .oks()
        .collect()),
    ],
    async bytes(source, n) {
      await using input = bytesAsync(source);
      return [(await input.parseNext((b) => (b.peek(2 * n), b.read(n)))).unwrapOr(Buffer.alloc(0))];
    },
    async chars(source, n) {
      await using input = charsAsync(source, { encoding: "utf-8" });
      return [Buffer.from((await input.parseNext((c) => c.read(n))).unwrapOr(""))];
    },
    async lines(source, n) {
      const lines = byteLinesAsync(source, { keepEnds: true })
        .caught()
        .take(n % 3);
      return (await lines.oks().collect()).map((line: any) => line.unwrap());
    },
    async interrupted(source) {
      const pending = source.next().catch(() => ({}));
      await tick();
      await source.close().catch(() => {});
      return [(await pending).value ?? Buffer.alloc(0)];
    },
  };

  const schedules = fc.record({
    sends: fc.array(
      fc.tuple(fc.string({ unit: fc.constantFrom(..."ab\né😀"), minLength: 1 }), fc.nat(2)),
    ),
    fails: fc.boolean(),
    readers: fc.array(
      fc.tuple(fc.constantFrom(...Object.keys(READERS)), fc.nat(9), fc.boolean(), fc.nat(2)),
      { maxLength: 5 },
    ),
    last: fc.constantFrom("for await", "fromAsync", "borrowStream"),
  });
  type Schedule = typeof schedules extends fc.Arbitrary<infer S> ? S : never;

  const pause = async (ticks: number) => {
    while (ticks-- > 0) await tick();
  };

  async function send(writer: Writable, { sends }: Schedule, fail?: () => void) {
    for (const [chunk, ticks] of sends) await pause((writer.write(chunk), ticks));
    if (fail) fail();
    else writer.end();
  }

  /** All that `chunks` give, and whether they then fail. */
  async function outcome(chunks: AsyncIterable<any>, got: Uint8Array[] = []) {
    try {
      for await (const chunk of chunks) got.push(chunk);
      return { hex: Buffer.concat(got).toString("hex"), failed: false };
    } catch {
      return { hex: Buffer.concat(got).toString("hex"), failed: true };
    }
  }

  async function readInTurn(stream: Readable, { readers, last }: Schedule, fails: boolean) {
    const got: Uint8Array[] = [];
    for (const [name, n, isTimed, ticks] of readers) {
      const borrowed = borrowStream(stream);
      got.push(...(await READERS[name](isTimed ? borrowed.timeout(1e6) : borrowed, n)));
      await pause(ticks);
    }
    // Node's own iterator gives nothing of a stream that has failed.
    if (last === "for await" && !fails) return outcome(stream, got);
    return outcome(last === "fromAsync" ? fromAsync(stream) : borrowStream(stream), got);
  }

  const sent = ({ sends }: Schedule) =>
    Buffer.from(sends.map(([chunk]) => chunk).join("")).toString("hex");

  function inMemory(schedule: Schedule) {
    const stream = new Readable({ read() {}, highWaterMark: 8 }).on("error", () => {});
    const writer = new Writable({
      write: (chunk, _, done) => (stream.push(chunk), done()),
      final: (done) => (stream.push(null), done()),
    });
    void send(
      writer,
      schedule,
      schedule.fails ? () => void tick().then(() => stream.destroy(boom)) : undefined,
    );
    return stream;
  }

  it("in memory, also when it fails", () =>
    fc.assert(
      fc.asyncProperty(schedules, async (schedule) => {
        const [got, judge] = await Promise.all([
          readInTurn(inMemory(schedule), schedule, schedule.fails),
          outcome(inMemory(schedule)),
        ]);
        expect(got).to.eql({
          hex: schedule.fails ? sent(schedule) : judge.hex,
          failed: judge.failed,
        });
      }),
      { numRuns: runs(400) },
    ));

  it("by a listener beside it, and no byte that was not sent", () =>
    fc.assert(
      fc.asyncProperty(schedules, async (schedule) => {
        const stream = inMemory({ ...schedule, fails: false });
        const logged: Uint8Array[] = [];
        stream.on("data", (chunk) => logged.push(chunk));
        const ended = once(stream, "end");
        for (const [, n, , ticks] of schedule.readers) {
          await READERS.chunks(borrowStream(stream), n);
          await pause(ticks);
        }
        await ended;
        expect(Buffer.concat(logged).toString("hex")).to.equal(sent(schedule));
      }),
    ));

  for (const protocol of PROTOCOLS) {
    it(`over ${protocol}`, async () => {
      using server = await connections(protocol);
      await fc.assert(
        fc.asyncProperty(schedules, async (schedule) => {
          const [[ours, first], [judged, second]] = [await server.pair(), await server.pair()];
          for (const client of [first, second]) void send(client, schedule);
          const [got, judge] = await Promise.all([
            readInTurn(ours, schedule, false),
            outcome(judged),
          ]);
          expect(got).to.eql(judge);
        }),
        { numRuns: runs(protocol === "TLS" ? 40 : 100) },
      );
    });
  }
});
