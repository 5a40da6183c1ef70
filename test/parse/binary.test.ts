import { createInflateRaw, deflateRawSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync, channel, charsAsync } from "../../src/async.js";
import { bytes, type BytesInput, Err, None, Ok, Some } from "../../src/index.js";
import { deferred, rejection, soon, stalled } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { errorOf, everyWay, KINDS, plain, randomAccess, streamed, seek } from "./sides.js";

const all = (data: number[], options?: object) => {
  const input = Uint8Array.from(data);
  return [...everyWay("bytes", input, options), ...randomAccess(input, 2, options)];
};

/** Checks what `parser` gives, or the message of its error, on every kind of input. */
function gives(
  name: string,
  data: number[],
  parser: (b: BytesInput) => unknown,
  expected: unknown,
  options?: object,
) {
  it(name, async () => {
    for (const input of all(data, options))
      expect((await input.parseNext(parser)).unwrapOrElse((error: Error) => error.message)).to.eql(
        expected,
      );
  });
}

describe("within", () => {
  gives("skips what is left", [1, 2, 3], (b) => [b.within(2, () => b.uint8()), b.uint8()], [1, 3]);
  gives(
    "counts what remains in the innermost part",
    [1, 2, 3, 4],
    (b) => [b.remaining, b.within(4, () => [b.within(1, () => b.remaining), b.remaining])],
    [Infinity, [1, 3]],
  );
  gives(
    "says that it is the part that ends",
    [9, 1, 2, 3],
    (b) => (b.skip(1), b.within(1, () => b.uint16())),
    "byte 1: expected 2 bytes, found 1 and then the end of the part",
  );
  gives(
    "does not show the byte after it as found",
    [1, 2],
    (b) => b.within(1, () => (b.next(), b.expect(2))),
    "byte 1: expected 0x02, found the end of the part",
  );
  gives(
    "lets expectEnd refuse what is left",
    [1, 2, 3],
    (b) => b.within(2, () => (b.next(), b.expectEnd())),
    "byte 1: expected the end of the part, found 0x02",
  );
  gives(
    "refuses a part that overruns the one around it",
    [1, 2, 3, 4],
    (b) => b.within(2, () => b.within(3, () => 0)),
    "byte 0: expected 3 bytes, found 2 and then the end of the part",
  );
  gives(
    "refuses a part that overruns the input, before it runs",
    [1, 2],
    (b) => b.within(3, () => b.fail("ran")),
    "byte 0: expected 3 bytes, found 2 and then the end of the input",
  );
  gives(
    "refuses a negative length",
    [1],
    (b) => b.within(-4, () => 0),
    "byte 0: a length cannot be negative, found -4",
  );
  gives(
    "refuses a huge count inside it in the same way everywhere",
    [1, 2],
    (b) => b.within(1, () => b.read(4e9)),
    "byte 0: expected 4000000000 bytes, found 1 and then the end of the part",
  );
  gives(
    "lifts its end after a failure",
    [1, 2],
    (b) => (b.parseNext(() => b.within(1, () => b.fail("no"))), b.uint16()),
    258,
  );
  gives(
    "lets a consumer close only the part",
    [1, 2, 3],
    (b) => [
      b.within(2, () =>
        b
          .records(() => b.next())
          .orThrow()
          .first(),
      ),
      b.uint8(),
    ],
    [Some(1), 3],
  );

  const endless = (b: BytesInput): unknown =>
    b.within(b.remaining < Infinity ? b.remaining : 1, endless);
  gives("nests 256 deep", [1], endless, "byte 0: nested deeper than 256 levels (maxDepth)");
  gives(
    "or as deep as maxDepth says",
    [1],
    (b) => b.within(1, () => b.within(1, () => 0)),
    "byte 0: nested deeper than 1 levels (maxDepth)",
    { maxDepth: 1 },
  );

  it("refuses at once what a stream could not hold", async () => {
    const parsed = await bytesAsync(stalled(Uint8Array.of(1))).parseNext((b) =>
      b.within(4e9, () => 0),
    );
    expect(errorOf(parsed).code).to.equal("TOO_LONG");
  });

  it("is run once its bytes have come, and does not wait for any after them", async () => {
    let runs = 0;
    await using input = bytesAsync(stalled(...[1, 2, 3].map((byte) => Uint8Array.of(byte))));
    const parsed = input.parseNext((b) =>
      b.within(3, () => (runs++, b.nextUntil(0).length + Number(b.atEnd))),
    );
    expect([await soon(parsed), runs]).to.eql([Ok(4), 1]);
  });

  it("allows no section, and names a bad argument", () => {
    const input = bytes(Uint8Array.of(1, 2));
    expect(() => input.within(1, () => input.section(1))).to.throw(
      "cannot be called inside a parser",
    );
    expect(() => input.within(1, 1 as never)).to.throw("within: fn must be a function");
    expect(() => input.within(-1, () => 0)).to.throw(RangeError, "within: count must be");
  });
});

describe("lookAt", () => {
  gives(
    "leaves a part, and comes back into it",
    [1, 2, 3],
    (b) => b.within(1, () => [b.lookAt(1, () => [b.remaining, b.uint16()]), b.remaining]),
    [[Infinity, 0x0203], 1],
  );
  gives(
    "comes back after a failure",
    [1, 2],
    (b) => (b.parseNext(() => b.lookAt(1, () => b.fail("no"))), b.uint8()),
    1,
  );
  gives(
    "refuses a position past the end",
    [9, 2],
    (b) => b.lookAt(b.uint8(), () => 0),
    "byte 1: position 9 is past the end",
  );
  gives(
    "refuses a negative one",
    [255],
    (b) => b.lookAt(b.int8(), () => 0),
    "byte 1: position -1 is before the start",
  );
  const follow = (b: BytesInput): unknown => b.lookAt(b.uint8(), follow);
  gives(
    "refuses offsets that point in a circle",
    [1, 0],
    follow,
    "byte 1: nested deeper than 256 levels (maxDepth)",
  );

  it("refuses on a stream what seekTo would", async () => {
    for (const input of streamed("bytes", new Uint8Array(3000), [500])) {
      const parsed = await input.parseNext((b: BytesInput) => (b.skip(2000), b.lookAt(0, () => 0)));
      expect(errorOf(parsed).message).to.equal(
        "byte 2000: position 0 is no longer held; go back inside an attempt, or open the file with openFile",
      );
    }
  });

  it("is not undone by coming back", () => {
    const input = bytes(Uint8Array.of(1));
    let undone = false;
    input.lookAt(0, () => input.onUndo(() => (undone = true)));
    expect(undone).to.equal(false);
  });
});

describe("the small readers", () => {
  gives(
    "withRaw gives what was consumed, and not what was only looked at",
    [1, 2, 3],
    (b) => b.withRaw(() => [b.uint8(), b.lookAt(2, () => b.uint8())]),
    [[1, 3], Uint8Array.of(1)],
  );
  gives(
    "cstring consumes its NUL",
    [104, 0, 0x80, 0],
    (b) => [b.cstring(), b.cstring("windows-1252"), b.atEnd],
    ["h", "€", true],
  );
  gives(
    "cstring demands one",
    [104, 105, 0],
    (b) => b.within(2, () => b.cstring()),
    "byte 2: expected a NUL, found the end of the part",
  );
  gives("cstring demands valid text", [255, 0], (b) => b.cstring(), "byte 0: not valid utf-8");

  it("withRaw gives text on chars", async () => {
    for (const input of everyWay("chars", "a😀b"))
      expect(await input.parseNext((c: any) => c.withRaw(() => c.skip(2)))).to.eql(
        Ok([undefined, "a😀"]),
      );
  });

  it("string gives what a strict decoder does, at every length", () => {
    const piece = fc.constantFrom(
      [97],
      [97, 98, 99, 100, 101, 102, 103],
      [0xc3, 0xa9],
      [0xef, 0xbf, 0xbd],
      [0xef, 0xbb, 0xbf],
      [0x80],
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const data = Uint8Array.from(pieces.flat());
        const isValid = !pieces.some((each) => each[0] === 0x80);
        const got = bytes(data)
          .parseNext((b) => b.string(data.length))
          .unwrapOr(undefined);
        expect(got).to.equal(isValid ? Buffer.from(data).toString() : undefined);
      }),
    );
  });

  it("bits gives the fields that the binary digits spell", () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1, max: 32 }), { maxLength: 6 }),
        fc.uint8Array({ minLength: 25, maxLength: 25 }),
        (some, data) => {
          const widths = [...some, 8 - (some.reduce((sum, width) => sum + width, 0) % 8)];
          const digits = [...data].flatMap((byte) => [...byte.toString(2).padStart(8, "0")]);
          const input = bytes(data);
          expect(input.bits(...widths)).to.eql(
            widths.map((width) => parseInt(digits.splice(0, width).join(""), 2)),
          );
          expect(input.position).to.equal(25 - digits.length / 8);
        },
      ),
    );
  });

  it("name bad arguments", () => {
    const input = bytes(new Uint8Array(9));
    expect(() => input.bits(3, 4)).to.throw(
      RangeError,
      "the sum of the widths must be a multiple of 8, got 7",
    );
    expect(() => input.bits(40)).to.throw(RangeError, "each width must be an integer from 1 to 32");
    expect(() => input.cstring("utf-16le")).to.throw(RangeError, "one in which NUL is one byte");
    expect(() => bytes(new Uint8Array(1), { origin: -1 })).to.throw(RangeError, "origin must be");
  });
});

describe("origin", () => {
  gives(
    "moves every position",
    [1, 2, 3],
    (b) => [b.position, b.lookAt(1002, () => b.uint8()), seek(b, 999)],
    [1000, 3, "is before the start"],
    { origin: 1000 },
  );

  it("moves errors, whose excerpt starts at the first byte", async () => {
    for (const input of all([1, 2, 3], { origin: 0x1e })) {
      expect(plain(await input.parseNext((b: BytesInput) => (b.skip(1), b.fail("no"))))).to.include(
        {
          message: "byte 31: no",
          excerpt: "0000001e | 01 02\n         |    ^^",
        },
      );
    }
  });

  it("is where an async cursor stands at first", async () => {
    await using input = bytesAsync([Uint8Array.of(1, 2)], { origin: 7 });
    const before = input.position;
    await input.next();
    expect([before, input.position]).to.eql([7, 8]);
  });
});

describe("size", () => {
  it("is known for whole and random-access input, and not for chunks", () => {
    const data = Uint8Array.of(1, 2);
    const known = [bytes(data), bytesAsync(data), ...randomAccess(data)];
    expect(known.map((input) => input.size)).to.eql(Array(4).fill(Some(2)));
    expect([bytes([data]).size, bytesAsync([data]).size]).to.eql([None, None]);
  });
});

describe("feed", () => {
  const untilZero = (chunk: Uint8Array) => (chunk.includes(0) ? chunk.indexOf(0) + 1 : undefined);

  it("leaves unread what the decoder has not used, whatever that does to its chunk", async () => {
    for (const input of all([9, 1, 2, 3, 0, 7])) {
      input.section(1);
      const total = await input.feed((chunk: Uint8Array) => [untilZero(chunk), chunk.fill(5)][0]);
      expect([total, await input.next()]).to.eql([Ok(4), Some(7)]);
    }
  });

  it("is an Err if the input ends or fails first", async () => {
    for (const input of all([1, 2]))
      expect(errorOf(await input.feed(untilZero)).message).to.equal(
        "byte 2: expected more bytes, found the end of the input",
      );
    for (const open of KINDS.bytes)
      expect(await open([Uint8Array.of(1), Err("lost")]).feed(untilZero)).to.eql(Err("lost"));
  });

  it("lets zlib find the end of its stream", async () => {
    const text = Array.from({ length: 50_000 }, (_, i) => i * 7919).join();
    const packed = deflateRawSync(text);
    await using input = streamed("bytes", Buffer.concat([packed, Buffer.from("after")]), [1000])[1];
    const inflate = createInflateRaw();
    let unpacked = "";
    inflate.on("data", (chunk) => (unpacked += chunk));
    const total = await input.feed(async (chunk: Uint8Array) => {
      const before = inflate.bytesWritten;
      await new Promise((done) => inflate.write(chunk, done));
      const used = inflate.bytesWritten - before;
      return used < chunk.length ? used : undefined;
    });
    expect([
      total,
      unpacked === text,
      await input.parseNext((b: BytesInput) => b.string(5)),
    ]).to.eql([Ok(packed.length), true, Ok("after")]);
  });

  it("is answered by a close, although the decoder never is", async () => {
    const input = bytesAsync([Uint8Array.of(1)]);
    const fed = input.feed(() => new Promise(() => {}));
    await input.close();
    expect(errorOf(await fed).message).to.contain("the cursor is closed");
  });

  it("names a bad answer, and cannot be called in a parser", async () => {
    for (const input of all([1]))
      expect((await rejection((async () => input.feed(() => 2))())).message).to.contain(
        "an integer from 0 to 1, got 2",
      );
    expect(() => bytes(Uint8Array.of(1)).parseNext((b) => b.feed(untilZero))).to.throw(
      "feed: cannot be called inside a parser",
    );
  });
});

describe("turn", () => {
  it("lets each of several requests read its own reply", async () => {
    const { iter, send } = channel<string>();
    await using input = charsAsync(iter);
    const reply = () =>
      input.turn(async () =>
        input
          .section(Number((await input.next()).value))
          .orThrow()
          .join(""),
      );
    const replies = Promise.all([reply(), reply(), reply()]);
    for (const char of "2ab01c") await send(char);
    expect(await replies).to.eql(["ab", "", "c"]);
  });

  it("keeps the next turn from reading the rest of a reply that has failed, as the manual writes it", async () => {
    const input = bytesAsync([Buffer.from("+?ok\n+ok\n")]);
    const reply = () =>
      input.turn(async () =>
        (await input.parseNext((c) => (c.expect("+"), c.expect("ok\n")))).orThrow(),
      );
    const [first, second] = await Promise.all([reply(), reply()].map((each) => rejection(each)));
    expect([first.offset, second.cause]).to.eql([1, first]);
  });

  it("closes the cursor if one throws, and rejects those after it with that cause", async () => {
    const probe = new Probe(["abc"]);
    const input = charsAsync(probe);
    const [gate, boom] = [deferred(), new Error("boom")];
    let ran = 0;
    const turns = [() => gate.promise, () => ran++, () => ran++].map((fn) =>
      rejection(input.turn<unknown>(fn)),
    );
    gate.reject(boom);
    const [first, ...later] = await Promise.all([...turns, rejection(input.turn(() => ran++))]);
    expect([first, later.map(({ cause }) => cause), ran, probe.closes]).to.eql([
      boom,
      [boom, boom, boom],
      0,
      1,
    ]);
  });
});

describe("a length that was read as text, and is no whole number", () => {
  for (const text of ["abc", "1.5", "Infinity"]) {
    it(`is a ParseError inside a run, for ${text}`, () => {
      for (const method of ["read", "skip", "string", "within"]) {
        const field = (input: any) =>
          input[method](Number(input.line()), ...(method === "within" ? [Boolean] : []));
        const { message } = bytes(Buffer.from(`${text}\nab`))
          .parseNext(field)
          .unwrapErr();
        const note = text === "Infinity" ? " (which is what remaining gives outside a within)" : "";
        expect(message).to.equal(
          `byte ${text.length + 1}: a length must be a whole number, found ${Number(text)}${note}`,
        );
      }
    });
  }

  it("is a RangeError outside one", () => {
    expect(() => bytes(new Uint8Array(2)).read(1.5)).to.throw(RangeError);
  });
});
