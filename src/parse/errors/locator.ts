import type { Page } from "../input/reel.js";
import type { CursorSettings } from "../options.js";

/** A place in a text. */
export interface Location {
  /** UTF-16 units from the start, from 0. */
  readonly offset: number;
  /** From 1. LF, CRLF and a lone CR each end a line. */
  readonly line: number;
  /** From 1, in code points unless the cursor has `columns: "utf16"`. */
  readonly column: number;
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

/** Turns positions on a page into lines and columns. Scans each unit once, in whatever order it is asked. */
export class Locator {
  private scanned = 0;
  private readonly lineStarts = [0];
  private readonly pairEnds: number[] = [];

  constructor(
    private readonly page: Page<string>,
    private readonly columns: CursorSettings["columns"],
  ) {}

  /** Whether it has `position`, and all the text up to `reached`, which the line may depend on. */
  covers(position: number, reached: number): boolean {
    const { start, data } = this.page;
    return position >= start && (position < start + data.length || reached === start + data.length);
  }

  locate(position: number): Location {
    const { start, origin } = this.page;
    const offset = position - start;
    this.scanTo(offset);
    const line = countUpTo(this.lineStarts, offset);
    const lineStart = this.lineStarts[line - 1];
    const pairs = countUpTo(this.pairEnds, offset) - countUpTo(this.pairEnds, lineStart);
    const width = offset - lineStart - (this.columns === "utf16" ? 0 : pairs);
    const column = width + (line === 1 ? origin.column : 1);
    return { offset: position, line: origin.line + line - 1, column };
  }

  private scanTo(offset: number): void {
    const text = this.page.data;
    while (this.scanned < offset) {
      const code = text.codePointAt(this.scanned++)!;
      if (code > 0xffff) this.pairEnds.push(++this.scanned);
      else if (code === 10 || (code === 13 && text[this.scanned] !== "\n")) {
        this.lineStarts.push(this.scanned);
      }
    }
  }
}
