import { expect } from "chai";
import { ESLint } from "eslint";
import { ROOT } from "./support.mjs";

const CASES = [
  ["values/a.ts", 'import "../contract/checks.js"', "only from the layers below"],
  ["sync/a.ts", 'export type { A } from "../async/index.js"', "only from the layers below"],
  ["text/a.ts", 'export type A = import("../sync/index.js").A', "only from the layers below"],
  ["ops/a.ts", 'export * from "../node/file.js"', "only from the layers below"],
  ["ops/a.ts", 'await import("../index.js")', "Nothing imports an entry"],
  ["node/a.ts", 'import "../async.js"', "Nothing imports an entry"],
  ["parse/a.ts", 'import "../sync/core/iter.js"', "Import from sync/index.js"],
  ["async.ts", 'import "./async/core/iter.js"', "Import from async/index.js"],
  ["sync/core/a.ts", 'import "../index.js"', "The index is for code outside"],
  ["sync/methods/a.ts", 'import "../adapters/map.js"', "Import from adapters/index.js"],
  ["parse/diagnostics/a.ts", 'import type { A } from "../buffer/a.js"', "the folders below it"],
  ["parse/buffer/a.ts", 'import "../runs/section.js"', "the folders below it"],
  ["parse/a.ts", 'import "./buffer/pages.js"', "the folders below it"],
  ["parse/new/a.ts", 'import "../options.js"', "a place in scripts/layers.mjs"],
  ["text/a.ts", 'import "node:fs"', "Only node/"],
  ["node/a.ts", 'import "chai"', "Each dependency belongs to one folder"],
];

describe("eslint holds the source to its layers", () => {
  const eslint = new ESLint({ cwd: ROOT });
  for (const [file, code, advice] of CASES) {
    it(`${file}: ${code}`, async () => {
      const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
      expect(messages.find(({ ruleId }) => ruleId === "local/layers")?.message).to.contain(advice);
    });
  }
});
