import { join } from "node:path";
import { Readable } from "node:stream";
import { expect } from "chai";
import { fromAsync } from "../../src/async.js";
import { pipeline } from "../../src/fuse/index.js";
import { chars, Err, jsonItems, lines, of, Ok, Some } from "../../src/index.js";
import * as files from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { ASYNC_ROWS } from "./async-table.js";
import { AsyncRig, Rig } from "./rig.js";
import { ROWS } from "./sync-table.js";

// The `Err` that ends a reader is never left out.

const MISSING = join(__dirname, "no such file");
const thrown = (use: () => unknown) => rejection((async () => use())());

/** `make` gives a reader whose only item is the `Err` that ends it. */
async function expectKept(make: () => any): Promise<void> {
  const [only] = await make().collect();
  expect(only.isErr()).to.equal(true);
  const same = (error: unknown) => expect(String(error)).to.equal(String(only.error));
  for (const through of [
    (it: any) => it,
    (it: any) => it.mapErr((error: unknown) => error).mapOk(String),
    (it: any) => it.map((item: any) => item.mapErr((error: unknown) => error)),
  ]) {
    for (const skip of [
      (it: any) => it.drop(2).first(),
      (it: any) => it.dropLast(1).last(),
      (it: any) => it.nth(3),
      (it: any) =>
        fromAsync([Ok(0)])
          .chain(it)
          .stepBy(2)
          .last(),
    ])
      same((await skip(through(make()))).unwrap().error);
    for (const consume of [
      (it: any) => it.count(),
      (it: any) => it.oks().collect(),
      (it: any) => it.windows(2).collect(),
      (it: any) => it.pushThrough(() => ({ write() {} })).collect(),
    ])
      same(await thrown(() => consume(through(make()))));
  }
}

for (const [side, rows, Kit] of [
  ["sync", ROWS, Rig],
  ["async", ASYNC_ROWS, AsyncRig],
] as const) {
  describe(`the Err that ends a reader, ${side}`, () => {
    // A reader is a row that makes Results of plain items, and ends at an `Err` among those.
    const items = [Err("lost"), Err("more")];
    const givesResults = Object.entries(rows)
      .filter(([, row]) => (row.items[0] as any)?.isOk?.())
      .filter(([name]) => name !== "tryFilter");

    it("is kept by every row that is a reader, and only by those", async () => {
      const readers = [];
      for (const [name, row] of givesResults) {
        const make = () => row.make(new Kit({ items }));
        const given = await make().collect();
        const isReader = given.length === 1 && given[0].error === "lost";
        if (isReader) readers.push(name);
        if (isReader) await expectKept(make);
        else expect(await make().count(), name).to.equal(given.length);
      }
      expect(readers).to.include.members([
        "lines",
        "words",
        "decode",
        "records",
        "rest",
        "jsonItems",
      ]);
    });
  });
}

describe("the Err that ends a reader", () => {
  const failing = () =>
    new Readable({
      read() {
        this.destroy(new Error("reset"));
      },
    });
  const READERS: Record<string, () => any> = {
    ...Object.fromEntries(
      Object.entries<any>(files)
        .filter(([name]) => /^(read|walk)/.test(name))
        .map(([name, read]) => [`${name} of a missing file`, () => read(MISSING)]),
    ),
    "followLines of a folder": () => files.followLines(__dirname),
    "a stream that fails": () => files.readLinesAsync(failing()),
    "a line that is too long": () => lines("long\nx", { maxLength: 2 }),
    "a syntax error": () => chars("ab").records((input) => input.fail("no")),
    "a list with no end": () =>
      chars("").recordsUntil(".", (input) => input.next(), { recover: ";" }),
    "a reader of a reader": () => lines(files.readBytes(MISSING)),
  };
  for (const [name, make] of Object.entries(READERS))
    it(`is kept: ${name}`, () => expectKept(make));

  it("is not lost with the header of a file", () => {
    const total = () => files.readLines(MISSING).drop(1).orThrow().map(Number).sum();
    expect(total).to.throw("ENOENT");
  });

  it("is not lost with the last item of a document that is cut short", () => {
    expect(jsonItems("[1,2,3").dropLast(1).tryCollect().isErr()).to.equal(true);
  });

  it("is kept by the sync stepBy, and by a fused pipeline", () => {
    const read = () => of(Ok("a")).chain(files.readLines(MISSING));
    expect(read().stepBy(2).collect()).to.have.length(2);
    expect(pipeline().drop(2).collect()(read())).to.have.length(1);
    expect(() => pipeline().count()(read())).to.throw("ENOENT");
  });

  it("equals any other Err", () => {
    expect(lines([Err("lost")]).first()).to.eql(Some(Err("lost")));
  });
});

describe("an Err that is an item like any other", () => {
  const failing = () => files.readLines(MISSING);
  const ITEMS: Record<string, () => any> = {
    "one that the program has made": () => of(Err("bad")),
    "one of caught": () =>
      of("{")
        .map((text) => JSON.parse(text))
        .caught(),
    "a bad line": () => lines(Uint8Array.of(255)),
    "a record that is recovered from": () =>
      chars("a;").records((input) => input.fail("no"), { recover: ";" }),
    "one inside a tuple": () => failing().enumerate(),
    "the answer of tryCollect": () => of(failing().tryCollect()),
    "the answer of tryForEach": () => of(failing().tryForEach((line) => line)),
  };
  for (const [name, make] of Object.entries(ITEMS))
    it(name, () => expect([make().count(), make().drop(1).count()]).to.eql([1, 0]));
});
