import { writeFileSync } from "node:fs";
import { expect } from "chai";
import { SaxesParser } from "saxes";
import { decodeAsync, fromAsync, fromPushAsync } from "../../src/async.js";
import { decode, from, type PushTarget } from "../../src/index.js";
import { readBytes, readBytesAsync } from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { openDescriptors } from "../support/files.js";
import { Probe } from "../support/probe.js";
import { tempFolder } from "../support/run.js";
import { chunksOf } from "../text/chunking.js";

type Start = (emit: (event: string) => void) => PushTarget<string, any>;

const saxes: Start = (emit) => {
  const parser = new SaxesParser();
  parser.on("opentag", ({ name }) => emit(`<${name}`));
  parser.on("closetag", ({ name }) => emit(`${name}>`));
  return { write: (text) => parser.write(text), end: () => parser.close() };
};

let Parser: any;
before(async () => ({ Parser } = await new Function("return import('htmlparser2')")()));

/** Its parser has `write` and `end` itself. */
const htmlparser2: Start = (emit) =>
  new Parser(
    {
      onopentag: (name: string) => emit(`<${name}`),
      onclosetag: (name: string) => emit(`${name}>`),
    },
    { xmlMode: true },
  );

const XML = "<feed><é id='1'>one<br/></é><entry><b>two</b></entry></feed>";
const EVENTS = "<feed <é <br br> é> <entry <b b> entry> feed>".split(" ");
const SIDES = [
  ["sync", from, (path: string) => decode(readBytes(path))],
  ["async", fromAsync, (path: string) => decodeAsync(readBytesAsync(path))],
] as [string, (source: any) => any, (path: string) => any][];

for (const [side, open, read] of SIDES) {
  describe(`push parsers through pushThrough, ${side}`, () => {
    const path = tempFolder();

    for (const [name, start] of Object.entries({ saxes, htmlparser2 })) {
      it(`${name} gives the same events however the text is cut`, async () => {
        for (const size of [1, 2, 7, Infinity])
          expect(
            await open(chunksOf(XML, [size]))
              .pushThrough(start)
              .collect(),
          ).to.eql(EVENTS);
      });

      it(`${name} is fed no further than each item needs, and an exit there closes the source`, async () => {
        const needed: number[] = [];
        let fed = 0;
        const alone = start(() => needed.push(fed));
        for (const char of XML) alone.write((fed++, char));
        for (const [index, event] of EVENTS.entries()) {
          const source = new Probe([...XML]);
          expect((await open(source).pushThrough(start).nth(index)).value).to.equal(event);
          expect([source.pulls, source.closes]).to.eql([needed[index], 1]);
        }
      });

      it(`${name} on two files can be zipped, and both are closed`, async () => {
        const descriptors = openDescriptors();
        writeFileSync(path("a.xml"), `<a>${"<é/>".repeat(40_000)}</a>`);
        writeFileSync(path("b.xml"), `<a>${"<é/>".repeat(30_000)}<b/>${"<é/>".repeat(40_000)}</a>`);
        const events = (file: string) => read(path(file)).orThrow().pushThrough(start);
        const pairs = events("a.xml").zip(events("b.xml"));
        const differs = await pairs.findIndex(([a, b]: string[]) => a !== b);
        expect([differs.value, openDescriptors()]).to.eql([60_001, descriptors]);
      });
    }

    it("saxes fails on a document that is cut short anywhere, after the events before the cut", async () => {
      for (let length = 1; length < XML.length; length++) {
        const source = new Probe([XML.slice(0, length)]);
        const results = await open(source).pushThrough(saxes).caught().collect();
        const error = results.pop().unwrapErr();
        const before = XML.slice(0, length).match(/\/?>/g)?.join("") ?? "";
        expect(results.map((each: any) => each.unwrap())).to.eql(EVENTS.slice(0, before.length));
        expect([error.message, source.closes].join()).to.match(
          /unclosed tag|root element|end.*,1$/,
        );
      }
    });

    it("htmlparser2 closes the open tags of such a document at its end, but not after a failed read", async () => {
      expect(await open(["<a><b>"]).pushThrough(htmlparser2).join(" ")).to.equal("<a <b b> a>");
      const source = new Probe(["<a><b>"], { throwAt: 1 });
      const results = await open(source).pushThrough(htmlparser2).caught().collect();
      expect(results.map((each: any) => each.value ?? each.error)).to.eql([
        "<a",
        "<b",
        source.pullError,
      ]);
    });
  });
}

describe("saxes through fromPushAsync", () => {
  it("is refused past maxBuffer, since it cannot wait", async () => {
    const events = fromPushAsync<string>(
      async (emit) => {
        const parser = saxes(emit);
        parser.write("<a>");
        for (let chunk = 0; chunk < 100; chunk++) parser.write(await "<b/>".repeat(100));
      },
      { maxBuffer: 1000 },
    );
    const error = await rejection(events.forEach(() => new Promise(setImmediate)));
    expect(String(error)).to.match(/^RangeError: .*maxBuffer \(1000\).*pushThrough/);
  });
});
