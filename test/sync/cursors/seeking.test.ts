import { expect } from "chai";
import fc from "fast-check";
import { chars, Err, from, None, Ok, SeekError, Some } from "../../../src/index.js";
import type { Option, Result, SeekableIter } from "../../../src/index.js";
import { Probe } from "../../support/probe.js";

const outcome = (seek: Result<number, SeekError>) => seek.unwrapOrElse((error) => error.code);

for (const [name, open] of Object.entries<(text: string) => any>({
  seekable: (text) => from(text).seekable(),
  chars,
})) {
  describe(`seeking: ${name}`, () => {
    it("moves back after the end, also one reached through byRef", () => {
      const cursor = open("ab");
      expect([cursor.byRef().collect(), cursor.next()]).to.eql([["a", "b"], None]);
      cursor.seekTo(1);
      expect(cursor.next()).to.eql(Some("b"));
    });

    it("attempt keeps a success, and undoes None, Err, a throw and a wrong result", () => {
      const cursor = open("abc");
      const stepThen = (result: () => unknown) => cursor.attempt((c: any) => (c.next(), result()));
      expect([stepThen(() => None), stepThen(() => Err(1))]).to.eql([None, Err(1)]);
      expect(() => stepThen(() => JSON.parse("{"))).to.throw(SyntaxError);
      expect(() => stepThen(() => false)).to.throw(TypeError, "an Option or a Result, got false");
      expect(cursor.position).to.equal(0);
      expect([stepThen(() => Ok(1)), stepThen(() => Some(1)), cursor.position]).to.eql([
        Ok(1),
        Some(1),
        2,
      ]);
    });

    it("a failed attempt does not reopen a closed cursor", () => {
      const cursor = open("abc");
      cursor.attempt((c: any) => (c.collect(), None));
      expect([cursor.peek(), cursor.next()]).to.eql([None, None]);
    });
  });
}

type Op =
  | { op: "next" | "rewind" }
  | { op: "peek" | "seek" | "seekTo"; n: number }
  | { op: "attempt"; body: Op[]; keep: boolean };

/** An array and an index. */
class Model {
  position = 0;
  oldest = 0;
  read = 0;
  private depth = 0;

  constructor(
    readonly items: unknown[],
    private readonly history: number,
  ) {}

  at(index: number): Option<unknown> {
    this.read = Math.max(this.read, Math.min(index + 1, this.items.length));
    return index in this.items ? Some(this.items[index]) : None;
  }

  seekTo(target: number): number | string {
    if (target < this.oldest) return target < 0 ? "BEFORE_START" : "FORGOTTEN";
    this.position = Math.min(target, this.items.length);
    this.read = Math.max(this.read, this.position);
    if (this.depth === 0) this.oldest = Math.max(this.oldest, this.position - this.history);
    return target > this.items.length ? "PAST_END" : target;
  }

  attempt(body: () => void, keep: boolean): void {
    const start = this.position;
    this.depth++;
    body();
    this.depth--;
    this.seekTo(keep ? this.position : start);
  }
}

function check(cursor: SeekableIter<unknown>, model: Model, step: Op): void {
  if (step.op === "next") {
    expect(cursor.next()).to.eql(model.at(model.position));
    model.seekTo(model.position + 1);
  } else if (step.op === "peek") {
    expect(cursor.peek(Math.abs(step.n))).to.eql(model.at(model.position + Math.abs(step.n)));
  } else if (step.op === "seek") {
    expect(outcome(cursor.seek(step.n))).to.equal(model.seekTo(model.position + step.n));
  } else if (step.op === "seekTo") {
    expect(outcome(cursor.seekTo(step.n))).to.equal(model.seekTo(step.n));
  } else if (step.op === "attempt") {
    cursor.attempt(() => {
      model.attempt(() => step.body.forEach((inner) => check(cursor, model, inner)), step.keep);
      return step.keep ? Some(0) : None;
    });
  } else {
    expect(outcome(cursor.rewind())).to.equal(model.seekTo(0));
  }
  expect(cursor.position).to.equal(model.position);
  expect(cursor.current()).to.eql(model.at(model.position - 1));
  expect(cursor.buffered()).to.eql(model.items.slice(model.oldest, model.read));
}

describe("seekable", () => {
  it("reports a seek that cannot be done", () => {
    const cursor = from("ab").seekable();
    expect([outcome(cursor.seekTo(-1)), cursor.position]).to.eql(["BEFORE_START", 0]);
    expect(cursor.seekTo(3).unwrapErr())
      .to.be.instanceOf(SeekError)
      .and.include({ code: "PAST_END", target: 3, message: "position 3 is past the end" });
    expect(cursor.position).to.equal(2);
    expect(() => cursor.seekTo(0.5)).to.throw(RangeError, "seekTo: position must be an integer");
    cursor.close();
    expect([outcome(cursor.seekTo(0)), cursor.next()]).to.eql(["CLOSED", None]);
  });

  it("steps a, c, b", () => {
    const cursor = from("abcd").seekable();
    const steps = [cursor.next(), cursor.seek(1), cursor.next(), cursor.seekTo(1), cursor.next()];
    expect(steps).to.eql([Some("a"), Ok(2), Some("c"), Ok(1), Some("b")]);
    cursor.close();
    expect([cursor.current(), cursor.buffered()]).to.eql([None, []]);
  });

  it("agrees with an array and an index", () => {
    const { op } = fc.letrec<{ op: Op }>((tie) => ({
      op: fc.oneof(
        { maxDepth: 3 },
        fc.record({ op: fc.constantFrom("next", "next", "rewind") }),
        fc.record({
          op: fc.constantFrom("peek", "seek", "seekTo"),
          n: fc.integer({ min: -4, max: 9 }),
        }),
        fc.record({
          op: fc.constant("attempt"),
          body: fc.array(tie("op"), { maxLength: 4 }),
          keep: fc.boolean(),
        }),
      ),
    }));
    const items = fc.array(fc.option(fc.nat(), { nil: undefined }), { maxLength: 25, size: "max" });
    const ops = fc.array(op, { maxLength: 30, size: "max" });
    fc.assert(
      fc.property(items, fc.constantFrom(0, 1, 3, Infinity), ops, (items, history, ops) => {
        const probe = new Probe(items);
        const cursor = from(probe).seekable({ history });
        const model = new Model(items, history);
        for (const step of ops) check(cursor, model, step);
        cursor.close();
        expect(probe).to.include({ latePulls: 0, closes: 1 });
      }),
    );
  });
});
