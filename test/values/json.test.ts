import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { chars, Err, Result } from "../../src/index.js";

const stored = (error: unknown) => JSON.parse(JSON.stringify(Err(error))).error;

describe("an Err of an Error, in JSON", () => {
  it("has its name and its message, and no stack", () => {
    expect(JSON.stringify(Err(new RangeError("bad age")))).to.equal(
      '{"kind":"err","error":{"name":"RangeError","message":"bad age"}}',
    );
  });

  it("has its own fields", () => {
    expect(stored(Result.try(() => readFileSync("none")).unwrapErr())).to.include({
      code: "ENOENT",
      path: "none",
    });
  });

  it("has its cause, and the errors of an AggregateError", () => {
    const [one, two] = [new Error("one"), new TypeError("two")];
    expect(stored(new AggregateError([one], "all", { cause: two }))).to.eql({
      name: "AggregateError",
      message: "all",
      cause: { name: "TypeError", message: "two" },
      errors: [{ name: "Error", message: "one" }],
    });
  });

  it("has text in the place of a cycle", () => {
    const request: any = {};
    const error = Object.assign(new Error("lost"), { request });
    error.cause = request.error = error;
    expect(stored(error)).to.eql({
      name: "Error",
      message: "lost",
      cause: "lost",
      request: "[object Object]",
    });
  });

  it("is the same for an Error of another realm", () => {
    expect(stored(runInNewContext('new Error("far")'))).to.eql({ name: "Error", message: "far" });
  });

  it("is what a toJSON of its own gives", () => {
    const error = chars("a").error("no");
    expect(stored(error)).to.eql(JSON.parse(JSON.stringify(error)));
  });

  it("leaves any other error to JSON.stringify and its replacer", () => {
    const text = JSON.stringify(Err({ id: 1n }), (_, value) => (value === 1n ? "one" : value));
    expect(text).to.equal('{"kind":"err","error":{"id":"one"}}');
  });
});
