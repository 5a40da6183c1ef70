/** A place in a text. */
export interface Location {
  /** UTF-16 units from the start, from 0. */
  readonly offset: number;
  /** From 1. LF, CRLF and a lone CR each end a line. */
  readonly line: number;
  /** In code points, from 1. */
  readonly column: number;
}

/** Whether `offset` falls between the halves of a surrogate pair. */
export function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && offset < text.length && text.codePointAt(offset - 1)! > 0xffff;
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

/** Turns offsets into lines and columns. Scans each unit once, whatever order it is asked in. */
export class Locator {
  private scanned = 0;
  private readonly lineStarts = [0];
  private readonly pairEnds: number[] = [];

  constructor(private readonly text: string) {}

  locate(offset: number): Location {
    this.scanTo(offset);
    const line = countUpTo(this.lineStarts, offset);
    const lineStart = this.lineStarts[line - 1];
    const pairs = countUpTo(this.pairEnds, offset) - countUpTo(this.pairEnds, lineStart);
    return { offset, line, column: offset - lineStart - pairs + 1 };
  }

  private scanTo(offset: number): void {
    const { text } = this;
    while (this.scanned < offset) {
      const code = text.codePointAt(this.scanned++)!;
      if (code > 0xffff) this.pairEnds.push(++this.scanned);
      else if (code === 10 || (code === 13 && text[this.scanned] !== "\n")) {
        this.lineStarts.push(this.scanned);
      }
    }
  }
}
