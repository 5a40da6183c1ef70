// A parser of Lua 5.3 that goes on after an error: parseLua(text), or npm start -- FILE.lua
// It leaves out the compiler's limits: 200 locals, 255 upvalues and 255 registers in a function, and 200 levels of nesting.
import { chars, type CharsOptions, type ParseError, type TokensInput } from "nextiter";
import { checkLabels } from "./lua-labels.js";
import { type Fixed, lex, numberOf, type Token } from "./lua-lexer.js";
import type {
  Clause,
  Expression,
  Field,
  FunctionNode,
  Identifier,
  Member,
  Range,
  Statement,
  StringLiteral,
  Table,
  Vararg,
} from "./lua-tree.js";

type Kind = Token["kind"];

/** How tightly each binary operator binds, from 1 up. The unary ones come just before the last. */
const PRECEDENCE = new Map<Kind | undefined, number>(
  ["or", "and", "< > <= >= ~= ==", "|", "~", "&", "<< >>", "..", "+ -", "* / // %", "^"].flatMap(
    (operators, i) => operators.split(" ").map((operator) => [operator as Fixed, i + 1] as const),
  ),
);
const UNARY = 10;

const BLOCK_ENDS = ["end", "else", "elseif", "until"] as const;
const STARTS = [
  "if",
  "while",
  "for",
  "do",
  "repeat",
  "function",
  "local",
  "return",
  "break",
  "goto",
  "::",
] as const;
const BRACKETS = ["(", "[", "{", ")", "]", "}"] as const;
const MOST_ERRORS = 100;

/** Stands for an expression that had an error. */
const MISSING: Expression = { type: "NilLiteral", range: [0, 0] };

class LuaParser {
  readonly errors: ParseError[] = [];
  /** What is known of the innermost function. */
  #scope = { takesMore: true, loops: 0, hasLabels: false };
  /** How many brackets are open. An error leaves this as it was. */
  #open = 0;

  constructor(
    private readonly t: TokensInput<Token>,
    private readonly source: string,
  ) {}

  chunk(): Statement[] {
    const { t } = this;
    const body = this.#block();
    while (!t.atEnd) {
      this.#report(t.error("this closes nothing"));
      t.next();
      for (const node of this.#block()) body.push(node);
    }
    return this.#checked(body);
  }

  // ---- Errors

  #report(error: ParseError): void {
    const { errors } = this;
    // Every block that is left open fails at the same place.
    if (errors.length < MOST_ERRORS && errors.at(-1)?.offset !== error.offset) errors.push(error);
  }

  /** What `fn` gives. After an error it skips to `closer` or to the next statement, and gives `undefined`. */
  #guarded<R>(fn: () => R, closer?: Kind): R | undefined {
    const outer = this.#open;
    const result = this.t.parseNext(fn);
    if (result.isOk()) return result.value;
    const error = result.error as ParseError;
    this.#report(error);
    // Past the most errors, or the most levels, there is no use in going on.
    if (this.errors.length === MOST_ERRORS || error.message.endsWith("(maxDepth)"))
      this.t.skipUntil();
    else this.#skipRest(this.#open - outer, closer);
    this.#open = outer;
    return undefined;
  }

  /** Skips what is left of a statement in which so many brackets are `open`. */
  #skipRest(open: number, closer: Kind | undefined): void {
    const { t } = this;
    const lineOf = (offset: number) => t.locate(offset).unwrap().line;
    for (;;) {
      t.skipUntil(...STARTS, ...BLOCK_ENDS, ...BRACKETS, "name", closer ?? "name");
      const { kind } = this;
      if (closer !== undefined && t.eat(closer)) return;
      if (
        kind === "function" &&
        t.parseNext(() => t.peek(1).value?.kind).unwrapOr(undefined) === "("
      ) {
        // Its `end` must not be taken for that of the block.
        this.#guarded(() => this.#expression());
      } else if (kind === "name") {
        if (open <= 0 && lineOf(t.nextStart) > lineOf(t.lastEnd)) return;
        t.next();
      } else {
        const bracket = (BRACKETS as readonly unknown[]).indexOf(kind);
        if (bracket < 0) return;
        open += bracket < 3 ? 1 : -1;
        t.next();
      }
    }
  }

  #checked(body: Statement[]): Statement[] {
    if (this.#scope.hasLabels)
      checkLabels(body, (message, range) => this.#report(this.t.error(message, ...range)));
    return body;
  }

  // ---- Small things

  private get kind(): Kind | undefined {
    return this.t.peek().value?.kind;
  }

  #since(start: number): Range {
    return [start, this.t.lastEnd];
  }

  #name(): Identifier {
    const start = this.t.nextStart;
    return {
      type: "Identifier",
      name: this.t.expect("name", "a name").text,
      range: this.#since(start),
    };
  }

  #names(first: Identifier): Identifier[] {
    const names = [first];
    while (this.t.eat(",")) names.push(this.#name());
    return names;
  }

  #bracketed<R>(what: string, close: Kind, fn: () => R): R {
    return this.t.nested(what, () => {
      this.t.next();
      this.#open++;
      const value = fn();
      this.t.expect(close);
      this.#open--;
      return value;
    });
  }

  // ---- Statements

  /** Statements, up to what could end a block. */
  #block(): Statement[] {
    const body: Statement[] = [];
    while (this.#guarded(() => this.#statementsInto(body)) === undefined);
    return body;
  }

  #atBlockEnd(): boolean {
    const { kind } = this;
    return (
      kind === undefined ||
      kind === "end" ||
      kind === "else" ||
      kind === "elseif" ||
      kind === "until"
    );
  }

  #statementsInto(body: Statement[]): true {
    while (!this.#atBlockEnd()) if (!this.t.eat(";")) body.push(this.#statement());
    return true;
  }

  #blockAndEnd(): Statement[] {
    const body = this.#block();
    this.t.expect("end");
    return body;
  }

  #inLoop(fn: () => Statement[]): Statement[] {
    const scope = this.#scope;
    scope.loops++;
    try {
      return fn();
    } finally {
      scope.loops--;
    }
  }

  #statement(): Statement {
    const { t } = this;
    const start = t.nextStart;
    switch (this.kind) {
      case "local":
        return this.#local(start);
      case "if":
        return t.nested("an if", () => this.#if(start));
      case "function":
        return t.nested("a function", () => this.#function(start, "global"));
      case "return":
        return this.#return(start);
      case "for":
        return t.nested("a for loop", () => this.#for(start));
      case "while":
        return t.nested("a while loop", () => {
          const condition = this.#condition("do");
          const body = this.#inLoop(() => this.#blockAndEnd());
          return { type: "WhileStatement", condition, body, range: this.#since(start) };
        });
      case "repeat":
        return t.nested("a repeat loop", () => {
          t.next();
          const body = this.#inLoop(() => this.#block());
          t.expect("until");
          return {
            type: "RepeatStatement",
            condition: this.#expression(),
            body,
            range: this.#since(start),
          };
        });
      case "do":
        return t.nested("a block", () => {
          t.next();
          return { type: "DoStatement", body: this.#blockAndEnd(), range: this.#since(start) };
        });
      case "break":
        if (this.#scope.loops === 0) this.#report(t.error("this break is in no loop"));
        t.next();
        return { type: "BreakStatement", range: this.#since(start) };
      case "goto":
      case "::": {
        const type = t.next().value?.kind === "goto" ? "GotoStatement" : "LabelStatement";
        const label = this.#name();
        if (type === "LabelStatement") t.expect("::");
        this.#scope.hasLabels = true;
        return { type, label, range: this.#since(start) };
      }
      default:
        return this.#assignmentOrCall(start);
    }
  }

  /** A keyword, an expression and `closer`. After an error there, the block that follows is still read. */
  #condition(closer: Kind): Expression {
    const header = () => {
      const condition = this.#expression();
      this.t.expect(closer);
      return condition;
    };
    this.t.next();
    return this.#guarded(header, closer) ?? MISSING;
  }

  #if(start: number): Statement {
    const { t } = this;
    const clauses: Clause[] = [];
    do {
      const from = t.nextStart;
      const type = clauses.length === 0 ? "IfClause" : "ElseifClause";
      clauses.push({
        type,
        condition: this.#condition("then"),
        body: this.#block(),
        range: this.#since(from),
      });
    } while (t.at("elseif"));
    const from = t.nextStart;
    if (t.eat("else"))
      clauses.push({ type: "ElseClause", body: this.#block(), range: this.#since(from) });
    t.expect("end");
    return { type: "IfStatement", clauses, range: this.#since(start) };
  }

  #for(start: number): Statement {
    const { t } = this;
    const header = () => {
      const variable = this.#name();
      let found;
      if (t.eat("=")) {
        const start = this.#expression();
        t.expect(",");
        const end = this.#expression();
        found = {
          type: "ForNumericStatement",
          variable,
          start,
          end,
          step: t.eat(",") ? this.#expression() : null,
        } as const;
      } else {
        const variables = this.#names(variable);
        t.expect("in");
        found = { type: "ForGenericStatement", variables, iterators: this.#expressions() } as const;
      }
      t.expect("do");
      return found;
    };
    t.next();
    const found = this.#guarded(header, "do") ?? ({ type: "DoStatement" } as const);
    return { ...found, body: this.#inLoop(() => this.#blockAndEnd()), range: this.#since(start) };
  }

  #local(start: number): Statement {
    const { t } = this;
    t.next();
    if (t.at("function")) return t.nested("a function", () => this.#function(start, "local"));
    const variables = this.#names(this.#name());
    return {
      type: "LocalStatement",
      variables,
      init: t.eat("=") ? this.#expressions() : [],
      range: this.#since(start),
    };
  }

  #return(start: number): Statement {
    const { t } = this;
    t.next();
    const values = this.#atBlockEnd() || t.at(";") ? [] : this.#expressions();
    t.eat(";");
    if (!this.#atBlockEnd()) t.fail("nothing may follow a return in its block");
    return { type: "ReturnStatement", arguments: values, range: this.#since(start) };
  }

  #assignmentOrCall(start: number): Statement {
    const { t } = this;
    if (!t.at("name") && !t.at("(")) {
      const error = t.error("no statement starts like this");
      t.next();
      throw error;
    }
    const variables: Expression[] = [];
    do {
      const from = t.nextStart;
      const target = this.#suffixed();
      // A call or a name in parentheses has the same tree, but is only a value.
      const isBare = target.range[1] === t.lastEnd;
      const isCall = target.type.endsWith("CallExpression");
      if (isBare && isCall && variables.length === 0 && !t.at("=") && !t.at(",")) {
        return { type: "CallStatement", expression: target, range: this.#since(start) };
      }
      if (isCall || !isBare) t.fail("this is neither a call nor something to assign to", from);
      variables.push(target);
    } while (t.eat(","));
    t.expect("=");
    return {
      type: "AssignmentStatement",
      variables,
      init: this.#expressions(),
      range: this.#since(start),
    };
  }

  // ---- Functions

  #function(start: number, naming: "global" | "local" | "none"): FunctionNode {
    const { t } = this;
    const outer = this.#scope;
    const scope = { takesMore: true, loops: 0, hasLabels: false };
    const parameters: (Identifier | Vararg)[] = [];
    const header = () => {
      const identifier =
        naming === "none" ? null : naming === "local" ? this.#name() : this.#functionName();
      t.expect("(");
      if (!t.at(")")) {
        do parameters.push(t.at("...") ? this.#vararg() : this.#name());
        while (parameters.at(-1)!.type === "Identifier" && t.eat(","));
      }
      t.expect(")");
      scope.takesMore = parameters.at(-1)?.type === "VarargLiteral";
      return identifier;
    };
    t.next();
    this.#scope = scope;
    try {
      const identifier = this.#guarded(header, ")") ?? null;
      const body = this.#checked(this.#blockAndEnd());
      return {
        type: "FunctionDeclaration",
        identifier,
        isLocal: naming === "local",
        parameters,
        body,
        range: this.#since(start),
      };
    } finally {
      this.#scope = outer;
    }
  }

  #functionName(): Identifier | Member {
    const start = this.t.nextStart;
    let name: Identifier | Member = this.#name();
    while (this.t.eat(".")) name = this.#member(name, ".", start);
    return this.t.eat(":") ? this.#member(name, ":", start) : name;
  }

  #member(base: Expression, indexer: "." | ":", start: number): Member {
    return {
      type: "MemberExpression",
      indexer,
      identifier: this.#name(),
      base,
      range: this.#since(start),
    };
  }

  #vararg(): Vararg {
    const start = this.t.nextStart;
    if (!this.#scope.takesMore)
      this.#report(this.t.error('this function has no "..." among its parameters'));
    this.t.next();
    return { type: "VarargLiteral", range: this.#since(start) };
  }

  // ---- Expressions

  #expressions(): Expression[] {
    const all = [this.#expression()];
    while (this.t.eat(",")) all.push(this.#expression());
    return all;
  }

  /** Reads the operators that bind tighter than `floor`. */
  #expression(floor = 0): Expression {
    const { t } = this;
    const start = t.nextStart;
    for (let left = this.#operand(start); ;) {
      const operator = this.kind;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence <= floor) return left;
      t.next();
      // These two group to the right, so there is no end to how deep they can go.
      const right =
        operator === ".." || operator === "^"
          ? this.#deeper(precedence - 1)
          : this.#expression(precedence);
      const type = precedence <= 2 ? "LogicalExpression" : "BinaryExpression";
      left = { type, operator: operator!, left, right, range: this.#since(start) };
    }
  }

  #deeper(floor: number): Expression {
    return this.t.nested("an operand", () => this.#expression(floor));
  }

  #operand(start: number): Expression {
    const { t, kind } = this;
    switch (kind) {
      case "name":
      case "(":
        return this.#suffixed();
      case "string":
        return this.#string();
      case "number": {
        const raw = t.expect("number").text;
        return { type: "NumericLiteral", value: numberOf(raw), raw, range: this.#since(start) };
      }
      case "nil":
        t.next();
        return { type: "NilLiteral", range: this.#since(start) };
      case "true":
      case "false":
        t.next();
        return { type: "BooleanLiteral", value: kind === "true", range: this.#since(start) };
      case "...":
        return this.#vararg();
      case "{":
        return this.#table();
      case "function":
        return t.nested("a function", () => this.#function(start, "none"));
      case "not":
      case "-":
      case "#":
      case "~":
        t.next();
        return {
          type: "UnaryExpression",
          operator: kind,
          argument: this.#deeper(UNARY),
          range: this.#since(start),
        };
      default:
        return t.expect("name", "an expression") as never;
    }
  }

  #string(): StringLiteral {
    const start = this.t.nextStart;
    this.t.expect("string");
    const range = this.#since(start);
    return { type: "StringLiteral", raw: this.source.slice(...range), range };
  }

  /** A name or an expression in parentheses, and any members, indexes and calls after it. */
  #suffixed(): Expression {
    const { t } = this;
    const start = t.nextStart;
    let base = t.at("(")
      ? this.#bracketed("a parenthesis", ")", () => this.#expression())
      : this.#name();
    for (;;) {
      const { kind } = this;
      if (kind === "." || kind === ":") {
        t.next();
        base = this.#member(base, kind, start);
        if (kind === ":") base = this.#call(base, start);
      } else if (kind === "[") {
        base = { type: "IndexExpression", base, index: this.#index(), range: this.#since(start) };
      } else if (kind === "(" || kind === "{" || kind === "string") base = this.#call(base, start);
      else return base;
    }
  }

  #index(): Expression {
    return this.#bracketed("an index", "]", () => this.#expression());
  }

  #call(base: Expression, start: number): Expression {
    const { t } = this;
    if (t.at("string"))
      return {
        type: "StringCallExpression",
        base,
        argument: this.#string(),
        range: this.#since(start),
      };
    if (t.at("{"))
      return {
        type: "TableCallExpression",
        base,
        arguments: this.#table(),
        range: this.#since(start),
      };
    if (!t.at("(")) t.expect("(", "arguments");
    const values = this.#bracketed("a call", ")", () => (t.at(")") ? [] : this.#expressions()));
    return { type: "CallExpression", base, arguments: values, range: this.#since(start) };
  }

  #table(): Table {
    const { t } = this;
    const start = t.nextStart;
    const fields: Field[] = [];
    this.#bracketed("a table", "}", () => {
      while (!t.at("}")) {
        fields.push(this.#field());
        if (!t.eat(",") && !t.eat(";")) return;
      }
    });
    return { type: "TableConstructorExpression", fields, range: this.#since(start) };
  }

  #field(): Field {
    const { t } = this;
    const start = t.nextStart;
    if (t.at("["))
      return {
        type: "TableKey",
        key: this.#index(),
        value: this.#assigned(),
        range: this.#since(start),
      };
    if (t.at("name") && t.peek(1).value?.kind === "=") {
      return {
        type: "TableKeyString",
        key: this.#name(),
        value: this.#assigned(),
        range: this.#since(start),
      };
    }
    return { type: "TableValue", value: this.#expression(), range: this.#since(start) };
  }

  #assigned(): Expression {
    this.t.expect("=");
    return this.#expression();
  }
}

/** The statements of a program, and its errors in their order. If there are any, the statements are incomplete. */
export function parseLua(
  source: string,
  options?: CharsOptions,
): { body: Statement[]; errors: ParseError[] } {
  // To Lua, LF CR is one line end, as CR LF is. Turning it round changes no offset.
  const text = source.includes("\n\r") ? source.replace(/\r\n|\n\r/g, "\r\n") : source;
  const input = chars(text, options);
  input.parseNext(() => input.match(/#.*/)); // a first line such as #!/usr/bin/lua
  const parser = new LuaParser(input.tokens(lex), source);
  return { body: parser.chunk(), errors: parser.errors.sort((a, b) => a.offset - b.offset) };
}
