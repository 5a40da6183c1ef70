import { expect } from "chai";
import { Err, None, Ok, Some } from "../../src/index.js";
import { deepCopy, shallowCopy } from "../../src/ops/index.js";

class Point {
  constructor(readonly x: number) {}
}
class Registry extends Map<string, unknown> {}
class HttpError extends Error {
  override name = "HttpError";
  readonly detail = { status: 503 };
}

const KINDS: Record<string, object> = {
  "a Buffer": Buffer.from("hi"),
  "a Some": Some(1),
  "a None": None,
  "an Ok": Ok([1]),
  "an Err": Err("boom"),
  "an instance": new Point(1),
  "a subclass of Map": new Registry([["a", 1]]),
  "an object with no prototype": Object.assign(Object.create(null), { a: 1 }),
};
const ERRORS = [
  Object.assign(new TypeError("bad", { cause: 1 }), { code: "E_BAD" }),
  new HttpError("down"),
  new AggregateError([1, 2], "both"),
  new DOMException("stopped", "AbortError"),
];

for (const copy of [shallowCopy, deepCopy]) {
  describe(`${copy.name} gives a copy of the same kind`, () => {
    for (const [name, value] of Object.entries(KINDS)) {
      it(`of ${name}`, () => {
        expect(copy(value)).to.eql(value).and.not.equal(value);
        expect(Object.getPrototypeOf(copy(value))).to.equal(Object.getPrototypeOf(value));
      });
    }

    for (const error of ERRORS) {
      it(`of a ${error.name}`, () => {
        const facts = (each: any) => [
          ...["constructor", "name", "message", "stack", "cause", "code", "errors"].map(
            (key) => each[key],
          ),
          { ...each },
        ];
        expect(facts(copy(error))).to.eql(facts(error));
        expect(copy(error)).not.to.equal(error);
      });
    }
  });
}

describe("deepCopy", () => {
  it("keeps the kinds at any depth, in maps and sets too", () => {
    const copy = deepCopy({ list: [new Map([[Some(1), new Set([Ok(Buffer.from("hi"))])]])] });
    const [[key, [value]]] = copy.list[0];
    expect([key.unwrap(), String(value.unwrap())]).to.eql([1, "hi"]);
  });

  it("shares nothing with an error, and follows a cycle", () => {
    const value: any = { error: new HttpError("down") };
    value.error.owner = value;
    const copy = deepCopy(value);
    expect(copy.error.detail).to.eql({ status: 503 }).and.not.equal(value.error.detail);
    expect(copy.error.owner).to.equal(copy);
  });

  it("shares a field of an error that cannot be cloned", () => {
    const socket = { write() {} };
    expect(deepCopy(Object.assign(new Error(), { socket })).socket).to.equal(socket);
  });
});
