import { charAt, splitsPair } from "../../text/strings.js";
import { detach } from "../../text/text-builder.js";
import { CONTEXT, harmless, head, quote, visible } from "./escapes.js";
import { type Columns, locateOn, type TextPage } from "./locator.js";
import { Doubt, type HeldInput, type Site } from "./site.js";

// How an error shows a place in text: its line and column, and the line with carets under it.

/** What takes two cells of a terminal: emoji, and East Asian scripts and their full-width forms. */
const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
/** Text of which each unit takes one cell: Latin, Greek and Cyrillic letters, and the ellipsis. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u048a-\u052f…]*$/;
/** The usual kana, ideographs and Hangul. These two tests spare most text the slow segmenter. */
const PLAINLY_WIDE = /[\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fff\uac00-\ud7a3]/g;

let graphemes: Intl.Segmenter | undefined;

function cells(text: string): number {
  if (NARROW.test(text)) return text.length;
  const widened = text.replace(PLAINLY_WIDE, "  ");
  if (NARROW.test(widened)) return widened.length;
  graphemes ??= new Intl.Segmenter();
  let total = 0;
  for (const { segment } of graphemes.segment(text)) {
    if (!INVISIBLE.test(segment)) total += WIDE.test(segment) ? 2 : 1;
  }
  return total;
}

const spaced = (text: string): string =>
  text.includes("\t") ? text.replaceAll("\t", "    ") : text;

/** The line of `text` that `from` is on, underlined up to `to`. A tab is shown as four spaces. */
function excerptOf(text: string, from: number, to: number, line: number): string {
  // Between a CR and its LF, the line is still the one that they end.
  const at = text[from] === "\n" && text[from - 1] === "\r" ? from - 1 : from;
  let before = text.slice(Math.max(0, at - CONTEXT - 1), at);
  before = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  if (before.length > CONTEXT) before = `…${before.slice(splitsPair(before, 1) ? 2 : 1)}`;
  let after = /^[^\r\n]*/.exec(text.slice(at, at + CONTEXT + 1))![0];
  if (after.length > CONTEXT) after = `${head(after, CONTEXT)}…`;

  const marked = head(after, Math.max(0, to - from)) || (after && charAt(after, 0));
  const left = harmless(spaced(before));
  const fault = visible(spaced(marked));
  const right = harmless(spaced(after.slice(marked.length)));
  const gutter = String(line);
  const carets = "^".repeat(to > from ? cells(fault) || 1 : 1);
  const underline = " ".repeat(cells(left)) + carets;
  return `${gutter} | ${left}${fault}${right}\n${" ".repeat(gutter.length)} | ${underline}`;
}

export interface HeldText extends HeldInput<string> {
  /** Where the text starts, after any byte-order mark. */
  readonly textStart: number;
  pageAt(position: number): TextPage;
}

/** Whether `position` is after a CR that ends what has come. An LF next would keep it on that line. */
export function isLineInDoubt(held: HeldText, position: number): boolean {
  return position === held.end && held.slice(position - 1, position) === "\r";
}

export function textDoubt(held: HeldText, from: number): Doubt {
  if (held.end <= from) return isLineInDoubt(held, from) ? Doubt.Line : Doubt.Found;
  const isShown = held.end > from + CONTEXT || /[\r\n]/.test(held.slice(from, held.end));
  return isShown ? Doubt.None : Doubt.Excerpt;
}

export function textSite(
  held: HeldText,
  from: number,
  to: number,
  columns: Columns,
): Site | undefined {
  if (from < held.start || from < held.origin) return undefined;
  const { line, column } = locateOn(held.pageAt(from), from, columns);
  // Two units more than are shown: one to tell that the line goes on, and one for a surrogate pair.
  const start = Math.max(from - CONTEXT - 2, held.start, Math.min(from, held.textStart));
  const stop = from + CONTEXT + 2;
  // A copy, so that an error that is kept does not keep its chunk.
  const text = detach(held.slice(start, stop));
  const at = from - start;
  const found = to > from ? text.slice(at, to - start) : at < text.length && charAt(text, at);
  const excerpt = excerptOf(text, at, to - start, line);
  const end = to > from ? to : from + (found || "").length;
  return { offset: from, end, line, column, found: found ? quote(found) : undefined, excerpt };
}
