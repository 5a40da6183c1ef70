import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { transformSync } from "esbuild";
import ts from "typescript";
import { output, ROOT, tempFolder } from "../support/run.js";
import { ENTRIES, OPTIONS } from "./entries.js";
import { allExamples, type Example } from "./examples.js";

// Inside the package, so that "nextiter" resolves to the build.
const FOLDER = join(ROOT, ".build", "docs");

/** Turns each `expression; // => value` into a comparison. */
function withChecks(code: string): string {
  const edits: [start: number, end: number, text: string][] = [];
  const visit = (node: ts.Node): void => {
    const comment = ts.isExpressionStatement(node) && /^\s*\/\/ => (.*)/.exec(code.slice(node.end));
    if (!comment) return ts.forEachChild(node, visit);
    edits.unshift([
      node.getStart(),
      node.end,
      `__same(${node.expression.getText()}, ${comment[1]});`,
    ]);
  };
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  return edits.reduce(
    (text, [start, end, check]) => text.slice(0, start) + check + text.slice(end),
    code,
  );
}

function toModule({ code, bare }: Example): string {
  const imports = [...ENTRIES].map(([entry, symbols]) => {
    const used = symbols
      .map(({ name }) => name)
      .filter(
        (name) =>
          bare &&
          new RegExp(`(?<![\\w.])${name}\\b|\\.\\.\\.${name}\\b`).test(code) &&
          !new RegExp(`(const|let|class) ${name}\\b`).test(code),
      );
    return used.length > 0 ? `import { ${used.join(", ")} } from "${entry}";\n` : "";
  });
  const declaration = "declare function __same(actual: unknown, expected: unknown): void;";
  return `${imports.join("")}${declaration}\n${withChecks(code)}\nexport {};`;
}

const RUNNER = `
  import assert from "node:assert";
  import { writeFileSync } from "node:fs";
  const outcomes = [];
  for (let i = 0; i < Number(process.argv[2]); i++) {
    const outcome = (outcomes[i] = { compared: 0 });
    globalThis.__same = (actual, expected) => (outcome.compared++, assert.deepStrictEqual(actual, expected));
    await import("./" + i + ".js").catch((error) => (outcome.error = String(error?.stack ?? error)));
  }
  writeFileSync(new URL("outcomes.json", import.meta.url), JSON.stringify(outcomes));`;

describe("the examples in the documentation", () => {
  const examples = allExamples();
  const path = tempFolder();
  let program: ts.Program;
  let outcomes: unknown[];

  before(() => {
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER, { recursive: true });
    const files = examples.map((example, i) => {
      const code = toModule(example);
      writeFileSync(join(FOLDER, `${i}.ts`), code);
      writeFileSync(
        join(FOLDER, `${i}.js`),
        transformSync(code, { loader: "ts", target: "node20" }).code,
      );
      return join(FOLDER, `${i}.ts`);
    });
    program = ts.createProgram(files, OPTIONS);
    writeFileSync(join(FOLDER, "run.js"), RUNNER);
    output(process.execPath, [join(FOLDER, "run.js"), String(examples.length)], { cwd: path() });
    outcomes = JSON.parse(ts.sys.readFile(join(FOLDER, "outcomes.json"))!);
  });

  for (const [i, { where, code }] of examples.entries()) {
    it(where, () => {
      const file = program.getSourceFile(join(FOLDER, `${i}.ts`));
      const faults = [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ];
      expect(
        faults.map((fault) => ts.flattenDiagnosticMessageText(fault.messageText, "\n")),
      ).to.eql([]);
      expect(outcomes[i]).to.eql({ compared: code.split("// =>").length - 1 });
    });
  }
});
