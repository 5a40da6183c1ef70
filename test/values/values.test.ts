import assert from "node:assert";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { expect } from "chai";
import { Err, None, Ok, Option, Result, Some, UnwrapError } from "../../src/index.js";
import { thrownBy } from "../support/probe.js";

const double = (n: number) => n * 2;

describe("Option", () => {
  const cases: [string, (option: Option<number>) => unknown, unknown, unknown][] = [
    ["isSome, isNone", (o) => [o.isSome(), o.isNone()], [true, false], [false, true]],
    ["done, value", (o) => [o.done, o.value], [false, 2], [true, undefined]],
    ["unwrapOr", (o) => o.unwrapOr(0), 2, 0],
    ["unwrapOrElse", (o) => o.unwrapOrElse(() => 0), 2, 0],
    ["map", (o) => o.map(double), Some(4), None],
    ["andThen", (o) => [o.andThen(Some), o.andThen(() => None)], [Some(2), None], [None, None]],
    ["filter", (o) => [1, 2].map((m) => o.filter((n) => n > m)), [Some(2), None], [None, None]],
    ["or", (o) => o.or(Some(9)), Some(2), Some(9)],
    ["orElse", (o) => o.orElse(() => Some(9)), Some(2), Some(9)],
    ["match", (o) => o.match({ some: double, none: () => "none" }), 4, "none"],
    ["okOr", (o) => o.okOr("e"), Ok(2), Err("e")],
    ["own keys", (o) => Object.keys(o), ["kind", "value"], ["kind"]],
    ["is not iterable", (o) => Symbol.iterator in o, false, false],
  ];
  for (const [name, use, onSome, onNone] of cases) {
    it(name, () => void expect([use(Some(2)), use(None)]).to.eql([onSome, onNone]));
  }

  it("unwrap and expect", () => {
    expect([Some(1).unwrap(), Some(1).expect("x")]).to.eql([1, 1]);
    expect(() => None.unwrap()).to.throw(UnwrapError, "called unwrap on None");
    expect(() => None.expect("need a port")).to.throw(UnwrapError, "need a port");
  });

  it("fromNullable keeps falsy values", () => {
    const options = [0, "", false, null, undefined].map(Option.fromNullable);
    expect(options).to.eql([Some(0), Some(""), Some(false), None, None]);
  });

  it("all", () => {
    expect(Option.all(new Set([Some(1), Some(2)]))).to.eql(Some([1, 2]));
    expect([Option.all([Some(1), None]), Option.all([])]).to.eql([None, Some([])]);
    expect(() => Option.all([1] as never)).to.throw(TypeError, "each item must be an Option");
  });

  it("is needs the tag and the methods", () => {
    const values = [Some(1), None, Ok(1), { kind: "none" }, null];
    expect(values.map(Option.is)).to.eql([true, true, false, false, false]);
  });
});

describe("Result", () => {
  const cases: [string, (result: Result<number, string>) => unknown, unknown, unknown][] = [
    ["isOk, isErr", (r) => [r.isOk(), r.isErr()], [true, false], [false, true]],
    ["unwrapOr", (r) => r.unwrapOr(0), 2, 0],
    ["unwrapOrElse", (r) => r.unwrapOrElse((e) => e.length), 2, 4],
    ["map", (r) => r.map(double), Ok(4), Err("boom")],
    ["mapErr", (r) => r.mapErr((e) => e.length), Ok(2), Err(4)],
    ["andThen", (r) => r.andThen(Err), Err(2), Err("boom")],
    ["orElse", (r) => r.orElse((e) => Ok(e)), Ok(2), Ok("boom")],
    ["match", (r) => r.match({ ok: double, err: (e) => e }), 4, "boom"],
    ["ok, err", (r) => [r.ok(), r.err()], [Some(2), None], [None, Some("boom")]],
    ["own keys", (r) => Object.keys(r), ["kind", "value"], ["kind", "error"]],
  ];
  for (const [name, use, onOk, onErr] of cases) {
    it(name, () => void expect([use(Ok(2)), use(Err("boom"))]).to.eql([onOk, onErr]));
  }

  it("a failed unwrap has the error as its cause", () => {
    const cause = new Error("boom");
    expect([Ok(1).unwrap(), Ok(1).expect("x"), Err(1).unwrapErr()]).to.eql([1, 1, 1]);
    expect(thrownBy(() => Err(cause).unwrap()))
      .to.be.instanceOf(UnwrapError)
      .and.include({ name: "UnwrapError", message: "called unwrap on Err(boom)", cause });
    expect(thrownBy(() => Err(cause).expect("why"))).to.include({ message: "why", cause });
    expect(() => Ok(1).unwrapErr()).to.throw(UnwrapError, "called unwrapErr on Ok(1)");
  });

  it("try and fromPromise", async () => {
    expect(Result.try(() => 1)).to.eql(Ok(1));
    expect(Result.try(() => JSON.parse("{")).unwrapErr()).to.be.instanceOf(SyntaxError);
    expect(await Result.fromPromise(Promise.resolve(1))).to.eql(Ok(1));
    expect(await Result.fromPromise(Promise.reject("no"))).to.eql(Err("no"));
    expect(() => Result.try(1 as never)).to.throw(TypeError, "Result.try: fn");
    expect(() => Result.fromPromise(1 as never)).to.throw(TypeError, "must be a promise");
  });

  it("all gives the first Err", () => {
    expect(Result.all([Ok(1), Ok("a")])).to.eql(Ok([1, "a"]));
    expect(Result.all([Ok(1), Err("a"), Err("b")])).to.eql(Err("a"));
  });

  it("is needs the tag and the methods", () => {
    const values = [Ok(1), Err(1), Some(1), { kind: "ok" }, undefined];
    expect(values.map(Result.is)).to.eql([true, true, false, false, false]);
  });
});

describe("values as data", () => {
  const options = [Some(1), Some(null), Some(undefined), None];
  const values = [...options, Ok(1), Ok(undefined), Err("boom"), Err(undefined)];
  const revive = (plain: unknown, i: number) =>
    i < 4 ? Option.revive(plain) : Result.revive(plain);

  it("chai and node:assert tell all of them apart", () => {
    const all = [...values, Some(2)];
    for (const a of all) {
      for (const b of all.filter((other) => other !== a)) {
        expect(a).to.not.eql(b);
        assert.notDeepStrictEqual(a, b);
      }
    }
  });

  it("the stored JSON form is written and read unchanged", () => {
    const stored = JSON.parse(readFileSync(`${__dirname}/../fixtures/stored-values.json`, "utf8"));
    expect(values.map(String)).to.eql(Object.keys(stored));
    expect(JSON.parse(JSON.stringify(values))).to.eql(Object.values(stored));
    assert.deepStrictEqual(Object.values(stored).map(revive), values);
  });

  it("revive after structuredClone", () => {
    assert.deepStrictEqual(structuredClone(values).map(revive), values);
  });

  it("revive rejects anything else", () => {
    expect(() => Option.revive(Ok(1))).to.throw(
      TypeError,
      "Option.revive: plain must be an Option",
    );
    expect(() => Result.revive(null)).to.throw(TypeError, "must be a Result, got null");
  });

  it("prints", () => {
    const quoted = (text: string) => text.replace("boom", "'boom'");
    expect(values.map((value) => inspect(value))).to.eql(values.map(String).map(quoted));
    expect([Some("1"), Some(1), Ok("")].map((value) => `${inspect(value)} ${value}`)).to.eql([
      "Some('1') Some(1)",
      "Some(1) Some(1)",
      "Ok('') Ok()",
    ]);
    const odd = [Err(new TypeError("t")), Some(Symbol("s")), Some(Object.create(null))];
    expect(odd.map(String)).to.eql(["Err(TypeError: t)", "Some(Symbol(s))", "Some({})"]);
    expect(inspect(Some({ a: [Ok(1)] }), { depth: null })).to.equal("Some({ a: [ Ok(1) ] })");
    const loop: unknown[] = [];
    loop.push(Some(loop));
    expect(inspect(loop[0])).to.contain("Some([ Some(");
  });
});

describe("a wrong unwrap", () => {
  const messageOf = (error: unknown) =>
    (Result.try(() => Err(error).unwrap()).unwrapErr() as Error).message;

  it("shows the content, cut to a sane length", () => {
    const loop: any = { big: 1n, ids: new Set([1]) };
    loop.self = loop;
    const hostile = { toJSON: () => JSON.parse("!") };
    expect([{ code: 404 }, [{ at: new Error("e") }], loop, hostile].map(messageOf)).to.eql([
      'called unwrap on Err({"code":404})',
      'called unwrap on Err([{"at":"e"}])',
      'called unwrap on Err({"big":"1","ids":[1],"self":"…"})',
      "called unwrap on Err([object Object])",
    ]);
    expect(messageOf("x".repeat(1e6))).to.have.length.below(250);
    expect(() => Ok({ id: 1 }).unwrapErr()).to.throw('called unwrapErr on Ok({"id":1})');
  });
});

describe("Result.tryAsync", () => {
  it("turns a throw or a rejection into an Err", async () => {
    const outcomes = [async () => 1, () => Promise.reject("late"), () => None.unwrap()].map((fn) =>
      Result.tryAsync(fn),
    );
    expect((await Promise.all(outcomes)).map(String)).to.eql([
      "Ok(1)",
      "Err(late)",
      "Err(UnwrapError: called unwrap on None)",
    ]);
    expect(await Result.tryAsync(1 as never).catch(String)).to.contain("fn must be a function");
  });
});

describe("isSomeAnd", () => {
  it("says whether there is a value that passes", () => {
    const answers = [Some(2), Some(0), None].map((option) => option.isSomeAnd((n) => n));
    expect(answers).to.eql([true, false, false]);
  });
});

describe("as text, a plain object shows its contents", () => {
  for (const wrap of [Some, Ok, Err] as ((value: unknown) => unknown)[]) {
    it(`in ${wrap.name}`, () => {
      expect(`${wrap({ type: "funds" })}`).to.match(/^\w+\(\{"type":"funds"\}\)$/);
    });
  }

  it("and a long string stays whole", () => {
    expect(`${Err("x".repeat(300))}`).to.have.length(305);
  });
});
