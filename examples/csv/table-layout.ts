// Guesses how a table was saved, from its first lines: the separator, and what stands above the header.
import { chars, type CharsInput, None, type Option, Some } from "nextiter";
import { FENCED } from "../common/explain.js";
import { fields } from "./csv.js";

export interface Layout {
  separator: string;
  /** Whether a field that starts with a quote goes on to the next one. */
  quote: boolean;
  /** How many lines stand above the header. */
  skip: number;
  /** What was guessed, for the user to check. */
  notes: string[];
}

const text = { type: "string" } as const;
/** For `parseArgs`. */
export const TABLE_OPTIONS = { encoding: text, separator: text, skip: text, quote: text };

/** What those options say. */
export function layoutOf({
  separator,
  skip,
  quote,
}: Partial<Record<keyof typeof TABLE_OPTIONS, string>>): Partial<Layout> {
  if (!/^\d+$/.test(skip ?? "0")) throw new Error("--skip takes a number of lines");
  if (quote !== undefined && quote !== "none") throw new Error("--quote takes only none");
  return {
    separator: separator?.replace(/^(\\t|tab)$/i, "\t"),
    skip: skip === undefined ? undefined : Number(skip),
    quote: quote === undefined ? undefined : false,
  };
}

/** The most characters in a row. The fields of one that long still fit in a small heap. */
export const MAX_ROW = 2 ** 22;

type Rows = string[][];

const CANDIDATES = [",", ";", "\t", "|"];
const SAMPLE = /[^]{0,65536}/;
const SAMPLE_ROWS = 200;
const MOST_TITLE_ROWS = 10;

export const filled = (cells: string[]): number =>
  cells.filter((cell) => cell.trim() !== "").length;
export const isNumber = (cell: string): boolean => /^[-+]?[\d.,]*\d$/.test(cell.trim());
const spelt = (separator: string): string => JSON.stringify(separator);

const TOTAL = /^(grand total|totals?|totale|totaal|sum|summe|gesamt):?$/i;
export const isTotal = (cells: string[]): boolean =>
  TOTAL.test(cells[0].trim()) && cells.some(isNumber);

/** Whether the first of three rows has words where the others have numbers, as a row of units or a second row of names has. */
export function mayBeHeader([top, ...below]: Rows): boolean {
  return (
    below.length > 1 &&
    !/\d/.test(top.join("")) &&
    top.some((cell, i) => cell.trim() !== "" && below.every((cells) => isNumber(cells[i] ?? "")))
  );
}

/** The record function for every line, blank ones too. */
export function anyLine({
  separator,
  quote,
}: Pick<Layout, "separator" | "quote">): (input: CharsInput) => Option<string[]> {
  const line = fields(separator, { quote });
  return (input) => {
    const cells = line(input);
    input.eat("\r");
    input.eat("\n");
    return Some(cells);
  };
}

/** The number of fields that most rows have, and the share of rows that have it. */
function usualWidth(rows: Rows): { width: number; share: number } {
  const widths = rows.filter(filled).map((cells) => cells.length);
  const count = (width: number) => widths.filter((each) => each === width).length;
  const [width = 1] = [...new Set(widths)].sort((a, b) => count(b) - count(a) || b - a);
  return { width, share: count(width) / widths.length };
}

function guessSeparator(rowsBy: (separator: string) => Rows, usual: string): string {
  const ranked = CANDIDATES.flatMap((separator) => {
    const rows = rowsBy(separator);
    const { width, share } = usualWidth(rows);
    if (width > 1) return [{ separator, score: share }];
    // A header that it splits is a weak sign, but better than calling a ragged table one column.
    return (rows.find(filled)?.length ?? 0) > 1 ? [{ separator, score: 0 }] : [];
  }).sort((a, b) => b.score - a.score);
  const best = ranked
    .filter(({ score }) => score === ranked[0].score)
    .map((each) => each.separator);
  if (best.length < 2) return best[0] ?? usual;
  if (usual !== "," && best.includes(usual)) return usual;
  throw new Error(
    `${best.map(spelt).join(" or ")} could be the separator; name it with --separator`,
  );
}

/** How many rows stand above the header: empty ones, and a title that is much narrower than the table. */
function guessSkip(rows: Rows): number {
  const { width } = usualWidth(rows);
  const first = Math.max(0, rows.findIndex(filled));
  const isTitle = (cells: string[], i: number): boolean => {
    if (filled(cells) === 0 || cells.length < width) return true;
    if (cells[0] === "" || filled(cells) === width) return false;
    return filled(cells) === 1 || rows.slice(i, MOST_TITLE_ROWS).some((below) => !filled(below));
  };
  const header = rows.findIndex((cells, i) => !isTitle(cells, i));
  // With a number in it, that is a row of data, and what is above it is the header after all.
  const isHeader = header >= 0 && header <= MOST_TITLE_ROWS && !rows[header].some(isNumber);
  return isHeader ? header : first;
}

/** Looks ahead in `input`, and consumes only a line such as `sep=;`. What is `known` is not guessed. */
export function guessLayout(input: CharsInput, known: Partial<Layout>, usual = ","): Layout {
  if (input.at(/\s*```/)) throw new Error(FENCED);
  const declared = input.captures(/"?sep=([^"\r\n])"?[,;\t|]*(?:\r\n?|\n)/i).value?.[1];
  let sample = "";
  input.attempt((ahead) => {
    sample = ahead.expect(SAMPLE);
    if (!ahead.atEnd) sample = sample.slice(0, sample.search(/[\r\n][^\r\n]*$/));
    return None;
  });
  if (/^[^\r\n]*\0/.test(sample))
    throw new Error(
      "the first line has a NUL, which usually means UTF-16; name the encoding, as in --encoding utf-16le",
    );
  const { quote = true } = known;
  const rowsBy = (separator: string): Rows =>
    chars(sample).records(anyLine({ separator, quote })).untilErr().take(SAMPLE_ROWS).collect();

  const named = known.separator ?? declared;
  const separator = named ?? guessSeparator((each) => rowsBy(each).slice(known.skip), usual);
  const rows = rowsBy(separator);
  const skip = known.skip ?? guessSkip(rows);

  const notes = [];
  if (known.separator === undefined && separator !== ",")
    notes.push(`the separator is ${spelt(separator)}`);
  const title = known.skip === undefined ? rows.slice(0, skip).find(filled) : undefined;
  if (title) notes.push(`skipped a title, ${spelt(title.join(" ").trim())}; --skip 0 keeps it`);
  return { separator, quote, skip, notes };
}
