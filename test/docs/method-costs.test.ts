import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { output, ROOT } from "../support/run.js";
import { checker, ENTRIES } from "./entries.js";

const TYPES = { chars: "CharsInput", bytes: "BytesInput", tokens: "TokensInput" };

function membersOf(type: string): string[] {
  const symbol = ENTRIES.get("nextiter")!.find(({ name }) => name === type)!;
  const declared = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(symbol));
  return declared.getProperties().map(({ name }) => name);
}

describe("the cost of each method", () => {
  for (const [cursor, type] of Object.entries(TYPES)) {
    it(`every member of ${type} has a case in the benchmark`, () => {
      const cases = pathToFileURL(join(ROOT, "bench/method-cases.mjs"));
      const script = `import("${cases}").then(({ CURSORS }) => console.log(Object.keys(CURSORS.${cursor}.cases).join()))`;
      expect(output(process.execPath, ["-e", script]).trim().split(",")).to.have.members(
        membersOf(type),
      );
    });

    it(`every member of ${type} has a figure in the manual`, () => {
      const lines = readFileSync(join(ROOT, "docs/performance.md"), "utf8").split("\n");
      const row = lines.find((line) => line.startsWith(`| \`${cursor}\` | \`next\``)) ?? "";
      const listed = [...row.matchAll(/`(\w+)`/g)].slice(1).map(([, name]) => name);
      expect(listed).to.have.members(membersOf(type));
    });
  }
});
