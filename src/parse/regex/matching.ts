import { countCodePoints, splitsPair } from "../../text/strings.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { mirrorAhead, takeToken } from "../buffer/scanning.js";
import { cutOut } from "../buffer/text-medium.js";
import { STOP } from "../buffer/unit-mirror.js";
import { endOfShortRun } from "./char-set.js";
import type { Pattern } from "./pattern.js";
import { StreamPattern } from "./stream-pattern.js";

// The steps of a text cursor that take a regex, for whole and streamed text alike.

type TextBuffer = InputBuffer<string>;

/** The offset at which the match at the cursor ends, or -1. The whole match is then in the window. */
export function endOfMatch(method: string, buffer: TextBuffer, pattern: Pattern): number {
  if (pattern.firstChars !== undefined) {
    // Most tries of a lexer miss, and the first character says so.
    if (!mirrorAhead(buffer)) return -1;
    const unit = buffer.mirror.units[buffer.offset + buffer.mirror.shift];
    if (unit < STOP && !pattern.firstChars.hasUnit(unit)) return -1;
  } else if (buffer.end === 0) {
    if (buffer.isOver) return -1;
    buffer.reclaim();
  }
  if (!buffer.slides) return pattern.plain.endOfMatch(buffer.data, buffer.offset);
  pattern.streamed ??= new StreamPattern(pattern);
  return pattern.streamed.endOfMatch(method, buffer);
}

/** The longest end of the input that is looked at, to learn whether a match had begun in it. */
const LONGEST_REST = 2 ** 16;

/** Whether `pattern`, which has missed at the cursor, could have matched if the input had gone on. */
export function isCutShort(buffer: TextBuffer, pattern: Pattern): boolean {
  const { position, store } = buffer;
  const unit = buffer.offset < buffer.end ? buffer.data.charCodeAt(buffer.offset) : STOP;
  if (unit < STOP && pattern.firstChars?.hasUnit(unit) === false) return false;
  if (buffer.isClosed || store.stock(position, position + LONGEST_REST) !== "ended") return false;
  pattern.streamed ??= new StreamPattern(pattern);
  return pattern.streamed.reachesEnd(store.slice(position, buffer.pages.end));
}

/** Takes the text up to an offset in the window, or up to the end of the character that it is in. */
export function takeUpTo(buffer: TextBuffer, stop: number): string {
  const { data, offset, mirror } = buffer;
  const isClear = stop < mirror.end && mirror.units[stop + mirror.shift] < STOP;
  buffer.offset = !isClear && splitsPair(data, stop) ? stop + 1 : stop;
  return cutOut(buffer, offset, buffer.offset);
}

/** Takes the match at the cursor, if there is one. */
export function takeMatch(
  method: string,
  buffer: TextBuffer,
  pattern: Pattern,
): string | undefined {
  if (pattern.isRun) {
    const run = takeRun(buffer, pattern);
    return run !== "" || (pattern.allowsEmptyRun && !buffer.isClosed) ? run : undefined;
  }
  const stop = endOfMatch(method, buffer, pattern);
  return stop < 0 ? undefined : takeUpTo(buffer, stop);
}

/** Takes characters while each, alone, matches. */
export function takeRun(buffer: TextBuffer, pattern: Pattern): string {
  if (!mirrorAhead(buffer)) return "";
  const start = buffer.offset;
  const stop = endOfShortRun(buffer, pattern.chars.table);
  if (stop < 0) return takeLongRun(buffer, pattern);
  buffer.offset = stop;
  return cutOut(buffer, start, stop);
}

function takeLongRun(buffer: TextBuffer, pattern: Pattern): string {
  return takeToken(buffer, () => pattern.chars.skipRun(buffer));
}

/** Takes one match after another, until there is none or it is empty. */
export function takeMatches(buffer: TextBuffer, pattern: Pattern): string {
  return takeToken(buffer, () => skipMatches("nextWhile", buffer, pattern));
}

/** Moves past what `takeMatches` takes, and counts its characters. */
export function skipMatches(method: string, buffer: TextBuffer, pattern: Pattern): number {
  for (let count = 0; ;) {
    const text = takeMatch(method, buffer, pattern);
    if (!text) return count;
    count += countCodePoints(text);
  }
}
