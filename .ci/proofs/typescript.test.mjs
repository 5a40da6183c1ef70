import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { project, ROOT, run } from "./support.mjs";

const COMPILERS = {
  5.9: join(ROOT, "node_modules/typescript-5/bin/tsc"),
  6: join(ROOT, "node_modules/typescript/bin/tsc"),
  7: join(ROOT, "node_modules/typescript-7/bin/tsc"),
};
const RESOLUTIONS = { nodenext: "nodenext", bundler: "esnext" };

// The project's own type tests are the consumer.
const SETUPS = {
  "the root, with no ambient types and no DOM": {
    files: ["types/core.types.ts"],
    types: [],
    lib: ["es2022"],
  },
  "the browser entries, with the default lib": {
    files: [
      "types/core.types.ts",
      "types/vocabulary.types.ts",
      "types/fuse.types.ts",
      "browser.ts",
    ],
    types: [],
  },
  "every entry, with Node's types": {
    files: [
      "types/async.types.ts",
      "types/inference.types.ts",
      "types/result.types.ts",
      "testing.ts",
    ],
    types: ["node"],
    lib: ["es2022"],
  },
};

describe("a strict consumer", () => {
  let folder;
  before(() => {
    folder = project();
    for (const part of ["types", "support/types.ts"])
      cpSync(join(ROOT, "test", part), join(folder, part), { recursive: true });
    symlinkSync(join(ROOT, "node_modules/@types"), join(folder, "node_modules/@types"));
    writeFileSync(
      join(folder, "browser.ts"),
      `import { linesAsync } from "nextiter/async";
      export const text: Promise<string[]> = linesAsync(new Response().body!).orThrow().collect();`,
    );
    writeFileSync(
      join(folder, "testing.ts"),
      `import { expect, use } from "chai"; import { iterChai } from "nextiter/testing";
      use(iterChai);
      expect([1]).to.yieldExactly([1]);`,
    );
  });

  for (const [version, tsc] of Object.entries(COMPILERS)) {
    it(`is given TypeScript ${version}`, () => {
      expect(run(folder, process.execPath, tsc, "--version")).to.contain(`Version ${version}.`);
    });

    for (const [moduleResolution, module] of Object.entries(RESOLUTIONS)) {
      for (const [name, { files, ...options }] of Object.entries(SETUPS)) {
        it(`compiles ${name}: TypeScript ${version}, ${moduleResolution}`, () => {
          const compilerOptions = {
            strict: true,
            exactOptionalPropertyTypes: true,
            noEmit: true,
            target: "es2022",
            module,
            moduleResolution,
            ...options,
          };
          writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ files, compilerOptions }));
          expect(run(folder, process.execPath, tsc)).to.equal("");
        });
      }
    }
  }
});
