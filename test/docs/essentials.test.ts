import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../support/run.js";

describe("the page of essentials", () => {
  const groups = readFileSync(join(ROOT, "docs/essentials.md"), "utf8").split("\n## ").slice(1, -1);
  const partsOf = (group: string) => group.split("```ts");
  const calledIn = (text: string) => [...text.matchAll(/`(\w+)\(/g)].map(([, name]) => name);

  for (const group of groups) {
    it(`uses each function in the example of "${group.split("\n")[0]}"`, () => {
      const [lines, code] = partsOf(group);
      expect(
        calledIn(lines).filter((name) => !/^[A-Z]/.test(name) && !RegExp(`${name}[(<]`).test(code)),
      ).to.eql([]);
    });
  }

  it("keeps to about fifty", () => {
    expect(new Set(groups.flatMap((group) => calledIn(partsOf(group)[0]))).size).to.be.within(
      40,
      60,
    );
  });
});
