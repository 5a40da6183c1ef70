import { join } from "node:path";
import { expect } from "chai";
import ts from "typescript";
import { checker, ENTRIES, OPTIONS } from "../docs/entries.js";
import * as table from "../laws/callbacks.js";
import { ROOT } from "../support/run.js";

const { COMPARATORS, EFFECTS, EQUALITIES, KEYS, OTHERS, TESTS, TYPED_TESTS } = table;

const HEAD = `
  import { bytes, chars, fromPush, type Iter, None, Ok, type Option, resource, Result, Some } from "nextiter";
  import type { AsyncIter } from "nextiter/async";
  import { pipeline } from "nextiter/fuse";
  import { matching } from "nextiter/testing";
  declare const it: Iter<number>, asyncIt: AsyncIter<number>;
  declare const option: Option<number>, result: Result<number>, promise: Promise<boolean>;
  declare const anything: any, maybe: Promise<void> | undefined, fail: () => never;
`;

const calls = (list: table.Call[], ...callbacks: string[]) =>
  list.flatMap(({ code }) => callbacks.map((callback) => code.replace("$", callback)));
const onAsyncSide = (list: table.Call[]) =>
  list
    .filter(({ isShared }) => isShared)
    .map((each) => ({ ...each, code: each.code.replace("it", "asyncIt") }));

const TESTING = [...TESTS, ...EQUALITIES];
const STRUCK = [
  ...calls(TESTING, "() => option", "() => None", "() => result", "() => promise"),
  ...calls(onAsyncSide(TESTING), "() => option", "async () => result"),
  ...calls(EFFECTS, "async () => {}", "() => promise"),
  "it.every((n) => Result.try(() => BigInt(n)))",
];
const RIGHT = [
  ...calls(
    TESTING,
    "() => true",
    "() => option.isSome()",
    "() => anything",
    "() => maybe",
    "fail",
    "Boolean",
  ),
  ...calls(TESTING, "() => Math.random() > 0.5 && option", "() => ({})"),
  ...calls(onAsyncSide(TESTING), "async () => true", "() => promise", "async () => anything"),
  ...calls(EFFECTS, "() => {}", "() => anything", "() => maybe", "fail"),
  ...calls(onAsyncSide(EFFECTS), "async () => {}"),
  "it.filter((n): n is 1 => n === 1).map((n): 1 => n)",
  "<R>(test: (n: number) => R) => it.some(test)",
  "it.map((n) => Some(n)).filter((each) => each.isSomeAnd((n) => n > 1))",
];

describe("what an editor strikes through", () => {
  const lines = [...STRUCK, ...RIGHT];
  let errors: string[];
  let advice: Map<string, string>;

  before(() => {
    const file = join(ROOT, "struck.ts").replaceAll("\\", "/");
    const text = `${HEAD.replaceAll("\n", " ")}\n${lines.join(";\n")}`;
    const read = (name: string) => (name === file ? text : ts.sys.readFile(name));
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => OPTIONS,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => [file],
      getScriptVersion: () => "1",
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(read(name) ?? ""),
    });
    const lineOf = ({ file, start }: ts.Diagnostic) =>
      lines[file!.getLineAndCharacterOfPosition(start!).line - 1];
    errors = service
      .getSemanticDiagnostics(file)
      .map((each) => `${lineOf(each)}: ${ts.flattenDiagnosticMessageText(each.messageText, " ")}`);
    const struck = service.getSuggestionDiagnostics(file).filter((each) => each.reportsDeprecated);
    advice = new Map(
      struck.map((each) => {
        const [{ file, start, length }] = each.relatedInformation!;
        return [lineOf(each), file!.text.slice(start, start! + length!)];
      }),
    );
  });

  it("still compiles", () => void expect(errors).to.eql([]));

  it("is each test that cannot be false, and each promise that nothing waits for", () => {
    expect(STRUCK.filter((line) => !advice.has(line))).to.eql([]);
  });

  it("is no call that may be right", () => {
    expect(RIGHT.filter((line) => advice.has(line))).to.eql([]);
  });

  it("comes with what to write", () => {
    expect([...advice.values()].filter((text) => !/([Aa]dd|[Uu]se|Write) `/.test(text))).to.eql([]);
  });
});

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
    const exported = [...ENTRIES.values()]
      .flat()
      .map((each) => (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each));
    const members = exported
      .flatMap((each) => [checker.getDeclaredTypeOfSymbol(each), checker.getTypeOfSymbol(each)])
      .flatMap((type) => type.getProperties())
      .filter(({ valueDeclaration: node }) =>
        node?.getSourceFile().fileName.includes("/dist/cjs/"),
      );
    const found = [...exported, ...members].filter(takesCallback);
    const rows = [TESTS, TYPED_TESTS, EQUALITIES, COMPARATORS, KEYS, EFFECTS].flat();
    const listed = new Set([...rows.map(({ name }) => name), "mergeSortedAsync", ...OTHERS]);
    expect([...new Set(found.map(({ name }) => name))].filter((name) => !listed.has(name))).to.eql(
      [],
    );
    expect(found).to.have.length.above(100);
  });
});
