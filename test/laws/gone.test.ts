import { expect } from "chai";
import * as asyncLib from "../../src/async.js";
import * as syncLib from "../../src/index.js";
import { Ok, Some } from "../../src/index.js";
import { spy } from "../../src/testing/index.js";
import { asyncSide } from "../support/sides.js";
import { ASYNC_ROWS } from "./async-table.js";
import { AsyncRig, Rig } from "./rig.js";
import { ROWS } from "./sync-table.js";

// Law 3, on both sides: the table in docs/protocol.md, for every source, adapter and consumer.

const CAUSES = {
  read: "has already been read to its end; to read it twice, collect() it first",
  cut: "was closed before its end by another reader",
  disposed: "was closed at the end of its using block",
  closed: "has been closed by its close()",
  threw: "has already thrown an error",
};
type Fate = keyof typeof CAUSES | "ended";

/** What `use` gives, or the fate that its refusal names. */
async function answerOf(use: () => unknown): Promise<unknown> {
  try {
    return await use();
  } catch (error) {
    const named = Object.entries(CAUSES).find(([, cause]) => String(error).includes(cause));
    if (named && error instanceof TypeError) return named[0];
    throw error;
  }
}

const stepToEnd = async (iter: any) => {
  while ((await iter.next()).isSome());
};
const dispose = (iter: any) => (iter[Symbol.asyncDispose] ?? iter[Symbol.dispose]).call(iter);
const caught = async (use: () => unknown) =>
  expect((await syncLib.Result.tryAsync(use)).isErr()).to.equal(true);
const boom = () => JSON.parse("");

async function loop(iter: any, body: () => boolean): Promise<void> {
  if (iter instanceof syncLib.Iter) {
    for (const _ of iter) if (!body()) break;
  } else for await (const _ of iter) if (!body()) break;
}

/** The ways to come to an end. Those for the first two rows need a finite iterator, and the others one with an item. */
const WAYS: [Fate, string, (iter: any) => unknown][] = [
  ["ended", "next()", stepToEnd],
  ["ended", "byRef()", (iter) => iter.byRef().collect()],
  ["read", "collect", (iter) => iter.collect()],
  ["read", "fold", (iter) => iter.fold(0, () => 0)],
  ["read", "a loop", (iter) => loop(iter, () => true)],
  ["read", "an adapter that is stepped", (iter) => stepToEnd(iter.map(String))],
  [
    "read",
    "an adapter that is consumed",
    (iter) =>
      iter
        .tap(() => {})
        .take(99)
        .collect(),
  ],
  ["read", "the async side", (iter) => asyncLib.fromAsync(iter).collect()],
  ["cut", "first", (iter) => iter.first()],
  ["cut", "take", (iter) => iter.take(1).collect()],
  ["cut", "break", (iter) => loop(iter, () => false)],
  ["cut", "return()", (iter) => iter.return()],
  ["cut", "throw()", (iter) => caught(() => iter.throw("stop"))],
  ["cut", "closing a later stage", (iter) => iter.map(String).close()],
  ["cut", "a later stage that throws", (iter) => caught(() => iter.map(boom).collect())],
  ["cut", "a consumer that throws", (iter) => caught(() => iter.forEach(boom))],
  ["disposed", "using", dispose],
  ["closed", "close()", (iter) => iter.close()],
];

/** The three cells of a row of the table. `reader` was made before the end. */
async function expectFate(iter: any, fate: Fate, why: string, reader?: any): Promise<void> {
  const pulled = fate === "cut" || fate === "disposed" ? fate : true;
  const pulls = [iter.next, iter.next, iter.peek]
    .filter(Boolean)
    .map((pull) => () => pull.call(iter));
  for (const pull of reader ? [() => reader.next(), ...pulls] : pulls)
    expect(await answerOf(async () => (await pull()).isNone()), `pulled after ${why}`).to.equal(
      pulled,
    );
  expect(await answerOf(() => iter.count()), `read after ${why}`).to.equal(
    fate === "ended" ? 0 : fate,
  );
  // The first cause stands. A cursor that has reached its end was still open, since it can be moved back.
  await iter.close();
  if (fate === "ended" && iter.peek) return;
  expect(await answerOf(() => iter.take(1).count()), `read again after ${why}`).to.equal(
    fate === "ended" ? 0 : fate,
  );
}

const SIDES = [
  { side: "sync", rows: ROWS, Kit: Rig, lib: syncLib as any, Class: syncLib.Iter },
  { side: "async", rows: ASYNC_ROWS, Kit: AsyncRig, lib: asyncSide, Class: asyncLib.AsyncIter },
];

for (const { side, rows, Kit } of SIDES) {
  describe(`law 3, ${side}: an iterator that is gone says so`, () => {
    for (const [name, row] of Object.entries(rows)) {
      const isFinite = !row.endless || side === "async";
      const ways = WAYS.filter(([fate]) =>
        fate === "ended" || fate === "read" ? isFinite : row.items.length > 0,
      );

      it(name, async () => {
        for (const [fate, why, end] of ways) {
          for (const lend of [undefined, (it: any) => it.byRef(), (it: any) => it.map(String)]) {
            const iter = row.make(new Kit());
            const reader = lend?.(iter);
            await end(iter);
            const isAlwaysReadable =
              name === "exhausted" || (name === "channel" && fate === "read");
            // A reader that owns a cursor closes it at its end.
            if (fate === "ended" && iter.peek && reader) await iter.close();
            else await expectFate(iter, isAlwaysReadable ? "ended" : fate, why, reader);
          }
        }
      });

      it(`${name}, after a throw`, async () => {
        const clean = new Kit();
        const readers = [stepToEnd, (it: any) => it.collect()];
        await row.make(clean).take(row.items.length).collect();
        const faults = [
          ...(clean.pulls > 0 && !row.catches ? [{ source: () => ({ throwAt: 0 }) }] : []),
          ...(clean.calls > 0 ? [{ throwAtCall: 0 }] : []),
        ];
        expect(clean.probes.filter(({ closes }) => closes !== 1)).to.eql([]);
        for (const fault of faults) {
          for (const read of readers) {
            for (const through of [(it: any) => it, (it: any) => it.map(String).tap(() => {})]) {
              const iter = row.make(new Kit(fault));
              await caught(() => read(through(iter)));
              await expectFate(iter, "threw", "a throw");
            }
          }
        }
      });

      it(`${name}, as the reader of sources that go`, async () => {
        /** Builds the row on iterators of the library, and gives those too. */
        function build(): [any, any[]] {
          const rig = new Kit();
          const sources: any[] = [];
          const from = side === "sync" ? syncLib.from : asyncLib.fromAsync;
          const source = (items?: unknown[]) =>
            sources[sources.push((from as any)(rig.source(items))) - 1];
          return [row.make({ source, fn: (fn) => fn }), sources];
        }
        const [clean, cleanSources] = build();
        const isLasting = cleanSources.length > 0 && row.firstPulls !== 0;
        await clean.take(20).collect();
        for (const source of cleanSources) {
          const fate = await answerOf(() => source.count());
          expect(fate).to.be.oneOf(row.leavesItems ? ["read", "cut"] : ["read"]);
        }
        if (!isLasting) return;

        const [behindItsBack, [first]] = build();
        await dispose(first);
        const met = await answerOf(async () => (await behindItsBack.collect()).at(-1).orThrow());
        expect(met).to.equal("disposed");

        const [stopped, sources] = build();
        const reader = stopped.take(20);
        for (const source of sources) await source.close();
        expect(await reader.collect()).to.be.an("array");
      });
    }
  });
}

/** Between them, these suit every method and function. `$` stands for the iterator that is given to a function. */
const [$, fn] = [Symbol(), () => Some(1)];
const { signal } = new AbortController();
const METHOD_ARGS = [
  [],
  [1],
  [() => 1],
  [fn],
  [() => [1]],
  [() => Ok(1)],
  [[]],
  [1, 1],
  [1, () => Ok(1)],
  [signal],
  [() => ({ write() {} })],
  [() => [1], { concurrency: 1 }],
];
const FUNCTION_ARGS = [
  [$],
  [$, 1],
  [$, () => 1],
  [$, fn],
  [$, () => [1]],
  [$, () => Ok(1)],
  [$, []],
  [$, 0, () => 1],
  [$, signal],
  [[$]],
  [[], $],
];
const ITEMS = [[1], [Ok(1)], [[1, 2]], ["a"], [Uint8Array.of(1)]];

/** The first of `calls` that reads its iterator to the end or closes it, with items on which it works. */
async function findReader(calls: ((iter: any) => any)[], from: (items: any) => any) {
  for (const call of calls) {
    for (const items of ITEMS) {
      const source = spy(items as unknown[]);
      const used = await syncLib.Result.tryAsync(async () => {
        const made = [await call(from(source))].flat()[0];
        await (made?.iter?.() ?? made)?.take?.(9).collect();
      });
      if (used.isOk() && source.pulls > 0) return call;
    }
  }
}

for (const { side, lib, Class } of SIDES) {
  describe(`law 3, ${side}: every new reader refuses an iterator that is gone`, () => {
    async function expectRefusals(read: (iter: any) => unknown): Promise<void> {
      for (const [fate, why, end] of WAYS.filter(([fate]) => fate !== "ended")) {
        const iter = lib.from([1, 2]);
        await end(iter);
        expect(await answerOf(() => read(iter)), why).to.equal(fate);
      }
    }

    const BRIDGES = ["toNative", "toPush", "toReadableStream"];
    for (const name of Object.getOwnPropertyNames(Class.prototype)) {
      if (name === "constructor" || name === "pipe") continue;
      it(name, async () => {
        const calls = METHOD_ARGS.map((args) => (iter: any) => iter[name](...args));
        const read = BRIDGES.includes(name) ? calls[0] : await findReader(calls, lib.from);
        expect(read, "add its arguments to METHOD_ARGS").to.be.a("function");
        await expectRefusals(read!);
      });
    }

    it("each function and class that takes a source", async () => {
      let found = 0;
      for (const each of Object.values<any>(lib).filter((value) => typeof value === "function")) {
        const make = each.prototype instanceof Class ? (...args: any) => new each(...args) : each;
        const fill = (arg: unknown, iter: any): unknown =>
          arg === $ ? iter : Array.isArray(arg) ? arg.map((part) => fill(part, iter)) : arg;
        const calls = FUNCTION_ARGS.map((args) => (iter: any) => make(...(fill(args, iter) as [])));
        const read = await findReader(calls, lib.from);
        if (read) await expectRefusals(read);
        if (read) found++;
      }
      expect(found).to.be.above(20);
    });

    it("and closes the other sources that it was given", async () => {
      const gone = lib.from([1]);
      await gone.count();
      for (const use of [
        (other: any) => lib.zip(gone, other),
        (other: any) => other.chain(gone),
        (other: any) => other.intersect(gone),
        (other: any) => other.equals(gone),
      ]) {
        const other = spy([1]);
        expect(await answerOf(() => use(lib.from(other)))).to.equal("read");
        expect(other.closes).to.equal(1);
      }
    });
  });
}
