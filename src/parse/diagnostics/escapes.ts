import { splitsPair } from "../../text/strings.js";

// How a message spells text that comes from the input.

/** What a terminal would act on: controls, marks that reorder text, and lone surrogates. */
const HARMFUL = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu;
/** What looks like a space or like nothing, except for the joiners and selectors inside an emoji. */
const UNSEEN = /(?! |(?<=[\p{ExtPict}\p{EMod}\ufe0f])(?:\u200d|\ufe0f))[\p{Zs}\p{Cf}\p{DI}]/gu;
/** Most text has nothing to escape, and this is far quicker to test than those. */
const PLAIN = /^[ -~]*$/;
const NAMED: Record<string, string | undefined> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** How many UTF-16 units of a line are shown on each side of a fault. */
export const CONTEXT = 60;

export const hex = (n: number, digits: number): string => n.toString(16).padStart(digits, "0");

function escapeChar(char: string): string {
  const code = hex(char.codePointAt(0)!, 4);
  return NAMED[char] ?? (char.length > 1 ? `\\u{${code}}` : `\\u${code}`);
}

export function harmless(text: string): string {
  return PLAIN.test(text) ? text : text.replace(HARMFUL, escapeChar);
}

/** `harmless`, for the fault itself, where a reader must also be able to tell what each character is. */
export function visible(text: string): string {
  return PLAIN.test(text) ? text : harmless(text).replace(UNSEEN, escapeChar);
}

/** At most `length` units from the start of `text`, and no half of a character. */
export function head(text: string, length: number): string {
  return text.slice(0, splitsPair(text, length) ? length - 1 : length);
}

export function quote(text: string): string {
  const shown = text.length > CONTEXT ? `${head(text, CONTEXT)}…` : text;
  return `"${visible(shown.replace(/["\\]/g, "\\$&"))}"`;
}
