import { expect } from "chai";
import { chars, from, None, Some } from "../../../src/index.js";
import { Probe } from "../../support/probe.js";

const CURSORS: Record<string, (text: string) => any> = {
  peekable: (text) => from(text).peekable(),
  seekable: (text) => from(text).seekable(),
  "seekable with no history": (text) => from(text).seekable({ history: 0 }),
  chars,
};

for (const [name, open] of Object.entries(CURSORS)) {
  describe(`lookahead: ${name}`, () => {
    it("peeks at any distance without consuming", () => {
      const cursor = open("a😀c");
      const seen = [cursor.peek(), cursor.peek(2), cursor.peek(1), cursor.peek(3), cursor.peek(99)];
      expect(seen).to.eql([Some("a"), Some("c"), Some("😀"), None, None]);
      expect(cursor.collect()).to.eql(["a", "😀", "c"]);
    });

    it("nextIf and nextIfEq consume only a match", () => {
      const cursor = open("ab");
      expect([cursor.nextIf(() => false), cursor.nextIfEq("b")]).to.eql([None, None]);
      expect([cursor.nextIf(() => true), cursor.nextIfEq("b")]).to.eql([Some("a"), Some("b")]);
      expect([cursor.nextIf(() => true), cursor.nextIfEq(undefined)]).to.eql([None, None]);
    });

    it("nextWhile leaves the rejected item", () => {
      const cursor = open("a😀 b");
      const word = () => [...cursor.nextWhile((char: string) => char !== " ")].join("");
      expect([word(), word(), cursor.next(), word(), word()]).to.eql([
        "a😀",
        "",
        Some(" "),
        "b",
        "",
      ]);
    });

    it("stays open and in place after a bad argument or a throwing predicate", () => {
      const cursor = open("a");
      expect(() => cursor.peek(-1)).to.throw(RangeError, "peek: n must be a non-negative integer");
      for (const method of ["nextIf", "nextWhile"]) {
        expect(() => cursor[method]()).to.throw(TypeError, `${method}: predicate`);
        expect(() => cursor[method](() => JSON.parse("{"))).to.throw(SyntaxError);
      }
      expect(cursor.next()).to.eql(Some("a"));
    });

    it("shows nothing once closed", () => {
      const cursor = open("abc");
      cursor.next();
      cursor.peek(1);
      cursor.close();
      const seen = [cursor.peek(), cursor.nextIfEq("b"), cursor.nextWhile(() => true).length];
      expect(seen).to.eql([None, None, 0]);
    });
  });
}

for (const method of ["peekable", "seekable"] as const) {
  describe(`lookahead over a source: ${method}`, () => {
    it("peek, peek, next on an empty source is one pull", () => {
      const probe = new Probe([]);
      const cursor = from(probe)[method]();
      expect([cursor.peek(), cursor.peek(), cursor.next()]).to.eql([None, None, None]);
      expect(probe).to.include({ pulls: 1, closes: 1 });
    });

    it("pulls only as far as it peeks", () => {
      const probe = new Probe([1, 2, 3, 4]);
      from(probe)[method]().peek(1);
      expect(probe).to.include({ pulls: 2, closes: 0 });
    });

    it("compares by SameValueZero, and peeks at undefined", () => {
      const cursor = from([NaN, undefined])[method]();
      expect([cursor.nextIfEq(NaN), cursor.peek()]).to.eql([Some(NaN), Some(undefined)]);
    });

    it("ends when the source throws during a peek", () => {
      const probe = new Probe([1, 2], { throwAt: 1 });
      const cursor = from(probe)[method]();
      expect(() => cursor.peek(1)).to.throw(probe.pullError);
      expect([cursor.next(), probe.closes]).to.eql([None, 1]);
    });
  });
}

describe("putBack", () => {
  it("stacks, and works after the end but not after close", () => {
    const cursor = from<number>([]).peekable();
    expect(cursor.next()).to.eql(None);
    for (let n = 6; n > 0; n--) cursor.putBack(n);
    expect(cursor.collect()).to.eql([1, 2, 3, 4, 5, 6]);
    cursor.putBack(0);
    expect([cursor.peek(), cursor.next()]).to.eql([None, None]);
  });
});
