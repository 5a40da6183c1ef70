import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { project } from "./support.mjs";

describe("the lint rule that the manual names", () => {
  it("reports an Option that is used as a condition, and not its isSome()", async () => {
    const [cwd, rule] = [project(), "@typescript-eslint/no-unnecessary-condition"];
    const compilerOptions = { strict: true, module: "nodenext", target: "es2022" };
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    writeFileSync(
      join(cwd, "main.ts"),
      `import { range } from "nextiter";
      if (range(3).find((n) => n > 5)) console.log("found");
      if (range(3).find((n) => n > 5).isSome()) console.log("found");`,
    );
    const parserOptions = { project: true, tsconfigRootDir: cwd };
    const own = { files: ["*.ts"], languageOptions: { parserOptions }, rules: { [rule]: "error" } };
    const eslint = new ESLint({
      cwd,
      overrideConfigFile: true,
      overrideConfig: [ts.configs.base, own],
    });
    const [{ messages }] = await eslint.lintFiles("main.ts");
    expect(messages.map(({ ruleId, line }) => [ruleId, line])).to.eql([[rule, 2]]);
  });
});
