// A user's minifier shortens variables, but not properties. So the build shortens those that only src/ knows.
import { join } from "node:path";
import ts from "typescript";
import { fixedNames, isMember, isOfClass, isOfLiteral, walk } from "./fixed-names.mjs";
import { SRC } from "./layers.mjs";

/** Roughly the most common first, which compresses best. */
const LETTERS = "etrsniaoulcdhpfmgbvwykxjzqETRSNIAOULCDHPFMGBVWYKXJZQ";

const nthName = (n) =>
  (n < LETTERS.length ? "" : nthName(Math.floor(n / LETTERS.length) - 1)) +
  LETTERS[n % LETTERS.length];

function programOfSource() {
  const config = join(SRC, "../tsconfig.build.json");
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys);
  return ts.createProgram(fileNames.sort(), options);
}

/** By name: how often it is used, the classes that have it, and how it is declared. */
function survey(checker, files) {
  const names = new Map();
  const entryOf = (name) =>
    names.get(name) ?? names.set(name, { uses: 0, classes: [], isMade: false }).get(name);
  for (const file of files) {
    walk(file, (node) => {
      if (ts.isPropertyAccessExpression(node)) entryOf(node.name.text).uses++;
      else if (ts.isClassDeclaration(node)) {
        const type = checker.getTypeAtLocation(node);
        // Users extend the iterators, and a name with a `$` keeps clear of theirs.
        const owner = { isOpen: type.getProperty("$closed") !== undefined, taken: new Set() };
        for (const { name } of type.getProperties()) entryOf(name).classes.push(owner);
      } else if (isMember(node) && node.name?.text) {
        const entry = entryOf(node.name.text);
        entry.isMade ||= isOfClass(node) || isOfLiteral(node);
        entry.isLoose ||= !isOfClass(node) || node.name.text.startsWith("$");
      }
    });
  }
  return names;
}

/** The options that make esbuild use the same short names in every file. `entries` are relative to src/. */
export function shortNames(entries) {
  const program = programOfSource();
  const checker = program.getTypeChecker();
  const files = new Set(program.getRootFileNames().map((file) => program.getSourceFile(file)));
  const entryFiles = entries.map((entry) => program.getSourceFile(join(SRC, entry)));
  const fixed = fixedNames(checker, files, entryFiles);
  const names = survey(checker, files);

  // A name that only classes declare shares its short form with those of unrelated classes. A loose one,
  // which may be asked of an object that lacks it, shares with none.
  const [reserved, shared] = [new Set([...names.keys(), ...fixed]), new Set()];
  const mangleCache = {};
  const chosen = [...names].filter(([name, { isMade }]) => isMade && !fixed.has(name));
  const order = ([, a], [, b]) => !!a.isLoose - !!b.isLoose || b.uses - a.uses;
  for (const [name, { classes, isLoose }] of chosen.sort(order)) {
    const prefix = name.startsWith("$") || classes.some(({ isOpen }) => isOpen) ? "$" : "";
    const isTaken = (short) =>
      reserved.has(short) ||
      (isLoose ? shared.has(short) : classes.some(({ taken }) => taken.has(short)));
    let n = 0;
    while (isTaken(prefix + nthName(n))) n++;
    mangleCache[name] = prefix + nthName(n);
    for (const set of [isLoose ? reserved : shared, ...classes.map(({ taken }) => taken)])
      set.add(mangleCache[name]);
  }
  const pattern = Object.keys(mangleCache).join("|").replaceAll("$", "\\$");
  return { mangleProps: new RegExp(`^(${pattern})$`), mangleCache };
}
