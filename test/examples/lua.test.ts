import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import luaparse from "luaparse";
import { checkChunking } from "nextiter/testing";
import { lex } from "../../examples/lua/lua-lexer.js";
import { parseLua } from "../../examples/lua/lua.js";
import { runs } from "../support/length.js";
import { runExample, tempFolder } from "../support/run.js";
import { broken, programs, textOf } from "./lua-programs.js";

/** luaparse's statements without what only repeats a node's type, or `undefined` if it refuses the text. */
function judged(text: string) {
  function trimmed(this: any, key: string, value: unknown) {
    const repeats =
      key === "raw"
        ? !/^(String|Numeric)/.test(this.type)
        : key === "value" && /^(String|Nil|Vararg)Literal/.test(this.type);
    return repeats ? undefined : value;
  }
  try {
    return JSON.parse(
      JSON.stringify(
        luaparse.parse(text, { luaVersion: "5.3", ranges: true, comments: false }).body,
        trimmed,
      ),
    );
  } catch {
    return undefined;
  }
}

function expectSame(text: string) {
  const { body, errors } = parseLua(text);
  expect(errors.length === 0 ? body : undefined, errors[0]?.message).to.eql(judged(text));
}

const messages = (text: string) => parseLua(text).errors.map(({ message }) => message);
const numRuns = runs(500);

describe("the Lua example", () => {
  const path = tempFolder();

  it("gives the trees and ranges of luaparse", () =>
    fc.assert(fc.property(textOf(programs), expectSame), { numRuns }));

  it("on programs most of which are valid", () => {
    expect(fc.sample(textOf(programs), 100).filter(judged)).to.have.length.above(70);
  });

  it("refuses the broken copies that luaparse does", () =>
    fc.assert(fc.property(textOf(broken), expectSame), { numRuns: 2 * numRuns }));

  it("reads a hex fraction with no whole part, which Lua allows and luaparse does not", () => {
    expect(parseLua("return 0x.8p1").body).to.have.nested.property("[0].arguments[0].value", 1);
  });

  it("has a lexer that gives the same however the text is cut", async () => {
    await checkChunking(lex, "a.b...1e+5 --[=[]]]=]'\\z \\65'--c\r\n[[é]]<<=0x.8p1");
  });

  for (const [name, text, ...expected] of [
    [
      "bad lines in a row",
      "x = = 1\ny = 2 +\nlocal = 3",
      '1:5: expected an expression, found "="',
      '3:1: expected an expression, found "local"',
      '3:7: expected a name, found "="',
    ],
    [
      "a bad header and a bad body",
      "if a = 1 then\n  b = )\nend\nc()",
      '1:6: expected "then", found "="',
      '2:7: expected an expression, found ")"',
    ],
    [
      "bad parameters",
      "function f(a, 1)\n  return ...\nend x",
      '1:15: expected a name, found "1"',
      '3:6: expected "," or "=", found the end of the input',
    ],
    [
      "one fault in a table of many lines",
      "t = {\n  a = ,\n  b = function() end,\n  c = 1\n}\nu = $",
      '2:7: expected an expression, found ","',
      '6:5: expected a token of Lua, found "$"',
    ],
    [
      "faults of the lexer",
      'a = "open\nb = "\\q"\nc = 1e',
      "1:5: this string is never closed",
      '2:7: expected an escape such as \\n or \\x41, found "q"',
      "3:5: this is no number",
    ],
    ["a stray end", "end\nbreak", "1:1: this closes nothing", "2:1: this break is in no loop"],
    [
      "jumps",
      "goto a\nlocal x\n::a:: ::a::\ngoto b",
      "1:1: this jumps into the scope of a local",
      "3:7: this block has that label already",
      "4:6: no such label can be seen from here",
    ],
  ]) {
    it(`reports each error once, for ${name}`, () => expect(messages(text)).to.eql(expected));
  }

  for (const opening of [
    "do ",
    "x = (",
    "x = {",
    "x = -",
    "x = a .. ",
    "f(",
    "x = function() ",
    "if a then ",
  ]) {
    it(`does not overflow the stack on ${JSON.stringify(opening)} without end`, () => {
      const [first, again] =
        opening.startsWith("x = ") && !opening.includes("function")
          ? ["x = ", opening.slice(4)]
          : ["", opening];
      expect(messages(first + `${again} `.repeat(1e5))[0]).to.contain(
        "nested deeper than 256 levels",
      );
    });
  }

  it("is what npm start checks a file with, and names what a missing end should have closed", () => {
    writeFileSync(path("a.lua"), "#!/usr/bin/lua\nx = = 1\nfunction f()\n  if x then\n  end\n");
    const { status, stderr } = runExample("parse-file", path("a.lua"));
    expect([status, stderr.replaceAll(path("a.lua"), "F").split("\n")]).to.eql([
      1,
      [
        ...['F:2:5: expected an expression, found "="', "2 | x = = 1", "  |     ^", ""],
        ...[
          'F:6:1: expected "end", found the end of the input',
          "6 | ",
          "  | ^",
          "in a function that starts at 3:1",
          "",
        ],
        ...["F: 2 syntax errors", ""],
      ],
    ]);
    writeFileSync(path("b.lua"), Buffer.from('print("caf\xe9")', "latin1"));
    expect(runExample("parse-file", path("b.lua"))).to.include({ status: 0 });
  });
});

describe("the calculator", () => {
  it("does not overflow the stack", () => {
    const { stdout } = runExample("calculator", "(".repeat(15_000), `${"-".repeat(15_000)}1`);
    expect(stdout.match(/nested deeper than 256 levels/g)).to.have.length(2);
  });
});

describe("a Lua error at a name such as maxDepth", () => {
  it("does not hide the errors after it", () => {
    expect(parseLua("f(a maxDepth)\nlocal 1").errors).to.have.length(2);
  });
});

describe("the Lua example follows Lua 5.3", () => {
  for (const [text, value] of Object.entries({
    "0xFFFFFFFFFFFFFFFF": -1,
    "0x10000000000000002": 2,
    "0xFFFFFFFFFFFFFFFF.0": 2 ** 64,
  })) {
    it(`in reading ${text} as ${value}`, () => {
      expect(parseLua(`return ${text}`).body).to.have.nested.property(
        "[0].arguments[0].value",
        value,
      );
    });
  }

  it("in taking LF CR for one line end", () => {
    expect(
      ["\n\r", "\n\r\n\r", "\r\n\r\n", "\n\r\n"].map((ends) => parseLua(`${ends}$`).errors[0].line),
    ).to.eql([2, 3, 3, 3]);
    expectSame("return [[a\n\rb]]");
  });

  it("but not in the limits of its compiler, and says so", () => {
    expect(messages("local a ".repeat(201))).to.eql([]);
    expect(readFileSync(require.resolve("../../examples/lua/lua.ts"), "utf8")).to.match(
      /leaves out .*200 locals/,
    );
  });
});
