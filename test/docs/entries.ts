import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../support/run.js";

export const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts", "lib.esnext.iterator.d.ts"],
  types: ["node"],
};

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const files = Object.entries<{ types?: string }>(manifest.exports).flatMap(([path, { types }]) =>
  types ? [[`nextiter${path.slice(1)}`, join(ROOT, types)]] : [],
);
const program = ts.createProgram(
  files.map(([, file]) => file),
  OPTIONS,
);

export const checker = program.getTypeChecker();

/** What each entry of the built package exports, types included. */
export const ENTRIES = new Map(
  files.map(([entry, file]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
    return [entry, checker.getExportsOfModule(module)];
  }),
);
