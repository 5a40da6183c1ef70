// What `npm start` says about a table. It names each row or column that it leaves out.
import { type CharsInput, None, type ParseError } from "nextiter";
import { plural } from "../common/plural.js";
import { anyLine, filled, guessLayout, isTotal, type Layout, mayBeHeader } from "./table-layout.js";

const NO_QUOTING = "if a quote is only text in this file, add --quote none";
const REST_OF_LINE = /[^\r\n]*(\r\n?|\n)?/;

/** Counts the rows under a header, and holds only the first three and the last. */
class Tally {
  private rows = 0;
  private empty = 0;
  private readonly first: string[][] = [];
  private last: string[] = [];
  private usesLastColumn: boolean;

  constructor(
    readonly header: string[],
    /** How many lines there are down to the end of the header. */
    private readonly headerEnd: number,
  ) {
    this.usesLastColumn = header.at(-1)!.trim() !== "";
  }

  addEmpty(): void {
    this.empty++;
  }

  add(cells: string[]): void {
    this.rows++;
    // In one column, a blank line that a row follows is an empty cell.
    if (cells.length === 1) [this.rows, this.empty] = [this.rows + this.empty, 0];
    if (this.first.length < 3) this.first.push(cells);
    this.last = cells;
    this.usesLastColumn ||= cells.at(-1)!.trim() !== "";
  }

  report(guesses: string[]): string {
    const { header, first, last, empty, usesLastColumn } = this;
    const names = header.slice(0, usesLastColumn ? undefined : -1).map((name) => name.trim());
    const hasTotal = this.rows > 1 && isTotal(last);
    return [
      `valid CSV, ${plural(this.rows - Number(hasTotal), "row")} under a header`,
      `${plural(names.length, "column")}: ${JSON.stringify(names)}`,
      ...guesses,
      empty > 0 && `left out ${plural(empty, "empty row")}`,
      hasTotal && `left out a row of totals: ${JSON.stringify(last)}`,
      !usesLastColumn && "left out an empty last column",
      mayBeHeader(first) &&
        `warning: counted ${JSON.stringify(first[0])} as a row, but it may be part of the header; ` +
          `--skip ${this.headerEnd} takes the names of the columns from it`,
    ]
      .filter(Boolean)
      .join("\n");
  }
}

/** Throws at a bad row, unless `onBadRow` takes it. `usual` is the separator that the file's name suggests. */
export function describeTable(
  input: CharsInput,
  known: Partial<Layout>,
  usual: string,
  onBadRow?: (error: ParseError) => void,
): string {
  const layout = input.parseNext(() => guessLayout(input, known, usual)).orThrow();
  const { separator, skip, notes } = layout;
  const line = anyLine(layout);
  const hint = `check --separator (now ${JSON.stringify(separator)}), or --skip lines above the header`;
  let tally: Tally | undefined;
  let lines = 0;
  let isInLine = false;
  let joinedAt: number | undefined;

  // The input is sync, so no record is run twice, and this may count as it goes.
  function count() {
    const start = input.position;
    const isBlank = input.at("\n") || input.at("\r");
    isInLine = true;
    // This holds the row, so that `maxLength` limits all of it and not only each field.
    const [cells, raw] = input.withRaw(() => line(input).unwrap());
    isInLine = false;
    if (separator === "\t" && /[\r\n][^\r\n]/.test(raw))
      joinedAt ??= input.locate(start).value?.line;
    const width = tally?.header.length;
    if (lines++ < skip) return None;
    if (tally === undefined) tally = filled(cells) > 0 ? new Tally(cells, lines) : undefined;
    else if (width === 1 ? isBlank : filled(cells) === 0) tally.addEmpty();
    else if (cells.length === width) tally.add(cells);
    else
      input.fail(`${plural(cells.length, "field")}, but the header has ${width}; ${hint}`, start);
    return None;
  }

  function onSkip(error: ParseError): void {
    if (layout.quote && (error.excerpt.includes('"') || joinedAt !== undefined))
      error.message += `; ${NO_QUOTING}`;
    if (onBadRow === undefined) throw error;
    onBadRow(error);
  }

  const recover = () => isInLine && input.match(REST_OF_LINE);
  input.records(count, { recover, onSkip }).orThrow().count();
  if (joinedAt !== undefined)
    notes.push(`warning: a quoted field joins line ${joinedAt} to the next; ${NO_QUOTING}`);
  if (tally === undefined) throw new Error("there is no header, and no row");
  return tally.report(notes);
}
