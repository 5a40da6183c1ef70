// Finds the property names that the build must leave as they are, because code outside src/ knows them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { SRC } from "./layers.mjs";

/** The folders in which an object of the platform's may pass for one of our interfaces, or the reverse. */
const MEETS_PLATFORM = /\/src\/(node|contract|testing|values|\w+\/bridges)\//;

export function walk(node, visit) {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

/** Whether `node` declares a property. */
export const isMember = (node) =>
  ts.isClassElement(node) ||
  ts.isTypeElement(node) ||
  ts.isObjectLiteralElement(node) ||
  (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent));

export const isOfClass = (member) => ts.isClassLike(member.parent) || ts.isParameter(member);
export const isOfLiteral = (member) => ts.isObjectLiteralExpression(member.parent);

const partsOf = (type) => (type.isUnion() ? type.types : [type]);

const isHidden = (member) =>
  member.name?.text?.startsWith("$") ||
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
  ts.getJSDocTags(member).some(({ tagName }) => tagName.text === "internal");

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

/** `files` are those of src/, and `entries` those of them that users import. */
export function fixedNames(checker, files, entries) {
  const fixed = new Set();
  const reached = new Set();
  const platform = platformWords();
  const isOurs = (node) => files.has(node.getSourceFile());

  /** Fixes the members of a declaration, and of all that its signatures name. */
  function reach(symbol, entersClasses) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target.declarations?.filter(isOurs) ?? []) {
      if (reached.has(declaration) || (!entersClasses && ts.isClassLike(declaration))) continue;
      reached.add(declaration);
      reachFrom(declaration, entersClasses);
    }
  }

  function reachFrom(root, entersClasses) {
    walk(root, (node) => {
      if (ts.isBlock(node) || (node.body && checker.isImplementationOfOverload(node))) return false;
      if (isMember(node) && !ts.isParameter(node) && isHidden(node)) return false;
      if (isMember(node) && !isHidden(node)) fixed.add(node.name?.text);
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol) reach(symbol, entersClasses);
    });
  }

  const membersOf = (name, type) =>
    partsOf(type).flatMap((each) => checker.getApparentType(each).getProperty(name) ?? []);

  /** Fixes `name` if, on `type`, it is anybody else's. */
  function fixIfForeign(name, type, isRead) {
    const members = membersOf(name, type);
    const isForeign = members.some(({ declarations }) => !declarations?.every(isOurs));
    if (isForeign || (isRead && members.length === 0)) fixed.add(name);
  }

  /** Whether a member is one of a class or an interface of ours, and not a key of a table. */
  function isDeclared(member) {
    if (!ts.isIdentifier(member.name)) return false;
    if (!isOfLiteral(member)) return true;
    const type = checker.getContextualType(member.parent);
    return (type ? membersOf(member.name.text, type) : [])
      .flatMap(({ declarations = [] }) => declarations)
      .some((each) => isOurs(each) && !isOfLiteral(each));
  }

  function inspect(node) {
    const name = node.name?.text;
    if (ts.isPropertyAccessExpression(node)) {
      fixIfForeign(name, checker.getTypeAtLocation(node.expression), true);
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const type = checker.getTypeAtLocation(node.parent);
      const key = node.propertyName ?? node.name;
      if (ts.isIdentifier(key) && !node.dotDotDotToken) fixIfForeign(key.text, type, true);
    } else if (isMember(node) && name !== undefined && !isDeclared(node)) {
      fixed.add(name);
    } else if (isMember(node) && platform.has(name)) {
      if (!isOfClass(node) && MEETS_PLATFORM.test(node.getSourceFile().fileName)) fixed.add(name);
      const owner = ts.findAncestor(node, ts.isClassLike);
      for (const base of owner?.heritageClauses?.flatMap(({ types }) => types) ?? [])
        fixIfForeign(name, checker.getTypeAtLocation(base), false);
    } else if (ts.isAsExpression(node) || ts.isTypePredicateNode(node)) {
      // A cast is how the shape of somebody else's object is stated.
      const cast = checker.getTypeAtLocation(node.expression ?? node.parameterName);
      const isKnown = partsOf(cast).every((each) => each.getSymbol()?.declarations?.every(isOurs));
      if (node.type && !isKnown) reachFrom(node.type, false);
    } else if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
      if (!isValue(node)) for (const word of keysIn(node.text)) fixed.add(word);
    }
  }

  for (const entry of entries) {
    for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(entry)))
      reach(symbol, true);
  }
  for (const file of files) walk(file, inspect);
  return fixed;
}

/** A string may be a key, or code that nextiter/fuse generates. */
const keysIn = (text) => text.match(/^[\w$]+$|(?<=\.)[\w$]+/g) ?? [];

/** Whether a string is only a type, or a state that is compared, assigned or returned, and so no key. */
function isValue({ parent }) {
  if (ts.isConditionalExpression(parent)) return isValue(parent);
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind !== ts.SyntaxKind.InKeyword;
  return [ts.isLiteralTypeNode, ts.isReturnStatement, ts.isPropertyDeclaration].some((is) =>
    is(parent),
  );
}
