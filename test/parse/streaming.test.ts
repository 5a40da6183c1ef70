import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { connect, createServer } from "node:net";
import { expect } from "chai";
import { bytesAsync, channel, charsAsync } from "../../src/async.js";
import { bytes, type BytesInput, chars, type CharsInput, Err, from } from "../../src/index.js";
import { None, Ok, range, repeat, Some, TextError } from "../../src/index.js";
import { readBytes } from "../../src/node/index.js";
import { rejection, soon, stalled, tick } from "../support/async.js";
import { Probe, thrownBy } from "../support/probe.js";
import { output, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";
import { listen } from "../support/servers.js";
import { errorOf, KINDS, streamed, seek } from "./sides.js";

const boom = new Error("boom");

function entry(input: CharsInput) {
  const key = input.eat("«") ? input.nextUntil("»") + input.read(1) : input.nextWhile(/\w/);
  input.expect("=>");
  const value = Number(input.expect(/\d+(\.\d+)?/));
  input.expect(";");
  return Some(`${key}:${value}`);
}
const TEXT = "a=>1;«b c»=>2.5;dd=>30;";
const RECORDS = ["a:1", "b c»:2.5", "dd:30"].map(Ok);
const completeIn = (text: string) => RECORDS.slice(0, text.split(";").length - 1);

describe("a failure is never the end", () => {
  const swallowing = (input: CharsInput) => {
    try {
      return entry(input);
    } catch {
      return Some("made up");
    }
  };

  it("all before it is read, at every point, whatever the parser catches", async () => {
    const all = Buffer.from(TEXT);
    for (let cut = 0; cut <= all.length; cut++) {
      const head = all.subarray(0, cut);
      for (const open of KINDS.chars) {
        for (const fn of [entry, swallowing]) {
          const probe = new Probe([head], { throwAt: 1 });
          for (const [source, error] of [
            [[Ok(head), Err("lost"), Ok(all)], "lost"],
            [probe, probe.pullError],
          ]) {
            const results = await open(source).records(fn, { recover: entry }).collect();
            expect(results).to.eql([...completeIn(String(head)), Err(error)]);
          }
          expect(probe).to.include({ closes: 1, latePulls: 0 });
        }
      }
    }
  });

  it("invalid bytes are thrown by every step that needs them, and the cursor stays", () => {
    const input = chars([Buffer.from("a\nbc\xff", "latin1"), Buffer.from("more")]);
    input.skip(2);
    for (const step of [() => input.nextWhile(/\w/), () => input.read(3), () => input.eat("bcd")]) {
      expect(thrownBy(step)).to.be.instanceOf(TextError).and.include({ line: 2 });
    }
    expect([input.eat("x"), input.read(2)]).to.eql([false, "bc"]);
    for (const step of [() => input.next(), () => input.atEnd])
      expect(step).to.throw("not valid utf-8");
  });

  it("a chunk of the wrong kind is named, and the source is closed", () => {
    const probe = new Probe(["text"]);
    const error = bytes(probe as never).parseNext((input) => input.uint8());
    expect([String(error), probe.closes]).to.eql([
      'Err(TypeError: bytes: each chunk must be bytes, got "text")',
      1,
    ]);
  });
});

describe("it never waits for input that cannot change the answer", () => {
  it("with a source that goes silent at every point", async () => {
    for (let cut = 0; cut <= TEXT.length; cut++) {
      const expected = completeIn(TEXT.slice(0, cut));
      const probe = new Probe([...TEXT.slice(0, cut)]);
      expect(chars(probe).records(entry).take(expected.length).collect()).to.eql(expected);
      expect(probe.pulls).to.equal(TEXT.slice(0, cut).lastIndexOf(";") + 1);

      const records = charsAsync(stalled(...TEXT.slice(0, cut))).records(entry);
      expect(await soon(records.byRef().take(expected.length).collect())).to.eql(expected);
      const pending = records.next();
      expect(await soon(pending)).to.equal("pending");
      await records.close();
      expect(await pending).to.eql(None);
    }
  });

  it("for a literal or a regex that has already missed, or is complete", async () => {
    const steps = (input: CharsInput) => [
      input.eat("axe"),
      input.match(/ax+|b/),
      input.match(/a[bc]?/),
    ];
    expect(await soon(charsAsync(stalled("ab")).parseNext(steps))).to.eql(
      Ok([false, None, Some("ab")]),
    );
  });

  it("for an error, whose excerpt makes do with what has come", async () => {
    const error = errorOf(await charsAsync(stalled("a=>x")).parseNext(entry));
    expect(error.excerpt).to.equal("1 | a=>x\n  |    ^");
  });

  it("for a long record whose last chunk is short", async () => {
    const input = charsAsync(stalled("k".repeat(50_000), "k", "=>1;"));
    expect((await input.parseNext(entry)).isOk()).to.equal(true);
  });

  it("and closing answers a pending parse", async () => {
    const input = charsAsync(stalled("a"));
    const [parsed] = await Promise.all([input.parseNext(entry), tick().then(() => input.close())]);
    expect(errorOf(parsed).message).to.contain("the cursor is closed");
  });
});

describe("memory is flat", () => {
  it("an endless token and an absurd length are refused, under a small heap", () => {
    const script = onSource(`
      import { bytes, chars, repeat } from "nextiter"; import { bytesAsync, charsAsync } from "nextiter/async";
      const [text, length] = [() => repeat(Buffer.alloc(65536, "a")), () => repeat(Buffer.alloc(9, 0xee))];
      const options = { maxLength: 2 ** 21 };
      for (const open of [chars, charsAsync])
        for (const fn of [(c) => c.nextWhile(/a/), (c) => c.nextUntil("b"), (c) => c.match(/a+b/), (c) => c.read(4e9)])
          console.log((await open(text(), options).parseNext(fn)).error.code);
      for (const open of [bytes, bytesAsync])
        console.log((await open(length()).parseNext((b) => b.read(b.uint32()))).error.code);
      const far = chars(text().take(1000), options);
      console.log(far.skipWhile(/a/), far.location.column);`);
    const args = ["--max-old-space-size=32", "--input-type=module", "-e", script];
    expect(output(process.execPath, args)).to.equal(
      `${"TOO_LONG\n".repeat(10)}65536000 65536001\n`,
    );
  });

  it("maxLength counts a token, an attempt or an async record, and ends records", async () => {
    const open = () => chars([..."aaa,bbbb,"], { maxLength: 3 });
    const word = (input: CharsInput) => (input.eat(",") ? None : Some(input.nextUntil(",")));
    const [first, second, ...rest] = open().records(word, { recover: (input) => input.next() });
    expect([first, errorOf(second).code, errorOf(second).offset, rest]).to.eql([
      Ok("aaa"),
      "TOO_LONG",
      4,
      [],
    ]);
    const skipAll = (input: CharsInput) => Some(input.skipWhile(/./));
    expect(open().parseNext(skipAll)).to.eql(Ok(Some(9)));
    expect(errorOf(open().parseNext((input) => input.attempt(skipAll))).code).to.equal("TOO_LONG");
    expect(errorOf(await charsAsync(["aaaaa"], { maxLength: 3 }).parseNext(skipAll)).code).to.equal(
      "TOO_LONG",
    );
  });

  it("a seek goes back 1,024 units, or to an open attempt, or anywhere in a whole input", () => {
    const text = "0123456789".repeat(3000);
    for (const sizes of [[7], [5000], [Infinity]]) {
      const [input] = streamed("chars", text, sizes);
      input.skip(10_000);
      input.attempt(() => {
        input.skip(15_000);
        expect([seek(input, 10_001), input.read(3)]).to.eql([undefined, "123"]);
        return None;
      });
      expect([seek(input, 8975), seek(input, 8976)]).to.eql(["is no longer held", undefined]);
      expect([seek(input, 8975), input.nextUntil("x").length]).to.eql([
        "is no longer held",
        21_024,
      ]);
    }
    for (const input of [chars(Buffer.from(text), { maxLength: 1 }), bytes(Buffer.from(text))]) {
      expect([input.read(30_000).length, seek(input, 0)]).to.eql([30_000, undefined]);
    }
  });

  it("an error still points at the start of a long token, and says so if that is forgotten", () => {
    const failAfter = (length: number) => {
      const input = chars(from(["\n<"]).chain(repeat("x".repeat(999) + "\n", length / 1000)));
      return errorOf(input.parseNext((c) => (c.skipWhile(/[^>]/), c.fail("open", 1)))).message;
    };
    expect([failAfter(500_000), failAfter(2e6)]).to.eql([
      "2:1: open",
      "2002:1: open (from offset 1)",
    ]);
  });

  it("a skip that fails goes back only as far as it can", () => {
    const positions = [9, 5000].map((length) => {
      const input = bytes(repeat(new Uint8Array(1), length));
      return [errorOf(input.parseNext((b) => b.skip(9999))).offset, input.position];
    });
    expect(positions).to.eql([
      [0, 0],
      [0, 5000],
    ]);
  });
});

describe("time is linear", () => {
  const LONG: Record<string, (input: CharsInput) => unknown> = {
    nextWhile: (input) => input.nextWhile((char) => char !== ";"),
    nextUntil: (input) => input.nextUntil(";"),
    read: (input) => input.read(1_000_000),
    "a regex": (input) => input.match(/[ab]+(?=;)/),
    "many small steps": (input) => range(100_000).forEach(() => input.expect("ababababab")),
  };
  for (const [name, step] of Object.entries(LONG)) {
    it(`one record in 10,000 chunks is run a few times: ${name}`, async () => {
      for (const cursor of streamed("chars", `${"ab".repeat(500_000)};`, [100])) {
        let runs = 0;
        const end = await cursor.parseNext(
          (input: CharsInput) => (runs++, step(input), input.position),
        );
        expect([end, runs < 25]).to.eql([Ok(1_000_000), true]);
        await cursor.close();
      }
    });
  }

  it("a stopped read or nextUntil is not run again until it can finish", async () => {
    for (const step of [LONG.read, LONG.nextUntil]) {
      const { iter, send } = channel<string>();
      let runs = 0;
      const input = charsAsync(iter);
      const parsed = input.parseNext((c) => (runs++, step(c)));
      for (let i = 0; i < 100; i++) await send("a".repeat(10_000)).then(tick);
      void send(";");
      expect([(await parsed).isOk(), runs]).to.eql([true, 2]);
      await input.close();
    }
  });

  it("scanning ahead with peek", () => {
    const input = chars("😀".repeat(300_000));
    expect(range(Infinity).find((n) => input.peek(n).isNone())).to.eql(Some(300_000));
  });
});

describe("one parser, on real input", () => {
  const path = tempFolder();
  const expected = range(5000)
    .flatMap(() => RECORDS)
    .collect();
  before(() => fs.writeFileSync(path("a"), `\ufeff${TEXT.repeat(5000)}`, "utf16le"));

  it("a file, by either side, and a pipe", async () => {
    const echo = `fs.createReadStream(process.argv[1]).pipe(process.stdout)`;
    const { stdout } = spawn(process.execPath, ["-e", echo, path("a")]);
    for (const input of [
      charsAsync(stdout),
      chars(readBytes(path("a"))),
      charsAsync(fs.createReadStream(path("a"))),
    ]) {
      expect(await (input as any).records(entry).join()).to.equal(expected.join());
    }
  });

  it("a missing file is one Err", async () => {
    for (const input of [
      chars(readBytes(path("none"))),
      charsAsync(fs.createReadStream(path("none"))),
    ]) {
      const all: any[] = await (input as any).records(entry).collect();
      expect(all.map((result) => result.error.code)).to.eql(["ENOENT"]);
    }
  });

  it("a socket that waits for each reply, and then drops the connection", async () => {
    const frame = (input: BytesInput) => Some(input.string(input.uint8()));
    using server = await listen(
      createServer((socket) => {
        const replies = ["\x02yo", "\x05cut"];
        socket.write("\x02hi");
        socket.on("data", () =>
          replies.length > 0 ? socket.write(replies.shift()!) : socket.resetAndDestroy(),
        );
      }),
    );
    const socket = connect(server.port, "127.0.0.1");
    const frames = bytesAsync(socket).records(frame);
    expect(await frames.next()).to.eql(Some(Ok("hi")));
    socket.write("1");
    expect(await frames.next()).to.eql(Some(Ok("yo")));
    const last = frames.orThrow().collect();
    socket.write("2");
    await once(socket, "readable");
    socket.write("3");
    expect((await rejection(last)).code).to.equal("ECONNRESET");
  });

  it("a throw of the parser's own passes through, and closes the source of records", async () => {
    for (const open of KINDS.chars) {
      const probe = new Probe(["a"]);
      const records = open(probe).records(() => {
        throw boom;
      });
      expect([await rejection((async () => records.next())()), probe.closes]).to.eql([boom, 1]);
    }
  });
});
