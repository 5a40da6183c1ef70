import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import ts from "typescript";
import { ROOT } from "../support/run.js";
import { checker, ENTRIES } from "./entries.js";
import { manualPages } from "./examples.js";

const read = (file: string) => readFileSync(join(ROOT, file), "utf8");
const target = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const exported = [...ENTRIES.values()].flat().map(target);

const hasComment = (symbol: ts.Symbol) => symbol.getDocumentationComment(checker).length > 0;
const hasExample = (symbol: ts.Symbol) =>
  symbol.getJsDocTags(checker).some(({ name }) => name === "example");

/** The public members that the package itself declares on a class or interface. */
function membersOf(symbol: ts.Symbol): ts.Symbol[] {
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return [];
  return checker
    .getDeclaredTypeOfSymbol(symbol)
    .getProperties()
    .filter(({ valueDeclaration: node }) => {
      const hidden =
        node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
      return node && join(node.getSourceFile().fileName).startsWith(join(ROOT, "dist")) && !hidden;
    });
}

describe("the exports", () => {
  it("are exactly the pinned ones: a name that is added is a promise", () => {
    const names = [...ENTRIES].map(([entry, symbols]) => [
      entry,
      symbols.map(({ name }) => name).sort(),
    ]);
    expect(Object.fromEntries(names)).to.eql(JSON.parse(read("test/fixtures/exports.json")));
  });

  it("each have a doc comment, with an example unless they are only a type", () => {
    const lacking = exported.filter(
      (symbol) =>
        !hasComment(symbol) || (symbol.flags & ts.SymbolFlags.Value && !hasExample(symbol)),
    );
    expect(lacking.map(({ name }) => name)).to.eql([]);
  });

  it("have a doc comment on every method, and none from the private protocol", () => {
    const members = exported.flatMap(membersOf);
    const lacking = members.filter(
      (member) =>
        member.name.startsWith("$") ||
        (member.flags & ts.SymbolFlags.Method && !hasComment(member)),
    );
    expect(members).to.have.length.above(100);
    expect([...new Set(lacking.map(({ name }) => name))]).to.eql([]);
  });

  it("are all in the API index, with the methods of Iter and AsyncIter", () => {
    const methods = exported.filter(({ name }) => /^(Async)?Iter$/.test(name)).flatMap(membersOf);
    const index = read("docs/api.md");
    const missing = [...exported, ...methods]
      .map(({ name }) => name)
      .filter((name) => !name.startsWith("__@") && !new RegExp(`\`\\.?${name}\``).test(index));
    expect(missing).to.eql([]);
  });
});

describe("the reference's list of methods", () => {
  const tables = read("docs/parser-reference.md").match(/^\| To \|.*\n(\|.*\n)+/gm)!;
  const namesOf = (type: string) =>
    checker
      .getDeclaredTypeOfSymbol(exported.find(({ name }) => name === type)!)
      .getProperties()
      .filter(
        ({ valueDeclaration: node }) =>
          !(ts.getCombinedModifierFlags(node!) & ts.ModifierFlags.NonPublicAccessibilityModifier),
      )
      .map(({ name }) => name);

  for (const [cursor, base, ...columns] of [
    ["CharsIter", "Iter", "All three", "Text and bytes", "Text"],
    ["BytesIter", "Iter", "All three", "Text and bytes", "Bytes"],
    ["TokensIter", "Iter", "All three", "Tokens"],
    ["AsyncCharsIter", "AsyncIter", "Both", "Async text"],
    ["AsyncBytesIter", "AsyncIter", "Both", "Async bytes"],
  ]) {
    it(`is true of ${cursor}`, () => {
      const listed = tables.flatMap((table) => {
        const [head, ...rows] = table
          .split("\n")
          .map((row) => row.split("|").map((cell) => cell.trim()));
        const cells = rows.flatMap((row) => row.filter((_, i) => columns.includes(head[i])));
        return [...cells.join().matchAll(/`(\w+)/g)].map(([, name]) => name);
      });
      const inherited = namesOf(base);
      expect(listed.sort()).to.eql(
        namesOf(cursor)
          .filter((name) => !inherited.includes(name))
          .sort(),
      );
    });
  }
});

describe("the manual", () => {
  it("has the members of each type that a program calls in its index", () => {
    const index = read("docs/api.md");
    for (const [type, member] of Object.entries({
      StopIter: "closed",
      Channel: "trySend",
      BitReader: "align",
      Memo: "iter",
      AsyncTokensIter: "parseAll",
    }))
      expect(index.split(`### ${type}\n`)[1].split("\n#")[0], type).to.contain(`\`.${member}\``);
  });

  it("links only to files that exist", () => {
    const broken = manualPages().flatMap((page) =>
      [
        ...read(page)
          .replace(/```.*?```|`.*?`/gs, "")
          .matchAll(/\]\(([^)#]+)/g),
      ]
        .map(([, link]) => join(ROOT, page, "..", link))
        .filter((path) => !ts.sys.fileExists(path) && !ts.sys.directoryExists(path)),
    );
    expect(broken).to.eql([]);
  });

  it("links only to headings that exist", () => {
    const anchorsOf = (page: string) =>
      [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = manualPages().flatMap((page) =>
      [...read(page).matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)]
        .filter(
          ([, file, anchor]) => !anchorsOf(file ? join(page, "..", file) : page).includes(anchor),
        )
        .map(([link]) => `${page}: ${link}`),
    );
    expect(broken).to.eql([]);
  });
});
