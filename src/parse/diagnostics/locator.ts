import { countCodePoints, find, orEnd } from "../../text/strings.js";

/** A place in a text. */
export interface Location {
  /** UTF-16 units from the start, counted from 0. */
  readonly offset: number;
  /** The line number, counted from 1. LF, CRLF and a lone CR each end a line. */
  readonly line: number;
  /** The column, counted from 1, in code points unless the cursor has `columns: "utf16"`. */
  readonly column: number;
}

/** What a column counts. */
export type Columns = "codepoint" | "utf16";

export type LineAndColumn = Omit<Location, "offset">;

/** What a page needs for the lines and columns on it to be found. */
export interface Locatable {
  /** The position of its first unit. */
  readonly start: number;
  /** The line and column of that. */
  origin: LineAndColumn;
  /** Whether the next page starts with an LF, which makes one line end with a CR that ends this one. */
  beforeLF: boolean;
  /** Made when a line or column on this page is first asked for. */
  locator: Locator | undefined;
}

export type TextPage = Locatable & { readonly data: string };

const LF = 10;
const CR = 13;

/** Whether the CR at `offset` ends a line by itself. */
function isLoneCR({ data, beforeLF }: TextPage, offset: number): boolean {
  return offset + 1 < data.length ? data.charCodeAt(offset + 1) !== LF : !beforeLF;
}

/** Where the page after `page` starts. Every page is counted, so this leaves the search to `indexOf`. */
export function originAfter(page: TextPage, columns: Columns): LineAndColumn {
  const { data, origin } = page;
  let { line } = origin;
  let lineStart = 0;
  for (let at = find(data, "\n", 0); at >= 0; at = find(data, "\n", lineStart)) {
    line++;
    lineStart = at + 1;
  }
  for (let at = find(data, "\r", 0); at >= 0; at = find(data, "\r", at + 1)) {
    if (!isLoneCR(page, at)) continue;
    line++;
    lineStart = Math.max(lineStart, at + 1);
  }
  const lastLine = data.slice(lineStart);
  const width = columns === "utf16" ? lastLine.length : countCodePoints(lastLine);
  return { line, column: (lineStart === 0 ? origin.column : 1) + width };
}

/** How many of the ascending `offsets` are at most `limit`. */
function countUpTo(offsets: readonly number[], limit: number): number {
  let low = 0;
  let high = offsets.length;
  if (high > 0 && offsets[high - 1] <= limit) return high;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

const PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

/** Where the next surrogate pair starts, or else the text ends. */
function indexOfPair(text: string, from: number): number {
  PAIR.lastIndex = from;
  return PAIR.test(text) ? PAIR.lastIndex - 2 : text.length;
}

/** Turns positions on a page into lines and columns. Scans each unit once, in whatever order it is asked. */
export class Locator {
  private scanned = 0;
  private readonly lineStarts = [0];
  private readonly pairEnds: number[] = [];
  /** Where the next of each stands, or else how far the page reached when it was sought. Below `scanned`, it is stale. */
  private nextLF = -1;
  private nextCR = -1;
  private nextPair = -1;

  constructor(private readonly page: TextPage) {}

  locate(position: number, columns: Columns): Location {
    const { data, start, beforeLF } = this.page;
    const isAfterLastCR =
      position - start === data.length && data.charCodeAt(data.length - 1) === CR;
    if (!isAfterLastCR) return this.locateByScanning(position, columns);
    // That CR is not scanned, because the page may yet grow by an LF.
    const { line, column } = this.locateByScanning(position - 1, columns);
    if (beforeLF) return { offset: position, line, column: column + 1 };
    return { offset: position, line: line + 1, column: 1 };
  }

  private locateByScanning(position: number, columns: Columns): Location {
    const { start, origin } = this.page;
    const offset = position - start;
    this.scanTo(offset);
    const line = countUpTo(this.lineStarts, offset);
    const lineStart = this.lineStarts[line - 1];
    const pairs = countUpTo(this.pairEnds, offset) - countUpTo(this.pairEnds, lineStart);
    const width = offset - lineStart - (columns === "utf16" ? 0 : pairs);
    // A byte-order mark stands before the first column, and is reported as in it.
    const column = Math.max(1, width + (line === 1 ? origin.column : 1));
    return { offset: position, line: origin.line + line - 1, column };
  }

  private scanTo(offset: number): void {
    const { page } = this;
    const { data } = page;
    while (this.scanned < offset) {
      const from = this.scanned;
      if (this.nextLF < from) this.nextLF = orEnd(data, find(data, "\n", from));
      if (this.nextCR < from) this.nextCR = orEnd(data, find(data, "\r", from));
      if (this.nextPair < from) this.nextPair = indexOfPair(data, from);
      const at = Math.min(this.nextLF, this.nextCR, this.nextPair);
      if (at >= offset) return;
      const code = data.codePointAt(at)!;
      this.scanned = at + (code > 0xffff ? 2 : 1);
      if (code > 0xffff) this.pairEnds.push(at + 2);
      else if (code === LF || (code === CR && isLoneCR(page, at))) this.lineStarts.push(at + 1);
    }
  }
}

export function locateOn(page: TextPage, position: number, columns: Columns): Location {
  page.locator ??= new Locator(page);
  return page.locator.locate(position, columns);
}
