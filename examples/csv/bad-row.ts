// Finds the end of a row whose quotes are wrong. If that is taken too early, the lines inside one of its fields look like rows.
import { type CharsInput, type CharsIter, None, type Option, type Place, Some } from "nextiter";
import type { Layout } from "./table-layout.js";

/** A bad row may be of any length, so it is passed in pieces, and the look ahead is limited too. */
const AHEAD = /[^]{0,65536}/;
const UNQUOTED = /[^"]{1,65536}/;

export interface BadRow {
  end: Place;
  /** Whether it could not as well end on another line. */
  isSure: boolean;
}

interface EdgeQuote {
  index: number;
  closes: boolean;
  couldDoEither: boolean;
}

class BadRowScan {
  state: "fieldStart" | "plain" | "quoted" | "ended" = "fieldStart";
  isSure = true;
  private fields = 1;
  private readonly plain: RegExp;

  constructor(
    private readonly layout: Layout,
    private readonly width: number,
  ) {
    const separator = layout.separator.codePointAt(0)!.toString(16);
    this.plain = new RegExp(`[^\\r\\n\\u{${separator}}]{1,65536}`, "u");
  }

  /** The record function for its pieces. */
  piece(input: CharsInput): Option<undefined> {
    if (this.state === "quoted") this.quoted(input);
    else if (input.eat(/\r\n?|\n/)) this.state = "ended";
    else if (input.eat(this.layout.separator)) {
      this.state = "fieldStart";
      this.fields++;
    } else if (this.state === "fieldStart" && this.layout.quote && input.eat('"'))
      this.state = "quoted";
    else if (input.eat(this.plain)) this.state = "plain";
    return Some(undefined);
  }

  private quoted(input: CharsInput): void {
    if (input.eat(UNQUOTED) || input.eat('""')) return;
    input.expect('"');
    let ahead = "";
    input.attempt(() => ((ahead = input.expect(AHEAD)), None));
    if (this.isEdge(ahead[0]) || !this.staysOpen(ahead)) this.state = "plain";
  }

  /** After a quote that neither is doubled nor ends its field: whether that is only text, as in "5" disk". */
  private staysOpen(ahead: string): boolean {
    const [line] = /[^\r\n]*/.exec(ahead)!;
    const isFull = this.fields + line.split(this.layout.separator).length - 1 === this.width;
    const next = this.nextEdgeQuote(ahead);
    if (next?.couldDoEither) this.isSure = false;
    if (next && next.index < line.length) return next.closes;
    // On a later line, a quote that opens a field belongs to another row, if this one is full without it.
    const staysOpen = next !== undefined && (next.closes || !isFull);
    this.isSure &&= isFull && !staysOpen;
    return staysOpen;
  }

  /** The first quote that opens or closes a field. Where it could do either, the quotes after it tell, since they take turns. */
  private nextEdgeQuote(text: string): EdgeQuote | undefined {
    let first: number | undefined;
    let isOddTurn = false;
    for (const { 0: quotes, index } of text.matchAll(/"+/g)) {
      const mayOpen = index > 0 && this.isEdge(text[index - 1]);
      const mayClose = this.isEdge(text[index + quotes.length]);
      if (quotes.length % 2 === 0 || !(mayOpen || mayClose || isOddTurn)) continue;
      first ??= index;
      if (mayOpen !== mayClose)
        return { index: first, closes: mayClose !== isOddTurn, couldDoEither: first < index };
      isOddTurn = !isOddTurn;
    }
    return first === undefined
      ? undefined
      : { index: first, closes: isOddTurn, couldDoEither: true };
  }

  private isEdge(char: string | undefined): boolean {
    return char === undefined || `\r\n${this.layout.separator}`.includes(char);
  }
}

/** `input` stands at the start of the row, and is closed. */
export function passBadRow(input: CharsIter, layout: Layout, width: number): BadRow {
  const scan = new BadRowScan(layout, width);
  let end!: Place;
  for (const piece of input.locatedRecords((ahead) => scan.piece(ahead))) {
    piece.result.orThrow();
    end = piece.end;
    if (scan.state === "ended") break;
  }
  return { end, isSure: scan.isSure && scan.state !== "quoted" };
}
