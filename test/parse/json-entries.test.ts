import { expect } from "chai";
import fc from "fast-check";
import { jsonEntriesAsync, jsonItemsAsync } from "../../src/async.js";
import { jsonEntries, jsonItems, Ok, ParseError, Result } from "../../src/index.js";
import { spy } from "../../src/testing/index.js";
import { runs } from "../support/length.js";
import { megabytesHeld } from "../support/memory.js";
import { chunksOf } from "../text/chunking.js";
import { plain, shown } from "./sides.js";

type Path = (string | number)[];

const KEYS = ["a", "b", "0x", "é\n", "__proto__"];
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: "small", maxDepth: 3 },
    fc.constantFrom<unknown>(0, -1.5e30, 12, "", '"😀', true, null),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie("value"), { maxKeys: 3 }),
  ),
}));
const paths = fc.array(
  fc.array(fc.constantFrom<Path[0]>("*", "*", "a", "é\n", 0, 1), { maxLength: 3 }),
  { minLength: 1, maxLength: 3 },
);

/** Every value in `node`, outermost first, but for those inside one that `stops`. */
function walk(
  node: any,
  stops: (path: Path) => boolean,
  path: Path = [],
): { path: Path; value: unknown }[] {
  if (stops(path) || typeof node !== "object" || node === null) return [{ path, value: node }];
  const inner = Array.isArray(node) ? [...node.entries()] : Object.entries(node);
  return [
    { path, value: node },
    ...inner.flatMap(([step, each]) => walk(each, stops, [...path, step])),
  ];
}

const fits = (pattern: Path, path: Path) =>
  pattern.length === path.length && pattern.every((step, i) => step === "*" || step === path[i]);

function model(documents: unknown[], at: Path[]) {
  const matches = (path: Path) => at.some((pattern) => fits(pattern, path));
  const nodes = documents.flatMap((document) => walk(document, matches));
  const stems = at.map((path) => path.slice(0, [...path, "*"].indexOf("*")));
  const hasStem = nodes.some(({ path }) => stems.some((stem) => fits(stem, path)));
  return {
    entries: nodes.filter(({ path }) => matches(path)),
    fails: !hasStem && documents.length > 0,
  };
}

/** The results of reading `text` whole, which must be those of reading it in chunks on either side. */
async function read([sync, async]: any[], text: string, options: object, size = 1) {
  const results = sync(text, options).collect();
  for (const open of [sync, async]) {
    expect((await open(chunksOf(text, [size]), options).collect()).map(plain)).to.eql(
      results.map(plain),
    );
  }
  return results as Result<any, any>[];
}

const ENTRIES = [jsonEntries, jsonEntriesAsync];
const ITEMS = [jsonItems, jsonItemsAsync];

describe("jsonEntries", () => {
  it("gives what a walk over JSON.parse gives, for one document or several", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(value, { maxLength: 3 }),
        paths,
        fc.nat(2),
        fc.integer({ min: 1, max: 7 }),
        async (values, at, space, size) => {
          const texts = values.map((each) => JSON.stringify(each, null, space));
          const text = texts.reduce(
            (all, each) =>
              all + (/\d$/.test(all) && /^\d/.test(each) ? " " : "\n".repeat(space)) + each,
            "",
          );
          const results = await read(ENTRIES, text, { at, sequence: values.length !== 1 }, size);
          const { entries, fails } = model(
            texts.map((each) => JSON.parse(each)),
            at,
          );
          expect(results.filter((each) => each.isOk())).to.eql(entries.map(Ok));
          expect(results.length).to.equal(entries.length + Number(fails));
        },
      ),
      { numRuns: runs(400) },
    ));

  it("refuses just the texts that JSON.parse refuses", () =>
    fc.assert(
      fc.property(
        value,
        fc.nat(),
        fc.nat(2),
        fc.constantFrom("", ...'[]{}",:0-.e \\t'),
        paths,
        (each, at, count, put, some) => {
          const good = JSON.stringify(each);
          const text =
            good.slice(0, at % good.length) + put + good.slice((at % good.length) + count);
          const isValid = Result.try(() => JSON.parse(text)).isOk();
          expect(
            jsonEntries(text, { at: [...some, ["*"]] })
              .tryCollect()
              .isOk(),
          ).to.equal(isValid);
        },
      ),
      { numRuns: runs(1000) },
    ));

  it("names the paths that it has not found", async () => {
    expect(
      await shown(
        jsonEntries('{"a":1}', {
          at: [
            ["users", "*", "id"],
            ["b", 0],
          ],
        }),
      ),
    ).to.eql(['1:8: the input has nothing at ["users"] or ["b",0]']);
  });

  it("gives a key each time that it comes, and reads its escapes", () => {
    expect(
      jsonEntries('\ufeff{"a":1,"\\u0061":2}', { at: [["a"]] })
        .orThrow()
        .map((it) => it.value)
        .collect(),
    ).to.eql([1, 2]);
  });

  it("limits a value, and a key that it has to give, but not what it skips", async () => {
    const long = "x".repeat(5000);
    const codes = (text: string, at: Path[]) =>
      jsonEntries(chunksOf(text, [7]), { at, maxLength: 20 })
        .map((r) => r.mapErr((e: any) => e.code).map((it) => it.value))
        .map(plain)
        .collect();
    expect(codes(`{"${long}":"${long}","a":1}`, [["a"]])).to.eql([1]);
    expect(codes(`{"a":1,"b":"${long}"}`, [["*"]])).to.eql([1, "TOO_LONG"]);
    expect(codes(`{"a":1,"${long}":2}`, [["*"]])).to.eql([1, "TOO_LONG"]);
    // A key is counted as it is written, with its quotes.
    expect(codes(`{"${"k".repeat(18)}":1,"${"k".repeat(19)}":2}`, [["*"]])).to.eql([1, "TOO_LONG"]);
  });

  it("refuses a key that is too long before it has read all of it", () => {
    let pulled = 0;
    function* chunks() {
      yield '{"';
      while (pulled++ < 1000) yield "k".repeat(500);
    }
    const [last] = jsonEntries(chunks(), { maxLength: 1000 }).collect();
    expect([(last.unwrapErr() as any).code, pulled < 10]).to.eql(["TOO_LONG", true]);
  });

  it("finds each of 10,000 paths", () => {
    const keys = Array.from({ length: 10_000 }, (_, i) => `k${i}`);
    const text = JSON.stringify(Object.fromEntries(keys.map((key, i) => [key, { a: i, b: 0 }])));
    const found = jsonEntries(text, { at: keys.map((key) => [key, "a"]) }).orThrow();
    expect(found.map(({ value }) => value).collect()).to.eql([...keys.keys()]);
  });

  for (const at of [[], ["a"], [[-1]], "a"]) {
    it(`refuses at: ${JSON.stringify(at)}, and closes the source`, () => {
      const source = spy(["[]"]);
      expect(() => jsonEntries(source, { at } as never)).to.throw(
        /at must be a list of one or more paths/,
      );
      expect(source.closes).to.equal(1);
    });
  }

  it("holds no more late in an endless object than early in it", () => {
    const [early, late] = megabytesHeld(`
      const members = count().map((i) => range(100).map((j) => \`"u\${i}-\${j}":{"a":[1]},\`).join(""));
      const found = jsonEntries(chain(['{"users":{'], members), { at: [["users", "*"]] });
      for (const size of [30_000, 300_000]) { found.byRef().take(size).count(); sample(); }`);
    expect(late - early).to.be.below(1);
  });
});

describe("the option parse", () => {
  it("gets the text of each value, and nothing else", () => {
    const parse = (...args: unknown[]) => args;
    expect(jsonItems("[ 9007199254740993 , [ 1 ] ]", { parse }).tryCollect()).to.eql(
      Ok([["9007199254740993"], ["[ 1 ]"]]),
    );
  });

  it("can throw, which is that item's error, with its position and cause", async () => {
    for (const pair of [ITEMS, ENTRIES]) {
      const results = await read(pair, "[1,\n 2.5, 3]", { parse: BigInt });
      const error = results[1].unwrapErr();
      expect(results.map((each) => each.isOk())).to.eql([true, false, true]);
      expect(error)
        .to.be.instanceOf(ParseError)
        .and.include({ line: 2, column: 2, found: '"2.5"' });
      expect(error.cause).to.be.instanceOf(SyntaxError);
    }
  });
});

describe("the option sequence", () => {
  it("gives the elements of the array in each document", async () => {
    const results = await read(ITEMS, '{"a":[1],"b":[0]}{"b":2,"a":[2,3]}\n{"a":[]} {"c":1}', {
      at: ["a"],
      sequence: true,
    });
    expect(results.map((r) => r.unwrapOrElse((error) => error.message))).to.eql([
      1,
      2,
      3,
      '2:16: this object has no key "a"',
    ]);
  });

  it("takes none, where one document would be demanded", async () => {
    expect(await read(ITEMS, " \n", { sequence: true })).to.eql([]);
    expect(await shown(jsonItems(" "))).to.eql([
      "1:2: expected a value, found the end of the input",
    ]);
  });

  for (const text of ["01", "1.2.3", "1,2", "[1]]", "1e", "tru", "1 -"]) {
    it(`refuses ${text}`, async () => {
      expect((await read(ENTRIES, text, { at: [[]], sequence: true })).at(-1)!.isErr()).to.equal(
        true,
      );
    });
  }
});
