import fs from "node:fs";
import { basename, dirname, relative, sep } from "node:path";
import { expect } from "chai";
import { type DirEntry, walkDir, type WalkOptions } from "../../src/node/index.js";
import { fsError, patchFs, itWithDevices } from "../support/files.js";
import { needs } from "../support/needs.js";
import { tempFolder } from "../support/run.js";

describe("walkDir", () => {
  const path = tempFolder();

  /** Makes files, and links written as `name>target`, under a new root. */
  function tree(root: string, ...names: string[]): string {
    for (const [name, target] of names.map((each) => each.split(">"))) {
      fs.mkdirSync(dirname(path(root, name)), { recursive: true });
      if (target) fs.symlinkSync(target, path(root, name));
      else fs.writeFileSync(path(root, name), "");
    }
    return path(root);
  }

  const walk = (
    root: string,
    options?: WalkOptions,
    visit: (entry: DirEntry) => unknown = () => {},
  ) =>
    walkDir(root, options)
      .mapOk(
        (entry) => (visit(entry), `${relative(root, entry.path)}:${entry.kind[0]}${entry.depth}`),
      )
      .map((entry) => entry.unwrapOrElse((error) => error.code))
      .join(" ")
      .replaceAll(sep, "/");

  it("goes root first, depth first, in name order, and skips on request", () => {
    const root = tree("order", "b", "a/z", "a/y/x", "C");
    expect(walk(root)).to.equal(":d0 C:f1 a:d1 a/y:d2 a/y/x:f3 a/z:f2 b:f1");
    expect(walk(root, {}, (entry) => /^[yC]/.test(entry.name) && entry.skip())).to.equal(
      ":d0 C:f1 a:d1 a/y:d2 a/z:f2 b:f1",
    );
  });

  it("follows links on request, and reports each loop once", () => {
    needs("symbolic links");
    const root = tree("links", "a/f", "a/up>..", "b>a", "broken>none", "self>self");
    expect(walk(root)).to.equal(":d0 a:d1 a/f:f2 a/up:s2 b:s1 broken:s1 self:s1");
    expect(walk(root, { followLinks: true })).to.equal(
      ":d0 a:d1 a/f:f2 ELOOP b:d1 b/f:f2 ELOOP broken:s1 ELOOP",
    );
    expect(walk(`${root}/b`)).to.equal(":d0 f:f1 up:s1");
  });

  itWithDevices("takes a file, a device or a missing path as the root", () => {
    expect([walk(`${tree("file", "f")}/f`), walk("/dev/null"), walk(path("none"))]).to.eql([
      ":f0",
      ":o0",
      "ENOENT",
    ]);
  });

  it("goes on past an unreadable folder", () => {
    const root = tree("locked", "a/f", "b");
    using _ = patchFs("readdirSync", (real, folder) => {
      if (basename(folder) === "a") throw fsError("EACCES");
      return real(folder);
    });
    expect(walk(root)).to.equal(":d0 a:d1 EACCES b:f1");
  });

  it("leaves out what vanishes", () => {
    const root = tree("vanish", "a/f", "b", "c");
    const remove = () =>
      ["a", "b"].forEach((name) => fs.rmSync(`${root}/${name}`, { recursive: true }));
    expect(walk(root, {}, (entry) => entry.name === "a" && remove())).to.equal(":d0 a:d1 c:f1");
  });

  it("reports a name that it cannot spell", () => {
    const root = tree("names", "a");
    using _ = patchFs("readdirSync", () => ["a", "\ufffd"]);
    expect(walk(root)).to.equal(":d0 a:f1 EILSEQ");
  });

  it("handles thousands wide and hundreds deep", () => {
    const root = tree(
      "large",
      `${"d/".repeat(300)}f`,
      ...Array.from({ length: 3000 }, (_, i) => `f${i}`),
    );
    const depths = walkDir(root)
      .orThrow()
      .map((entry) => entry.depth)
      .collect();
    expect([depths.length, Math.max(...depths)]).to.eql([3302, 301]);
  });

  it("rejects bad arguments at the call", () => {
    expect(() => walkDir(1 as never)).to.throw(TypeError, "walkDir: root must be a path");
    expect(() => walkDir(".", { followLinks: 1 as never })).to.throw(TypeError, "followLinks");
  });
});
