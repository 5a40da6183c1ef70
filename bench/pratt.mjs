// One Pratt parser twice: on a token cursor, and on an array and an index. Both build trees, and add up their sizes.
const POWERS = { "+": 1, "-": 1, "*": 2, "/": 2 };

export function expressionTokens(count) {
  const shapes = ["1+2*3;", "(4-5)*-6/7;", "8*(9+(1-2))+3;", "4;"];
  const all = [];
  for (let i = 0; all.length < count; i++) {
    for (const char of shapes[i % 4])
      all.push(/\d/.test(char) ? { kind: "number", value: i } : { kind: char, value: 0 });
  }
  return all;
}

const sizeOf = (tree) =>
  1 + (tree.left ? sizeOf(tree.left) : 0) + (tree.right ? sizeOf(tree.right) : 0);

function operand(input) {
  if (input.eat("-")) return { kind: "negate", left: undefined, right: operand(input) };
  if (!input.eat("("))
    return { kind: input.expect("number").kind, left: undefined, right: undefined };
  const inner = expression(input, 0);
  input.expect(")");
  return inner;
}

function expression(input, least) {
  let left = operand(input);
  for (;;) {
    const kind = input.peek().value?.kind;
    if (!(POWERS[kind] > least)) return left;
    input.next();
    left = { kind, left, right: expression(input, POWERS[kind]) };
  }
}

export function statements(input) {
  let total = 0;
  while (!input.atEnd) {
    total += sizeOf(expression(input, 0));
    input.expect(";");
  }
  return total;
}

export function statementsByIndex(all) {
  let index = 0;
  const eat = (kind) => all[index]?.kind === kind && ++index > 0;

  function expect(kind) {
    if (all[index]?.kind !== kind) throw new Error(`expected ${kind} at ${index}`);
    return all[index++];
  }

  function operand() {
    if (eat("-")) return { kind: "negate", left: undefined, right: operand() };
    if (!eat("(")) return { kind: expect("number").kind, left: undefined, right: undefined };
    const inner = expression(0);
    expect(")");
    return inner;
  }

  function expression(least) {
    let left = operand();
    for (;;) {
      const kind = all[index]?.kind;
      if (!(POWERS[kind] > least)) return left;
      index++;
      left = { kind, left, right: expression(POWERS[kind]) };
    }
  }

  let total = 0;
  while (index < all.length) {
    total += sizeOf(expression(0));
    expect(";");
  }
  return total;
}
