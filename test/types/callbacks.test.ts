import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import ts from "typescript";
import { checker, ENTRIES } from "../docs/entries.js";
import * as table from "../laws/callbacks.js";
import { ROOT, run } from "../support/run.js";

const { COMPARATORS, EFFECTS, EQUALITIES, KEYS, OTHERS, TESTS, TYPED_TESTS } = table;

const HEAD = `
  import { bytes, chars, Err, fromPush, type Iter, None, Ok, type Option, resource, Result, Some } from "nextiter";
  import type { AsyncIter } from "nextiter/async";
  import { pipeline } from "nextiter/fuse";
  import { matching } from "nextiter/testing";
  declare const it: Iter<number>, asyncIt: AsyncIter<number>;
  declare const option: Option<number>, result: Result<number>, promise: Promise<boolean>;
  declare const anything: any, mystery: unknown, query: { then(): void }, fail: () => never;
`;

const calls = (list: table.Call[], ...callbacks: string[]) =>
  list.flatMap(({ code }) => callbacks.map((callback) => code.replace("$", callback)));
const onAsyncSide = (list: table.Call[]) =>
  list
    .filter(({ isShared }) => isShared)
    .map((each) => ({ ...each, code: each.code.replace("it", "asyncIt") }));

const TESTING = [...TESTS, ...EQUALITIES];
const ANY_KEYS = KEYS.filter(({ name }) => !/sortedBy|minBy|maxBy/.test(name));

/** Calls that must not compile, by what the compiler's error has to quote. */
const MISTAKES: Record<string, string[]> = {
  "add .isOk() or .isSome()": [
    ...calls(TESTING, "() => option", "() => None", "() => result", "() => anything > 1 && option"),
    ...calls(onAsyncSide(TESTING), "() => option", "async () => result"),
    "it.every((n) => Result.try(() => BigInt(n)))",
  ],
  "await it, or use fromAsync": calls(TESTING, "() => promise", "() => mystery !== 1 && promise"),
  "nothing waits for this promise": calls(
    EFFECTS.filter(({ name }) => name !== "try"),
    "async () => {}",
    "() => promise",
  ),
  "use Result.tryAsync": ["Result.try(async () => anything)", "Result.try(() => promise)"],
  "use fromAsync": calls(ANY_KEYS, "async (n) => n", "() => promise"),
  "not assignable": [
    ...calls(TESTING, "() => mystery", "() => console.log()"),
    ...calls(KEYS, "async (n) => n"),
  ],
};
const RIGHT = [
  ...calls(TESTING, "() => true", "() => option.isSome()", "() => anything", "fail", "Boolean"),
  ...calls(TESTING, "() => Math.random()", "() => /a/.exec('a')", "() => ({ kind: 'ok' })"),
  ...calls(onAsyncSide(TESTING), "async () => true", "() => promise", "async () => anything"),
  ...calls(EFFECTS, "() => {}", "() => anything", "() => void promise", "() => query", "fail"),
  ...calls(EFFECTS, "() => new Map().set(1, 2)", "() => option"),
  ...calls(onAsyncSide(EFFECTS), "async () => {}"),
  ...calls(ANY_KEYS, "(n) => n", "() => mystery", "() => anything"),
  "it.filter((n): n is 1 => n === 1).map((n): 1 => n)",
  "it.map((n) => Some(n)).filter((each) => each.isSomeAnd((n) => n > 1))",
];

for (const [version, compiler] of [
  ["5.9", "typescript-5"],
  ["7", "typescript-7"],
]) {
  describe(`under TypeScript ${version}`, () => {
    const lines = [...new Set([...Object.values(MISTAKES).flat(), ...RIGHT])];
    const errors = new Map<string, string>();

    before(() => {
      // Inside the package, so that "nextiter" resolves to the build.
      const folder = join(ROOT, ".build", compiler);
      const compilerOptions = {
        strict: true,
        noEmit: true,
        target: "es2022",
        module: "nodenext",
        types: [],
        skipLibCheck: true,
        noErrorTruncation: true,
      };
      mkdirSync(folder, { recursive: true });
      writeFileSync(
        join(folder, "calls.ts"),
        `${HEAD.replaceAll("\n", " ")}\n${lines.join(";\n")}`,
      );
      writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
      const { stdout } = run(process.execPath, [`node_modules/${compiler}/bin/tsc`, "-p", folder]);
      for (const error of stdout.split(/^(?=\S)/m)) {
        const line = lines[Number(/calls\.ts\((\d+)/.exec(error)?.[1]) - 2] ?? error;
        errors.set(line, (errors.get(line) ?? "") + error);
      }
    });

    for (const [advice, mistakes] of Object.entries(MISTAKES)) {
      it(`a mistaken callback does not compile: ${advice}`, () => {
        expect(mistakes.filter((line) => !errors.get(line)?.includes(advice))).to.eql([]);
      });
    }

    it("a right callback compiles", () => {
      const mistakes = Object.values(MISTAKES).flat();
      expect([...errors].filter(([line]) => !mistakes.includes(line))).to.eql([]);
    });
  });
}

/** The exports, and the members that the package declares on them. */
function publicSymbols(): ts.Symbol[] {
  const exported = [...ENTRIES.values()]
    .flat()
    .map((each) => (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each));
  const members = exported
    .flatMap((each) => [checker.getDeclaredTypeOfSymbol(each), checker.getTypeOfSymbol(each)])
    .flatMap((type) => type.getProperties())
    .filter(({ valueDeclaration: node }) => node?.getSourceFile().fileName.includes("/dist/cjs/"));
  return [...exported, ...members];
}

describe("the table of callbacks", () => {
  const takesCallback = (symbol: ts.Symbol) =>
    checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .flatMap((signature) => signature.parameters.map((each) => checker.getTypeOfSymbol(each)))
      .map((type) => checker.getIndexTypeOfType(type, ts.IndexKind.Number) ?? type)
      .flatMap((type) => (type.isUnion() ? type.types : [type]))
      .some((type) => type.getCallSignatures().length > 0);

  it("has every public function and method that takes one", () => {
    const found = publicSymbols().filter(takesCallback);
    const rows = [TESTS, TYPED_TESTS, EQUALITIES, COMPARATORS, KEYS, EFFECTS].flat();
    const listed = new Set([...rows.map(({ name }) => name), "mergeSortedAsync", ...OTHERS]);
    expect([...new Set(found.map(({ name }) => name))].filter((name) => !listed.has(name))).to.eql(
      [],
    );
    expect(found).to.have.length.above(100);
  });
});

describe("the law table", () => {
  const givesIterator = (symbol: ts.Symbol) =>
    checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .some((signature) => signature.getReturnType().getProperty("byRef"));

  it("has a row for every public function and method that gives an iterator", () => {
    const tables = ["table", "sync-table", "async-table"].map((name) =>
      ts.sys.readFile(join(ROOT, `test/laws/${name}.ts`)),
    );
    // A row of the first table runs on both sides.
    const isListed = (name: string) =>
      new RegExp(`\\b${name}\\b`).test(tables.join()) ||
      tables[0]!.includes(`lib.${name.replace(/Async$/, "")}(`);
    const found = publicSymbols()
      .filter(givesIterator)
      .map(({ name }) => name);
    expect([...new Set(found)].filter((name) => !isListed(name))).to.eql([]);
    expect(found).to.have.length.above(100);
  });
});
