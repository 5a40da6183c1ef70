// Lua's rules for goto, which can be checked only once a whole function has been parsed.
import type { Goto, Range, Statement } from "./lua-tree.js";

type Complain = (message: string, range: Range) => void;

const isLocal = (node: Statement): boolean =>
  node.type === "LocalStatement" || (node.type === "FunctionDeclaration" && node.isLocal);

/** The jumps in `node` that lead out of it. */
function jumpsOutOf(node: Statement, complain: Complain): Goto[] {
  if (node.type === "GotoStatement") return [node];
  if (node.type === "IfStatement")
    return node.clauses.flatMap(({ body }) => jumpsOutOfBlock(body, false, complain));
  const hasBlock = "body" in node && node.type !== "FunctionDeclaration";
  return hasBlock ? jumpsOutOfBlock(node.body, node.type === "RepeatStatement", complain) : [];
}

/** After the block of a `repeat` comes its condition, which still sees the block's locals. */
function jumpsOutOfBlock(block: Statement[], hasCondition: boolean, complain: Complain): Goto[] {
  const labels = new Map<string, number>();
  /** For each statement, how many before it declare locals. */
  const localsBefore: number[] = [];
  let locals = 0;
  let scopeEnd = hasCondition ? block.length : 0;
  block.forEach((node, i) => {
    localsBefore.push(locals);
    locals += Number(isLocal(node));
    if (node.type !== "LabelStatement") scopeEnd = Math.max(scopeEnd, i);
    else if (labels.has(node.label.name)) complain("this block has that label already", node.range);
    else labels.set(node.label.name, i);
  });
  return block.flatMap((node, from) =>
    jumpsOutOf(node, complain).filter((jump) => {
      const to = labels.get(jump.label.name);
      if (to !== undefined && to < scopeEnd && localsBefore[to] > localsBefore[from]) {
        complain("this jumps into the scope of a local", jump.range);
      }
      return to === undefined;
    }),
  );
}

export function checkLabels(functionBody: Statement[], complain: Complain): void {
  for (const { label } of jumpsOutOfBlock(functionBody, false, complain))
    complain("no such label can be seen from here", label.range);
}
