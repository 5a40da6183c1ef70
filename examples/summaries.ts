// What `npm start` says about a table, a JSON text and JSON Lines. Each throws if its input is not valid.
import { type CharsIter, from, jsonItems, None, type Source } from "nextiter";
import { document, line } from "./json.js";
import { anyLine, filled, guessLayout, type Layout } from "./table-layout.js";

export const plural = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** Counts the kinds of value. Without recursion, because an element may be nested very deep. */
class Census {
  readonly kinds = new Map<string, number>();
  depth = 0;

  /** Counts `values`, which have `depth` containers around them, and gives how many there were. */
  add(values: Source<unknown>, depth: number): number {
    return from(values)
      .tap((value) => this.visit(value, depth))
      .count();
  }

  report(title: string): string {
    const counts = [...this.kinds].map(([kind, count]) => plural(count, kind));
    return `${title}, depth ${this.depth}\n${counts.join(", ")}`;
  }

  private visit(root: unknown, around: number): void {
    const pending: [value: unknown, depth: number][] = [[root, around]];
    while (pending.length > 0) {
      const [value, depth] = pending.pop()!;
      const kind = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
      this.kinds.set(kind, (this.kinds.get(kind) ?? 0) + 1);
      if (typeof value !== "object" || value === null) continue;
      this.depth = Math.max(this.depth, depth + 1);
      for (const inner of Object.values(value).reverse()) pending.push([inner, depth + 1]);
    }
  }
}

/** The first character that is not white space. It consumes nothing but a byte-order mark. */
export function firstSign(input: CharsIter): string | undefined {
  let sign: string | undefined;
  const look = (ahead: CharsIter) => {
    ahead.skipWhile(/\s/);
    sign = ahead.peek().value;
    return None;
  };
  input.parse(() => input.attempt(look)).orThrow();
  return sign;
}

/** An array is read an element at a time. Any other text is held whole. */
export function describeJson(input: CharsIter, name: string): string {
  const census = new Census();
  if (firstSign(input) === "[") {
    census.add([[]], 0);
    census.add(jsonItems(input.rest(), { name }).orThrow(), 1);
  } else {
    census.add([input.parse(document).orThrow()], 0);
  }
  return census.report("valid JSON");
}

export function describeJsonLines(input: CharsIter): string {
  const census = new Census();
  const count = census.add(input.records(line).orThrow(), 0);
  return census.report(`valid JSON Lines, ${plural(count, "record")}`);
}

export function describeTable(input: CharsIter, known: Partial<Layout>, usual: string): string {
  const { separator, skip, notes } = input.parse(() => guessLayout(input, known, usual)).orThrow();
  const anyRow = anyLine(separator);
  const hint = `check --separator (now ${JSON.stringify(separator)}), or --skip lines above the header`;
  let header: string[] | undefined;
  let [lines, rows, empty] = [0, 0, 0];

  // The input is sync, so no record is run twice, and this may count as it goes.
  function tally(input: CharsIter) {
    const start = input.position;
    const isBlank = input.at(/[\r\n]/);
    const cells = anyRow(input).unwrap();
    if (lines++ < skip) return None;
    if (header === undefined) header = filled(cells) > 0 ? cells : undefined;
    else if (header.length === 1 ? isBlank : filled(cells) === 0) empty++;
    else if (cells.length !== header.length) {
      input.fail(
        `${plural(cells.length, "field")}, but the header has ${header.length}; ${hint}`,
        start,
      );
    } else if (header.length > 1) rows++;
    // In one column, a blank line is an empty cell if a row follows it.
    else [rows, empty] = [rows + empty + 1, 0];
    return None;
  }

  input.records(tally).orThrow().count();
  if (header === undefined) throw new Error("there is no header, and no row");
  return [
    `valid CSV, ${plural(rows, "row")} under a header`,
    `${plural(header.length, "column")}: ${JSON.stringify(header)}`,
    ...notes,
    ...(empty > 0 ? [`left out ${plural(empty, "empty row")}`] : []),
  ].join("\n");
}
