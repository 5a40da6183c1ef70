// Writes docs/api.md from the first sentence of each doc comment in the built declarations.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const root = join(import.meta.dirname, "..");
const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entries = Object.entries(exports).flatMap(([path, { types }]) =>
  types ? [[`nextiter${path.slice(1)}`, join(root, types)]] : [],
);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true },
);
const checker = program.getTypeChecker();

/** The types whose members are listed, each with the type whose members it leaves out. */
const LISTED = {
  Option: undefined,
  Result: undefined,
  Iter: undefined,
  CharsIter: "Iter",
  BytesIter: "Iter",
  TokensIter: "Iter",
  PeekableIter: "Iter",
  SeekableIter: "Iter",
  StopIter: "Iter",
  UntilErrIter: "Iter",
  Memo: undefined,
  BitReader: undefined,
  ParseError: undefined,
  AsyncIter: undefined,
  AsyncCharsIter: "AsyncIter",
  AsyncBytesIter: "AsyncIter",
  AsyncPeekableIter: "AsyncIter",
  AsyncSeekableIter: "AsyncIter",
  AsyncTokensIter: "AsyncIter",
  AsyncStopIter: "AsyncIter",
  AsyncUntilErrIter: "AsyncIter",
  AsyncMemo: undefined,
  Channel: undefined,
  Pipeline: undefined,
};

function row(name, symbol) {
  const comment = symbol.declarations
    .flatMap((node) => ts.getJSDocCommentsAndTags(node))
    .filter((doc) => !doc.tags?.some(({ tagName }) => tagName.text === "deprecated"))
    .map((doc) => ts.getTextOfJSDocComment(doc.comment))
    .find(Boolean);
  const text = comment ?? ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const [sentence] = text
    .replace(/\s+/g, " ")
    .replace(/\{@link ([\w.]+) ?\}/g, "`$1`")
    .split(/\.(?: |$)/);
  return sentence && `| \`${name}\` | ${sentence.replaceAll("|", "\\|")} |`;
}

function section(title, rows) {
  const kept = rows.filter(Boolean);
  return kept.length === 0
    ? []
    : [`### ${title}\n\n| Name | What it is |\n|---|---|\n${kept.join("\n")}`];
}

const isOwn = ({ name, declarations: [node] }) =>
  /^\w+$/.test(name) &&
  !name.startsWith("_") &&
  !node.getSourceFile().fileName.includes("node_modules") &&
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
const membersOf = (type) => type.getProperties().filter(isOwn);

const all = new Map();
const adapters = [];
const pages = entries.map(([entry, file]) => {
  const symbols = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    )
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
  for (const symbol of symbols) all.set(symbol.name, symbol);
  const declared = (name) => checker.getDeclaredTypeOfSymbol(all.get(name));
  const rows = (test) => symbols.filter(test).map((symbol) => row(symbol.name, symbol));
  const isClass = ({ flags }) => flags & ts.SymbolFlags.Class;
  const isValue = ({ flags }) => flags & ts.SymbolFlags.Value;

  const isAdapter = (symbol) =>
    isClass(symbol) &&
    entry !== "nextiter/testing" &&
    !(symbol.name in LISTED) &&
    declared(symbol.name).getProperty("flatMap") !== undefined;
  adapters.push(...section(`Adapters of ${entry}`, rows(isAdapter)));

  const listed = Object.entries(LISTED).flatMap(([name, base]) => {
    const symbol = symbols.find((each) => each.name === name);
    if (symbol === undefined) return [];
    const members = membersOf(declared(name)).filter(
      (each) => !base || !declared(base).getProperty(each.name),
    );
    const statics =
      isValue(symbol) && !isClass(symbol) ? membersOf(checker.getTypeOfSymbol(symbol)) : [];
    return section(name, [
      ...members.map((member) => row(`.${member.name}`, member)),
      ...statics.map((member) => row(`${name}.${member.name}`, member)),
    ]);
  });
  return [
    `## ${entry}`,
    ...section(
      "Functions and values",
      rows((symbol) => isValue(symbol) && !isClass(symbol)),
    ),
    ...listed,
    ...section(
      "Classes",
      rows((symbol) => isClass(symbol) && !isAdapter(symbol)),
    ),
    ...section(
      "Types",
      rows((symbol) => !isValue(symbol)),
    ),
  ];
});

const head = `# API index

Every export, and the members of the types that you call, each in a line. [Essentials](essentials.md) has those that most programs need. Your editor shows the full comment, with its example and caveats, and
\`npm run docs\` builds the same as a reference. A name that starts with a dot is a method or property.`;
const tail = `## Adapter classes

The functions and methods above return these. Few programs need to name one.`;
writeFileSync(
  join(root, "docs/api.md"),
  `${[head, ...pages.flat(), tail, ...adapters].join("\n\n")}\n`,
);
