// A user's minifier shortens variables, but not properties. So the build shortens the names that no program
// can use: the private members, those that start with `$`, and the members of the classes behind a parser,
// none of which is exported. The short names start with `$` too.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { SRC } from "./layers.mjs";

/** Roughly the most common first, which compresses best. */
const LETTERS = "etrsniaoulcdhpfmgbvwykxjzqETRSNIAOULCDHPFMGBVWYKXJZQ";

const shortName = (n) =>
  (n < LETTERS.length ? "$" : shortName(Math.floor(n / LETTERS.length) - 1)) +
  LETTERS[n % LETTERS.length];

/** The name of the property that `node` declares or uses, and the expression for its object. */
function propertyOf(node) {
  if (ts.isPropertyAccessExpression(node)) return [node.name.text, node.expression];
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    return [(node.propertyName ?? node.name).text, node.parent.parent.initializer];
  }
  const isMember =
    ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
  const isField = ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
  return isMember || isField ? [node.name?.text] : [];
}

/** Whether `object` is the `this` of a class whose members are all declared in the source. */
function isOwnThis(object) {
  if (object?.kind !== ts.SyntaxKind.ThisKeyword) return false;
  const hasThis = (node) =>
    ts.isClassElement(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
  const owner = ts.findAncestor(object, hasThis).parent;
  const base = owner.heritageClauses?.[0].types[0].expression.getText() ?? "";
  return ts.isClassLike(owner) && !/Error$/.test(base);
}

/** The names of the members in the declarations of JavaScript, the web and Node. */
function platformWords() {
  const texts = ["typescript/lib", "@types/node"].flatMap((name) => {
    const folder = join(SRC, "../node_modules", name);
    return readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith(".d.ts") && !file.includes("typescript"))
      .map((file) => readFileSync(join(folder, file), "utf8"));
  });
  return new Set(texts.flatMap((text) => text.match(/\w+(?=\??[:(<])/g) ?? []));
}

/** The names to shorten, the most used first. One that anything else is also called stays as it is. */
function privateNames() {
  const [hidden, kept, uses] = [new Set(), new Set(), new Map()];
  const [ofInner, ofOthers] = [new Set(), platformWords()];
  let isInner;
  const visit = (node) => {
    const [name, object] = propertyOf(node);
    const isUse = ts.isPropertyAccessExpression(node) || ts.isBindingElement(node);
    if (name !== undefined) {
      uses.set(name, (uses.get(name) ?? 0) + 1);
      const isPrivate =
        ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
      if (isPrivate || name.startsWith("$")) hidden.add(name);
      else if (!isOwnThis(object)) kept.add(name);
      if (!isUse && !isInner) ofOthers.add(name);
      else if (ts.isClassElement(node) || ts.isParameter(node)) ofInner.add(name);
    } else if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
      // A string may be a key, or code that nextiter/fuse generates.
      for (const word of node.text.match(/^[\w$]+$|(?<=\.)[\w$]+/g) ?? []) {
        kept.add(word);
        ofOthers.add(word);
      }
    }
    ts.forEachChild(node, visit);
  };
  for (const file of readdirSync(SRC, { recursive: true }).sort()) {
    if (!file.endsWith(".ts")) continue;
    isInner = /^(parse.(buffer|regex|runs)|text.codecs)/.test(file);
    visit(
      ts.createSourceFile(
        file,
        readFileSync(join(SRC, file), "utf8"),
        ts.ScriptTarget.Latest,
        true,
      ),
    );
  }
  const names = new Set([
    ...[...hidden].filter((name) => !kept.has(name)),
    ...[...ofInner].filter((name) => !ofOthers.has(name)),
  ]);
  return [...names].sort((a, b) => uses.get(b) - uses.get(a));
}

/** The options that make esbuild use the same short names in every file. */
export function shortNames() {
  const names = privateNames();
  return {
    mangleProps: new RegExp(`^(${names.join("|").replaceAll("$", "\\$")})$`),
    mangleCache: Object.fromEntries(names.map((name, n) => [name, shortName(n)])),
  };
}
