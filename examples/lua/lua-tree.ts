// The tree of a Lua program, in the shape that luaparse has made usual.

/** The offsets at which a node starts and ends. */
export type Range = [start: number, end: number];

type Node<Type extends string, Fields = unknown> = { type: Type; range: Range } & Fields;

export type Identifier = Node<"Identifier", { name: string }>;
export type StringLiteral = Node<"StringLiteral", { raw: string }>;
export type Vararg = Node<"VarargLiteral">;
export type Table = Node<"TableConstructorExpression", { fields: Field[] }>;
export type Member = Node<
  "MemberExpression",
  { indexer: "." | ":"; identifier: Identifier; base: Expression }
>;

export type Field =
  | Node<"TableKey", { key: Expression; value: Expression }>
  | Node<"TableKeyString", { key: Identifier; value: Expression }>
  | Node<"TableValue", { value: Expression }>;

export type FunctionNode = Node<
  "FunctionDeclaration",
  {
    identifier: Identifier | Member | null;
    isLocal: boolean;
    parameters: (Identifier | Vararg)[];
    body: Statement[];
  }
>;

export type Expression =
  | Identifier
  | StringLiteral
  | Vararg
  | Table
  | Member
  | FunctionNode
  | Node<"NilLiteral">
  | Node<"BooleanLiteral", { value: boolean }>
  | Node<"NumericLiteral", { value: number; raw: string }>
  | Node<"UnaryExpression", { operator: string; argument: Expression }>
  | Node<
      "BinaryExpression" | "LogicalExpression",
      { operator: string; left: Expression; right: Expression }
    >
  | Node<"IndexExpression", { base: Expression; index: Expression }>
  | Node<"CallExpression", { base: Expression; arguments: Expression[] }>
  | Node<"TableCallExpression", { base: Expression; arguments: Table }>
  | Node<"StringCallExpression", { base: Expression; argument: StringLiteral }>;

export type Clause =
  | Node<"IfClause" | "ElseifClause", { condition: Expression; body: Statement[] }>
  | Node<"ElseClause", { body: Statement[] }>;

export type Goto = Node<"GotoStatement", { label: Identifier }>;

export type Statement =
  | FunctionNode
  | Goto
  | Node<"LabelStatement", { label: Identifier }>
  | Node<"BreakStatement">
  | Node<"ReturnStatement", { arguments: Expression[] }>
  | Node<"IfStatement", { clauses: Clause[] }>
  | Node<"DoStatement", { body: Statement[] }>
  | Node<"WhileStatement" | "RepeatStatement", { condition: Expression; body: Statement[] }>
  | Node<
      "ForNumericStatement",
      {
        variable: Identifier;
        start: Expression;
        end: Expression;
        step: Expression | null;
        body: Statement[];
      }
    >
  | Node<
      "ForGenericStatement",
      { variables: Identifier[]; iterators: Expression[]; body: Statement[] }
    >
  | Node<"LocalStatement", { variables: Identifier[]; init: Expression[] }>
  | Node<"AssignmentStatement", { variables: Expression[]; init: Expression[] }>
  | Node<"CallStatement", { expression: Expression }>;
