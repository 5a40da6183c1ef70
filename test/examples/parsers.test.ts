import { expect } from "chai";
import fc from "fast-check";
import { bytes, chars, Ok } from "nextiter";
import { checkChunking } from "nextiter/testing";
import { row, skipLine } from "../../examples/csv/csv.js";
import { frame, framed, GREETING, greeting } from "../../examples/frames/frames.js";
import { line } from "../../examples/json/json.js";
import { event } from "../../examples/sse/sse.js";

describe("examples/csv", () => {
  it("reads back whatever RFC 4180 writes, with any separator and line end", () => {
    const field = fc.string({ unit: fc.constantFrom(...'a,;\t"\r\n 😀'), maxLength: 4 });
    const table = fc.array(fc.array(field, { minLength: 1, maxLength: 3 }));
    fc.assert(
      fc.property(
        table,
        fc.constantFrom(...",;\t]"),
        fc.constantFrom("\n", "\r\n", "\r"),
        (rows, separator, end) => {
          const write = (text: string) =>
            /^[a 😀]+$/u.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
          const text = rows.map((fields) => fields.map(write).join(separator)).join(end);
          expect(chars(text).records(row(separator)).tryCollect()).to.eql(Ok(rows));
        },
      ),
    );
  });

  it("goes on after a bad row", async () => {
    const sample = 'a,,\r\nb"c\n"d"e\n\nf\n"g';
    const rows = chars(sample).records(row(), { recover: skipLine });
    expect(rows.map((result) => result.unwrapOrElse((error) => error.message)).collect()).to.eql([
      ["a", "", ""],
      ['b"c'],
      '3:4: expected "," or a line end, found "e"',
      ["f"],
      "6:1: this quote is never closed",
    ]);
    await checkChunking(row(), sample);
  });
});

describe("examples/sse", () => {
  it("follows the standard, however the stream is cut", async () => {
    const sample =
      ": hi\n\ndata\n\nevent:a\rid: 1\r\ndata:  x\ndata:y\r\n\r\nid:\0\ndata:z\n\ndata: cut\n";
    expect(chars(sample).records(event).orThrow().collect()).to.eql([
      { type: "message", data: "", id: undefined },
      { type: "a", data: " x\ny", id: "1" },
      { type: "message", data: "z", id: "1" },
    ]);
    await checkChunking(event, sample);
  });
});

describe("examples/frames and JSON Lines", () => {
  it("do not depend on the chunks", async () => {
    const frames = Buffer.concat([framed(Buffer.from("ab")), framed(Buffer.alloc(0))]);
    const input = bytes([GREETING, frames]);
    expect([input.parseNext(greeting).isOk(), input.records(frame).oks().count()]).to.eql([
      true,
      2,
    ]);
    await checkChunking(frame, frames);
    await checkChunking(line, '{"a": [1.5e3, "é\\n"]}\r\n\n true\n[1,\n2]');
  });
});
