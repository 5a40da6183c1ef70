import { checkTest } from "../../contract/callbacks.js";
import { type End, END } from "../../contract/signals.js";
import { charAt } from "../../text/strings.js";
import { holds, type Verdict } from "../../values/answers.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Page } from "../buffer/pages.js";
import { comes, mirrorAhead, takeToken } from "../buffer/scanning.js";
import { STOP } from "../buffer/unit-mirror.js";
import { locateOn, type Location } from "../diagnostics/locator.js";
import { isLineInDoubt } from "../diagnostics/text-site.js";
import { patternOf } from "../regex/cache.js";
import { skipMatches, takeMatches, takeRun } from "../regex/matching.js";

// The general forms of a text cursor's steps, for what its short paths do not settle.

type TextBuffer = InputBuffer<string>;

/** A test of characters: a predicate, or a RegExp. */
export type CharTest = CharPredicate | RegExp;
export type CharPredicate = (char: string) => Verdict;

export const TEST = "predicate must be a function or a RegExp";

/** The character at the cursor. It is then in the mirror, for the short path of the next step. */
export function charAtCursor(buffer: TextBuffer): string | End {
  const { mirror } = buffer;
  if (!mirrorAhead(buffer)) return END;
  const unit = mirror.units[buffer.offset + mirror.shift];
  return unit < STOP ? String.fromCharCode(unit) : charAt(buffer.data, buffer.offset);
}

/** The location of a position that has been reached. If it may be forgotten, pass its `page`. */
export function locate(buffer: TextBuffer, position: number, page?: Page<string>): Location {
  const { pages } = buffer;
  if (isLineInDoubt(pages, position)) buffer.reaches(position + 1);
  return locateOn(page ?? pages.pageAt(position), position, buffer.settings.columns);
}

export function comesNext(buffer: TextBuffer, literal: string): boolean {
  const { mirror } = buffer;
  const { length } = literal;
  if (length === 0) return comes(buffer, literal);
  if (!mirrorAhead(buffer)) return !buffer.meetEnd();
  // The mirror ends with a stop, so this leaves it only for the general form.
  for (let i = 0, index = buffer.offset + mirror.shift; i < length; i++) {
    const unit = mirror.units[index + i];
    if (unit >= STOP) return comes(buffer, literal);
    if (unit !== literal.charCodeAt(i)) return false;
  }
  return true;
}

export function eatLiteral(buffer: TextBuffer, literal: string): boolean {
  if (!comesNext(buffer, literal)) return false;
  buffer.offset += literal.length;
  return true;
}

export function takeWhile(buffer: TextBuffer, regex: RegExp): string {
  const pattern = patternOf("nextWhile", regex, TEST);
  return pattern.takesSeveral ? takeMatches(buffer, pattern) : takeRun(buffer, pattern);
}

export function skipWhile(buffer: TextBuffer, test: CharTest): number {
  if (typeof test === "function")
    return skipPassing("skipWhile", buffer, checkTest(undefined, "skipWhile", test));
  const pattern = patternOf("skipWhile", test, TEST);
  if (pattern.takesSeveral) return skipMatches("skipWhile", buffer, pattern);
  return pattern.chars.skipRun(buffer);
}

/** The token that has begun at `start`, and goes on while characters pass. */
export function takePassing(buffer: TextBuffer, predicate: CharPredicate, start: number): string {
  const taken = buffer.position - start;
  return takeToken(
    buffer,
    () => skipPassing("nextWhile", buffer, predicate),
    buffer.reclaim() - taken,
  );
}

// The offset stays in its field, because the predicate may look at the cursor.
function skipPassing(method: string, buffer: TextBuffer, predicate: CharPredicate): number {
  for (let count = 0; ; count++) {
    const char = charAtCursor(buffer);
    if (char === END || !holds(method, predicate(char))) return count;
    buffer.offset += char.length;
  }
}
