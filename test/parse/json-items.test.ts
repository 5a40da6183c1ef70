import { expect } from "chai";
import fc from "fast-check";
import { jsonItemsAsync } from "../../src/async.js";
import { jsonArray, jsonItems, Ok, Result, Some } from "../../src/index.js";
import { soon, stalled } from "../support/async.js";
import { runs } from "../support/length.js";
import { megabytesHeld } from "../support/memory.js";
import { Probe } from "../support/probe.js";
import { chunksOf, someSizes } from "../text/chunking.js";
import { errorOf, plain } from "./sides.js";

const shown = (text: string, at?: (string | number)[]) =>
  jsonItems(text, { at })
    .map((result) => result.unwrapOrElse((error) => error.message))
    .collect();

function expectSameAsNative(text: string): void {
  const native = Result.try(() => JSON.parse(text))
    .ok()
    .filter(Array.isArray);
  expect(jsonItems(text).tryCollect().ok(), text).to.eql(native);
}

describe("jsonItems", () => {
  const values = fc.array(fc.jsonValue({ stringUnit: "binary" }), { maxLength: 4 });
  const pieces = [
    ...'[]{}:,,"\\-+.eE019 \n\f\u00a0u/\x7f\x1f',
    '"a"',
    '"a":',
    "true",
    "nul",
    "l",
    "00e9",
  ];
  const garbled = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });

  it("gives what JSON.parse gives, and reads what jsonArray writes", () => {
    fc.assert(
      fc.property(values, fc.nat(2), (items, indent) => {
        expectSameAsNative(JSON.stringify(items, null, indent));
        expect(jsonItems(jsonArray(items)).tryCollect()).to.eql(
          Ok(JSON.parse(JSON.stringify(items))),
        );
      }),
    );
  });

  it("accepts exactly what JSON.parse accepts, inside the array and around it", () => {
    fc.assert(
      fc.property(garbled, (text) => {
        for (const each of [text, `[${text}]`, `["${text}"]`, `[1${text}]`])
          expectSameAsNative(each);
        for (const around of [`{"z":${text},"k":[]}`, `{"k":[],${text}}`]) {
          const ours = jsonItems(around, { at: ["k"] }).tryCollect();
          expect(ours.kind, around).to.equal(Result.try(() => JSON.parse(around)).kind);
        }
      }),
      { numRuns: runs(3000) },
    );
  });

  it("gives the same however the input is cut, on both sides", () =>
    fc.assert(
      fc.asyncProperty(values, garbled, fc.nat(), someSizes, async (items, junk, place, sizes) => {
        const text = JSON.stringify({ ké: [0], "k😀": [null, items], z: items }, null, 1);
        const spoilt = text.slice(0, place % text.length) + junk + text.slice(place % text.length);
        const data = Buffer.from(spoilt);
        const options = { at: ["k😀", 1] };
        const expected = jsonItems(String(data), options).map(plain).collect();
        for (const read of [jsonItems, jsonItemsAsync] as any[]) {
          expect(await read(chunksOf(data, sizes), options).map(plain).collect()).to.eql(expected);
        }
      }),
    ));

  it("ends with an Err at the end, wherever the text is cut short, and gives no part of a number", async () => {
    const text = '{"a":[12,"b\\n",{"c":null},-1.5e3],\n"d":true}';
    const all = JSON.parse(text).a;
    for (let cut = 0; cut < text.length; cut++) {
      for (const read of [jsonItems, jsonItemsAsync] as any[]) {
        const probe = new Probe([text.slice(0, cut)]);
        const results = await read(probe, { at: ["a"] }).collect();
        expect(errorOf(results.pop())).to.include({ offset: cut, found: "the end of the input" });
        expect([results, probe.closes]).to.eql([all.slice(0, results.length).map(Ok), 1]);
      }
    }
  });

  const CASES: [text: string, at: (string | number)[], ...results: unknown[]][] = [
    ['{"a":[1],"a":[2]}', ["a"], 1],
    ['{"b":{"a":[1]},"\\u0061":[2]}', ["a"], 2],
    ['{"":[[1],[2]]}', ["", 1], 2],
    ["\ufeff[1]", [], 1],
    ['{"b":[1]\n}', ["a"], '2:1: this object has no key "a"'],
    ["[[1]]", [1], "1:5: this array has no index 1"],
    ['{"a": 5}', ["a"], '1:7: expected an array, found "5"'],
    ["[[1]]", ["a"], '1:1: expected an object, found "["'],
    ['{"0":[1]}', [0], '1:1: expected an array, found "{"'],
    ["[1 2]", [], 1, '1:4: expected "," or "]", found "2"'],
    ["[01]", [], '1:3: expected the end of the number, found "1"'],
    ["[trux]", [], '1:5: expected the rest of "true", found "x"'],
    ["[1] x", [], 1, '1:5: expected the end of the input, found "x"'],
  ];
  for (const [text, at, ...results] of CASES) {
    it(`at ${JSON.stringify(at)} of ${JSON.stringify(text)}`, () =>
      expect(shown(text, at)).to.eql(results));
  }

  it("nests 10,000 deep with no stack, and no deeper", () => {
    const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);
    expect(jsonItems(nested(10_000)).oks().count()).to.equal(1);
    expect(shown(nested(1e6))).to.eql(["1:10001: nested deeper than 10000 levels"]);
  });

  it("limits an element by maxLength, and nothing around it", async () => {
    const long = "x".repeat(5000);
    const text = `{"${long}":"${long}",${" ".repeat(5000)}"a":["abc",12345,"abcd"]}`;
    for (const read of [jsonItems, jsonItemsAsync] as any[]) {
      for (const size of [1, 777, Infinity]) {
        const results = await read(chunksOf(text, [size]), { at: ["a"], maxLength: 5 }).collect();
        expect(errorOf(results.pop())).to.include({
          code: "TOO_LONG",
          offset: text.indexOf('"abcd"'),
        });
        expect(results).to.eql([Ok("abc"), Ok(12345)]);
      }
    }
  });

  it("skips what is around the array in flat memory", () => {
    const held = megabytesHeld(`
      for (const read of [jsonItems, jsonItemsAsync])
        for (const [open, unit, close] of [['"', "x", '"'], ["[", "0,", "0]"], ["1", "0", ""], ["", " ", "0"]]) {
          let pulls = 0;
          const filler = repeat(Buffer.alloc(50_000, unit), 200).tap(() => ++pulls === 199 && sample());
          const text = chain(['{"a":' + open], filler, [close + ',"b":[1]}']);
          await read(text, { at: ["b"] }).orThrow().count();
        }`);
    expect(held).to.have.length(8);
    expect(Math.max(...held)).to.be.below(3);
  });

  it("gives an element as soon as it has come", async () => {
    await using items = jsonItemsAsync(stalled('[{"a"', ":1}"));
    expect(await soon(items.next())).to.eql(Some(Ok({ a: 1 })));
  });

  it("closes the source on a bad option", () => {
    for (const read of [jsonItems, jsonItemsAsync] as any[]) {
      for (const at of ["a.b", [-1], [null]]) {
        const probe = new Probe(["[]"]);
        expect(() => read(probe, { at })).to.throw(
          TypeError,
          "at must be an array of keys and indexes",
        );
        expect(probe).to.include({ pulls: 0, closes: 1 });
      }
    }
  });
});
