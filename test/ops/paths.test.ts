import { expect } from "chai";
import fc from "fast-check";
import { Ok } from "../../src/index.js";
import { getPath, prune, setPath } from "../../src/ops/index.js";

const get = (root: unknown, path: string) => getPath(root, path).collect();

describe("paths", () => {
  it("getPath fans out through arrays and skips gaps", () => {
    expect(get({ bars: [{ bar: { name: "x" } }, {}] }, "bars.bar.name")).to.eql(["x"]);
    expect(get([[{ a: undefined }], null, 1, { a: [2] }], "a")).to.eql([undefined, [2]]);
    expect(get({ a: [[1, 2], [3]] }, "a.0.1")).to.eql([2]);
    expect(get({ "a.b": { '"': 1 } }, '"a.b"."\\""')).to.eql([1]);
  });

  it("rejects a malformed path at the call", () => {
    for (const path of ["", "a.", ".a", "a..b", '"a', 'a"b"', '"a"b']) {
      expect(() => getPath({}, path), path).to.throw(
        RangeError,
        "getPath: path must be keys joined",
      );
    }
    expect(() => setPath({}, 1 as never, 1)).to.throw(TypeError, "setPath: path must be a string");
    expect(() => prune({}, "a" as never)).to.throw(TypeError, "prune: paths must be an array");
    expect(() => prune(null as never, [])).to.throw(TypeError, "prune: root must be an object");
  });

  it("setPath sets in place, makes what is missing, and fans out", () => {
    const root = { list: [{ a: 1 }, {}], gap: null };
    expect(setPath(root, "list.a", 2).unwrap()).to.equal(root);
    setPath(root, "gap.b.c", 3);
    expect(setPath(root, "list.1.z", 4)).to.eql(
      Ok({ list: [{ a: 2 }, { a: 2, z: 4 }], gap: { b: { c: 3 } } }),
    );
  });

  it("setPath changes nothing when it fails", () => {
    for (const [obstacle, reason] of [
      [5, '5 cannot hold "a"'],
      [Object.freeze({}), '"a" is read-only'],
      [Object.freeze({ a: 1 }), '"a" is read-only'],
    ] as const) {
      const root = [{}, obstacle];
      expect(setPath(root, "a", 2).unwrapErr().message).to.equal(
        `setPath: cannot set a: ${reason}`,
      );
      expect(root[0]).to.eql({});
    }
  });

  it("prune copies only what the paths lead to", () => {
    const root = { id: 1, user: { name: "n", secret: 2 }, tags: [{ a: 1, b: 2 }, { b: 3 }, 4] };
    const before = structuredClone(root);
    expect(prune(root, ["user.name", "tags.a", "id.x", "none"])).to.eql({
      user: { name: "n" },
      tags: [{ a: 1 }, {}],
    });
    expect(prune(root, ["user", "user.name", "tags.2"])).to.eql({ user: root.user, tags: [4] });
    expect([prune(root, []), prune([1], []), root]).to.eql([{}, [], before]);
  });

  it("an array that contains itself is an error, not an overflow", () => {
    const loop: unknown[] = [];
    loop.push(loop);
    expect(() => get(loop, "a")).to.throw(TypeError, "contains itself");
    expect(() => prune(loop, ["a"])).to.throw(TypeError, "contains itself");
    expect(setPath(loop, "a", 1).unwrapErr().message).to.contain("contains itself");
  });

  it("any keys, the dangerous ones too, are plain own keys", () => {
    const key = fc.oneof(
      fc.constantFrom("__proto__", "constructor", "prototype", "toString"),
      fc.string(),
    );
    const untouched = Object.getOwnPropertyDescriptors(Object.prototype);
    fc.assert(
      fc.property(fc.array(key, { minLength: 1, maxLength: 4 }), (keys) => {
        const path = keys.map((k) => `"${k.replace(/["\\]/g, "\\$&")}"`).join(".");
        const json = keys.reduceRight((inner, k) => `{${JSON.stringify(k)}:${inner}}`, "{}");
        const root = {};
        expect(get(root, path)).to.eql([]);
        setPath(root, path, {});
        expect([JSON.stringify(root), JSON.stringify(prune(root, [path])), get(root, path)]).to.eql(
          [json, json, [{}]],
        );
      }),
    );
    expect(Object.getOwnPropertyDescriptors(Object.prototype)).to.eql(untouched);
  });

  it("does not enter a function, whose own prototype property is a prototype", () => {
    expect(setPath({ Date }, "Date.prototype.x", 1).isErr()).to.equal(true);
    expect(get({ Date }, "Date.prototype")).to.eql([]);
  });
});

describe("setPath and accessors", () => {
  it("runs a setter, follows a getter, and refuses a property that has only a getter", () => {
    const url = new URL("https://example.com/a");
    expect(setPath(url, "pathname", "/b").unwrap().href).to.equal("https://example.com/b");
    const inner = {};
    class Holder {
      get inner() {
        return inner;
      }
    }
    expect([setPath(new Holder(), "inner.a", 1).isOk(), inner]).to.eql([true, { a: 1 }]);
    for (const [root, path] of [
      [url, "origin"],
      [new Map(), "size"],
      [new Uint8Array(1), "5"],
    ] as const) {
      expect(setPath(root, path, 1).unwrapErr().message).to.contain("is read-only");
    }
  });
});

describe("the cost of prune", () => {
  it("is linear in the keys and the paths together", () => {
    const { filter } = Array.prototype;
    const names = Array.from({ length: 500 }, (_, n) => `k${n}`);
    const root = Object.fromEntries(names.map((name) => [name, 1]));
    let looked = 0;
    Array.prototype.filter = function (this: unknown[], test: any) {
      looked += this.length;
      return filter.call(this, test);
    };
    try {
      expect(Object.keys(prune(root, names))).to.have.length(500);
    } finally {
      Array.prototype.filter = filter;
    }
    expect(looked).to.be.below(5000);
  });
});
