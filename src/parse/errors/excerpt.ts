import { splitsPair } from "../input/units.js";

// How an error shows the input.

/** What a terminal would act on: controls, marks that reorder text, and lone surrogates. */
const HARMFUL = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu;
const NAMED: Record<string, string | undefined> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

const hex = (n: number, digits: number): string => n.toString(16).padStart(digits, "0");

export function harmless(text: string): string {
  return text.replace(HARMFUL, (char) => NAMED[char] ?? `\\u${hex(char.charCodeAt(0), 4)}`);
}

/** How many UTF-16 units of a line are shown on each side of a fault. */
export const CONTEXT = 60;

export function quote(text: string): string {
  const shown = text.length > CONTEXT ? `${head(text, CONTEXT)}…` : text;
  return `"${harmless(shown.replace(/["\\]/g, "\\$&"))}"`;
}

export function showBytes(bytes: Uint8Array): string {
  return Array.from(bytes.subarray(0, 16), (byte) => `0x${hex(byte, 2)}`).join(" ");
}

const head = (text: string, length: number): string =>
  text.slice(0, splitsPair(text, length) ? length - 1 : length);

/** What takes two cells of a terminal: emoji, and East Asian scripts and their full-width forms. */
const WIDE =
  /\p{Emoji_Presentation}|\ufe0f|^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;

let graphemes: Intl.Segmenter | undefined;

function cells(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let total = 0;
  for (const { segment } of (graphemes ??= new Intl.Segmenter()).segment(text)) {
    total += INVISIBLE.test(segment) ? 0 : WIDE.test(segment) ? 2 : 1;
  }
  return total;
}

/** The line of `text` that `from` is on, underlined up to `to`. A tab is shown as four spaces. */
export function textExcerpt(text: string, from: number, to: number, line: number): string {
  const show = (part: string): string => harmless(part.replaceAll("\t", "    "));
  // Between a CR and its LF, the line is still the one that they end.
  const at = text[from] === "\n" && text[from - 1] === "\r" ? from - 1 : from;
  let before = /[^\r\n]*$/.exec(text.slice(Math.max(0, at - CONTEXT - 1), at))![0];
  let after = /^[^\r\n]*/.exec(text.slice(at, at + CONTEXT + 1))![0];
  if (before.length > CONTEXT) before = `…${before.slice(splitsPair(before, 1) ? 2 : 1)}`;
  if (after.length > CONTEXT) after = `${head(after, CONTEXT)}…`;

  const marked = head(after, to - from) || head(after, splitsPair(after, 1) ? 2 : 1);
  const carets = "^".repeat(to > from ? cells(show(marked)) || 1 : 1);
  const gutter = String(line);
  const indent = " ".repeat(cells(show(before)));
  return `${gutter} | ${show(before + after)}\n${" ".repeat(gutter.length)} | ${indent}${carets}`;
}

export const ROW = 16;

/** A `row` of bytes that starts at `position`, underlined from index `from` up to `to`. */
export function hexExcerpt(row: Uint8Array, position: number, from: number, to: number): string {
  const gutter = hex(position, 8);
  const marked = Math.max(1, Math.min(to, row.length) - from);
  const shown = Array.from(row, (byte) => hex(byte, 2)).join(" ");
  const carets = "   ".repeat(from) + "^".repeat(3 * marked - 1);
  return `${gutter} | ${shown}\n${" ".repeat(gutter.length)} | ${carets}`;
}
