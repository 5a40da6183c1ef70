import { expect } from "chai";
import { Err, None, Ok, Option, Result, Some } from "../../src/index.js";
import { rejection, tick } from "../support/async.js";
import { thrownBy } from "../support/probe.js";

const boom = new Error("boom");

describe("Result.gen", () => {
  it("gives the values of Oks, and then what the generator returns", async () => {
    const sync = Result.gen(function* (take) {
      return Ok((yield* take(Ok(1))) + (yield* take(Ok(2))));
    });
    const async = Result.gen(async function* (take) {
      return Ok((yield* take(Ok(1))) + (yield* take(tick(Ok(2)))));
    });
    expect([sync, await async]).to.eql([Ok(3), Ok(3)]);
  });

  it("stops at the first Err, past any catch, and has disposed by then", () => {
    const log: string[] = [];
    const failure = Err("first");
    const result = Result.gen(function* (take) {
      using _ = { [Symbol.dispose]: () => void log.push("disposed") };
      try {
        yield* take(failure);
        log.push("went on");
      } catch {
        log.push("caught");
      } finally {
        log.push(yield* take(Ok("finally")));
        yield* take(Err("second"));
      }
      return Ok();
    });
    expect([result === failure, log]).to.eql([true, ["finally", "disposed"]]);
  });

  it("waits for an await using", async () => {
    let isDisposed = false;
    const result = await Result.gen(async function* (take) {
      await using _ = { [Symbol.asyncDispose]: () => tick().then(() => void (isDisposed = true)) };
      return Ok(yield* take(tick(Err("no"))));
    });
    expect([result, isDisposed]).to.eql([Err("no"), true]);
  });

  it("passes on a throw and a rejection", async () => {
    const throwing = function* (take: any) {
      yield* take(Ok());
      throw boom;
    };
    const rejecting = async function* (take: any) {
      return Ok(yield* take(Promise.reject(boom)));
    };
    expect([thrownBy(() => Result.gen(throwing)), await rejection(Result.gen(rejecting))]).to.eql([
      boom,
      boom,
    ]);
  });

  // prettier-ignore
  const MISUSES: [string, (take: any) => unknown, string][] = [
    ["no star", function* (take) { yield take(Ok(1)); }, "write yield* take(result), with the star"],
    ["no star, async", async function* (take) { yield take(tick(Ok(1))); }, "with the star"],
    ["no take", function* () { yield Ok(1); }, "write yield* take(result)"],
    ["no yield", function* (take) { take(Err(1)); return Ok(yield* take(Ok())); }, "a take was ignored"],
    ["no Result taken", function* (take) { yield* take(Some(1)); }, "must be a Result, such as option.okOr(error)"],
    ["no Result promised", async function* (take) { yield* take(tick(1)); }, "must be a Result"],
    ["no Result returned", function* (take) { return yield* take(Ok(1)); }, "such as Ok(value), got 1"],
    ["no async", function* (take) { yield* take(tick(Ok(1))); }, "write async function*"],
    ["no generator", () => Ok(1), "write function* (take)"],
  ];
  for (const [name, fn, advice] of MISUSES) {
    it(`says what to write: ${name}`, async () => {
      const error = await rejection((async () => Result.gen(fn as never))());
      expect(error).to.be.instanceOf(TypeError).and.have.property("message").that.contains(advice);
    });
  }

  it("closes the generator on misuse too", () => {
    let isDisposed = false;
    const forgetful = function* (take: any) {
      using _ = { [Symbol.dispose]: () => void (isDisposed = true) };
      yield take(Ok());
    };
    expect([thrownBy(() => Result.gen(forgetful as never)).name, isDisposed]).to.eql([
      "TypeError",
      true,
    ]);
  });
});

describe("all, of a record", () => {
  it("keeps every key, or gives the first failure", () => {
    const key = Symbol("key");
    expect(Result.all({ a: Ok(1), ["__proto__"]: Ok(2), [key]: Ok(3) })).to.eql(
      Ok({ a: 1, ["__proto__"]: 2, [key]: 3 }),
    );
    expect(Result.all({ a: Ok(1), b: Err("b"), c: Err("c") })).to.eql(Err("b"));
    expect([Option.all({ a: Some(1) }), Option.all({ a: Some(1), b: None })]).to.eql([
      Some({ a: 1 }),
      None,
    ]);
  });

  it("refuses what would pass for an empty one", () => {
    for (const group of [Promise.resolve([]), (async function* () {})(), null, 1]) {
      expect(() => Result.all(group as never)).to.throw(
        TypeError,
        "must be an iterable or a record",
      );
    }
  });
});

describe("the small methods", () => {
  it("tap and tapErr see only their own variant, and pass it on", () => {
    const seen: unknown[] = [];
    for (const each of [Some(1), None, Ok(2), Err(3)] as any[]) {
      expect(each.tap((value: number) => seen.push(value))).to.equal(each);
      if (Result.is(each)) expect(each.tapErr((error) => seen.push([error]))).to.equal(each);
    }
    expect(seen).to.eql([1, 2, [3]]);
  });

  it("orThrow throws the error itself", () => {
    expect([Ok(1).orThrow(), thrownBy(() => Err(boom).orThrow())]).to.eql([1, boom]);
  });

  it("okOrElse makes its error only for None", () => {
    expect([Some(1).okOrElse(() => expect.fail()), None.okOrElse(() => 2)]).to.eql([Ok(1), Err(2)]);
  });

  it("Ok() is Ok(undefined), in JSON too, and is not iterable", () => {
    expect([Ok(), JSON.stringify(Ok()), Symbol.iterator in Ok()]).to.eql([
      Ok(undefined),
      '{"kind":"ok"}',
      false,
    ]);
  });
});
