import fc from "fast-check";

// Random Lua programs, as lists of tokens. Most are valid: a goto or a "..." may be out of place.

type Tokens = fc.Arbitrary<string[]>;

const oneOf = (words: string): Tokens => fc.constantFrom(...words.split(" ").map((word) => [word]));
const seq = (...parts: (Tokens | string)[]): Tokens =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part.split(" ")) : part)))
    .map((all) => all.flat());
const many = (part: Tokens, maxLength = 2): Tokens =>
  fc.array(part, { maxLength }).map((all) => all.flat());
const maybe = (...parts: (Tokens | string)[]): Tokens => many(seq(...parts), 1);
const list = (part: Tokens): Tokens => seq(part, many(seq(",", part)));

const name = oneOf("a b _x1 ending");
const string = fc.constantFrom<string[]>(
  ['"a b"'],
  ["'\"'"],
  ['"\\n\\65\\x41\\u{e9}\\z  \\\n"'],
  ["[[a\n]]"],
  ["[==[]]]==]"],
  ['"é😀"'],
);
const number = oneOf("0 12 3. .5 1e3 2.5E-2 0xfF 0x0.8 0xA.8p1");
const binary = oneOf("or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^");

export const programs = fc.letrec<Record<string, string[]>>((tie) => {
  const [expression, block, prefix, table, body] = "expression block prefix table body"
    .split(" ")
    .map((key) => tie(key));
  const nested = (...all: Tokens[]) => fc.oneof({ maxDepth: 4, depthIdentifier: "lua" }, ...all);
  const args = fc.oneof(seq("(", maybe(list(expression)), ")"), table, string);
  const call = seq(prefix, maybe(":", name), args);
  const target = nested(name, seq(prefix, ".", name), seq(prefix, "[", expression, "]"));
  const loop = seq(block, maybe("break"));
  const field = fc.oneof(
    expression,
    seq(name, "=", expression),
    seq("[", expression, "] =", expression),
  );
  const statement = nested(
    seq("local", list(name)),
    seq("local", list(name), "=", list(expression)),
    seq(";", list(target), "=", list(expression)),
    seq(";", call),
    seq("do", block, maybe("return", maybe(list(expression)), maybe(";")), "end"),
    seq(
      "if",
      expression,
      "then",
      block,
      many(seq("elseif", expression, "then", block)),
      maybe("else", block),
      "end",
    ),
    seq("while", expression, "do", loop, "end"),
    seq("repeat", loop, "until", expression),
    seq("for", name, "=", expression, ",", expression, maybe(",", expression), "do", loop, "end"),
    seq("for", list(name), "in", list(expression), "do", loop, "end"),
    seq("function", name, many(seq(".", name)), maybe(":", name), body),
    seq("local function", name, body),
    seq("do goto next", block, ":: next ::", maybe("a ( )"), "end"),
  );
  return {
    program: seq(statement, block),
    block: many(statement),
    prefix: nested(name, name, target, call, seq("(", expression, ")")),
    table: seq("{", many(seq(field, oneOf(", ;"))), maybe(field), "}"),
    body: seq(
      "(",
      fc.oneof(seq(many(seq(name, ",")), "..."), maybe(list(name))),
      ")",
      block,
      "end",
    ),
    expression: nested(
      fc.oneof(name, number, string, oneOf("nil true false nil true false ...")),
      prefix,
      table,
      seq("function", body),
      seq(oneOf("not - # ~"), expression),
      seq(expression, binary, expression),
      seq(expression, binary, expression, binary, expression),
    ),
  };
}).program;

const gaps = fc.array(fc.constantFrom(" ", " ", "\n", "\r\n", " -- note\n", " --[=[ ]] ]=] "), {
  minLength: 1,
});

export const textOf = (tokens: Tokens) =>
  fc
    .tuple(tokens, gaps)
    .map(([all, between]) => all.map((token, i) => token + between[i % between.length]).join(""));

/** The same with one token left out, put in or replaced. */
export const broken: Tokens = fc
  .tuple(
    programs,
    fc.noBias(fc.nat(1e4)),
    fc.nat(1),
    many(oneOf("end ( ) = , . : :: a 1 break return local \" '\\q' 1e 0x [[ $ } then"), 1),
  )
  .map(([tokens, at, count, added]) => {
    const changed = [...tokens];
    changed.splice(at % tokens.length, count, ...added);
    return changed;
  });
