import { checkNumber, INDEX, INTEGER } from "../../contract/checks.js";
import { type SeekError, seekFailure } from "../../sync/index.js";
import { Ok, type Result } from "../../values/index.js";
import { type ParseError, THE_END } from "../diagnostics/parse-error.js";
import type { InputBuffer } from "./input-buffer.js";
import { type Data, sharedLength } from "./medium.js";

// The steps that text and bytes share, in the general form that may cross any number of windows.
// A cursor's method settles the usual case inside the window, and otherwise makes one call here.

/** Whether `literal` comes next. It reads on only while what has come could be its start. */
export function comes<S extends Data>(buffer: InputBuffer<S>, literal: S): boolean {
  if (literal.length === 0) return buffer.state !== "closed";
  for (let shared = 0; buffer.has(shared + 1);) {
    shared = sharedLength(buffer.data, buffer.offset, literal);
    const reached = buffer.offset + shared;
    if (shared === literal.length) return !buffer.medium.splits(buffer.data, reached);
    if (reached < buffer.end) break;
  }
  return false;
}

/** Moves past `literal` if it comes next, and says whether it did. */
export function consume<S extends Data>(buffer: InputBuffer<S>, literal: S): boolean {
  if (!comes(buffer, literal)) return false;
  buffer.offset += literal.length;
  return true;
}

/** The input from `start` to where `advance` moves. If that throws, the cursor goes back to `start`. */
export function takeToken<S extends Data>(
  buffer: InputBuffer<S>,
  advance: () => void,
  start = buffer.skipParts(),
): S {
  const outer = buffer.pinAt(start);
  try {
    advance();
    return buffer.since(start);
  } catch (error) {
    buffer.moveTo(start);
    throw error;
  } finally {
    buffer.unpin(outer);
  }
}

/** Takes all before `literal`, or all to the end. Each search goes on from where the last one stopped. */
export function takeUntil<S extends Data>(buffer: InputBuffer<S>, literal: S): S {
  const { medium } = buffer;
  const { length } = literal;
  const sought = { length, isIn: (data: S) => medium.indexOf(data, literal, 0) >= 0 };
  return takeToken(buffer, () => {
    if (length === 0 || !buffer.has(1)) return;
    for (;;) {
      const found = medium.indexOf(buffer.data, literal, buffer.offset);
      if (found >= 0) return buffer.moveTo(buffer.base + found);
      const undecided = Math.max(buffer.offset, buffer.end - length + 1);
      buffer.offset = medium.splits(buffer.data, undecided) ? undecided + 1 : undecided;
      const count = buffer.end - buffer.offset + 1;
      buffer.anticipate(count, sought);
      if (!buffer.fill(count)) return void medium.pass(buffer, count);
    }
  });
}

/** The error of a demand, at `start`, for `count` items where there were only `got`. */
export function tooFew<S extends Data>(
  buffer: InputBuffer<S>,
  start: number,
  count: number,
  got: number,
): ParseError {
  const expected = [`${count} ${buffer.medium.noun}${count === 1 ? "" : "s"}`];
  const found = got > 0 ? `${got} and then ${THE_END}` : THE_END;
  return buffer.errorAt(start, start, { expected, found });
}

function passExactly<S extends Data>(buffer: InputBuffer<S>, count: number): void {
  const { medium, position } = buffer;
  let left = count - medium.pass(buffer, count);
  while (left > 0) {
    buffer.anticipate(left);
    if (!buffer.fill(1)) throw tooFew(buffer, position, count, count - left);
    left -= medium.pass(buffer, left);
  }
}

export function readItems<S extends Data>(buffer: InputBuffer<S>, count: number): S {
  checkNumber(undefined, "read", "count", count, INDEX);
  if (count > buffer.maxLength) throw buffer.tooLong(buffer.skipParts());
  return takeToken(buffer, () => passExactly(buffer, count));
}

export function skipItems<S extends Data>(buffer: InputBuffer<S>, count: number): void {
  checkNumber(undefined, "skip", "count", count, INDEX);
  const start = buffer.skipParts();
  try {
    passExactly(buffer, count);
  } catch (error) {
    if (start >= buffer.earliest()) buffer.moveTo(start);
    throw error;
  }
}

export function seek<S extends Data>(
  buffer: InputBuffer<S>,
  position: number,
): Result<number, SeekError> {
  checkNumber(undefined, "seekTo", "position", position, INTEGER);
  if (buffer.state === "closed") return seekFailure("CLOSED", position);
  if (position < 0) return seekFailure("BEFORE_START", position);
  const start = buffer.skipParts();
  if (position < buffer.earliest()) return seekFailure("FORGOTTEN", position);
  // Text is held on the way, if it may be, in case the position turns out to split a character.
  const canReturn = buffer.medium.noun === "character" && position - start <= buffer.maxLength;
  const outer = buffer.pinAt(canReturn ? start : Infinity);
  try {
    while (position > buffer.base + buffer.end) {
      buffer.offset = buffer.end;
      buffer.anticipate(position - buffer.position);
      if (!buffer.fill(1)) return seekFailure("PAST_END", position);
    }
    const isInWindow = position >= buffer.base;
    const splits = isInWindow
      ? buffer.medium.splits(buffer.data, position - buffer.base)
      : buffer.pages.splits(position);
    if (!splits) buffer.moveTo(position);
    else buffer.moveTo(canReturn ? start : position - 1);
    return splits ? seekFailure("SPLIT_CHARACTER", position) : Ok(position);
  } finally {
    buffer.unpin(outer);
  }
}
