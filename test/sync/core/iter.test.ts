import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { AsyncIter, fromAsync } from "../../../src/async.js";
import { Iter, of } from "../../../src/index.js";
import { ROOT } from "../../support/run.js";
import { itInside } from "../../support/source.js";

const SIDES = [
  ["sync", Iter, of(1).map(String)],
  ["async", AsyncIter, fromAsync([1]).map(String)],
] as const;

for (const [side, Class, mapped] of SIDES) {
  describe(`the class ${Class.name}`, () => {
    itInside("has the methods of every group, and no two groups share a name", async () => {
      const folder = join(ROOT, "src", side, "methods");
      const names: string[] = [];
      for (const file of readdirSync(folder)) {
        // eslint-disable-next-line @typescript-eslint/no-require-imports
        const [Group] = Object.values<any>(require(join(folder, file)));
        names.push(...Object.getOwnPropertyNames(Group.prototype).slice(1));
      }
      expect(Object.getOwnPropertyNames(Class.prototype)).to.have.members([
        "constructor",
        ...names,
      ]);
    });

    it("leaves an adapter at most 8 classes deep", () => {
      let depth = 0;
      for (let each = mapped.constructor; each.name; each = Object.getPrototypeOf(each)) depth++;
      expect(depth).to.be.within(3, 8);
    });
  });
}
