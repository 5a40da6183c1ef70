import { checkNumber, INDEX, INTEGER } from "../../contract/checks.js";
import { CLOSED, type ParseError } from "../diagnostics/parse-error.js";
import type { InputBuffer } from "./input-buffer.js";
import { type Data, sharedLength } from "./medium.js";

// The steps that text and bytes share, in the general form that may cross any number of windows.
// A cursor's method settles the usual case inside the window, and otherwise makes one call here.

/** Whether there is a unit at the cursor. It is then in the mirror. */
export function mirrorAhead(buffer: InputBuffer<string>): boolean {
  if (buffer.offset < buffer.mirror.end) return true;
  if (!buffer.has(1)) return false;
  buffer.mirror.copy(buffer.data, buffer.offset, buffer.end);
  return true;
}

/** Whether `literal` comes next. It reads on only while what has come could be its start. */
export function comes<S extends Data>(buffer: InputBuffer<S>, literal: S): boolean {
  if (literal.length === 0) return !buffer.isOver;
  for (let shared = 0; buffer.has(shared + 1);) {
    shared = Math.min(
      sharedLength(buffer.data, buffer.offset, literal),
      buffer.end - buffer.offset,
    );
    const reached = buffer.offset + shared;
    if (shared === literal.length) return !buffer.medium.splits(buffer.data, reached);
    if (reached < buffer.end) return false;
  }
  return !buffer.meetEnd();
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
  start?: number,
): S {
  const take = (from: number): S => {
    const outer = buffer.tokenStart;
    buffer.tokenStart = from;
    try {
      advance();
      return buffer.since(from);
    } finally {
      buffer.tokenStart = outer;
    }
  };
  return allOrNothing(buffer, take, start);
}

/** What `step` gives. If it throws, the cursor goes back to where it was. */
export function allOrNothing<R>(
  buffer: InputBuffer<Data>,
  step: (start: number) => R,
  start?: number,
): R {
  const mark = buffer.mark(start);
  let hasReturned = false;
  try {
    const value = step(mark.position);
    hasReturned = true;
    return value;
  } finally {
    if (hasReturned) buffer.release(mark);
    else buffer.abandon(mark);
  }
}

/**
 * Moves to `literal`, or to the end, and says whether it found it. Each search goes on from where the last
 * one stopped. What it passes is held, unless it `commits`.
 */
export function passUntil<S extends Data>(
  buffer: InputBuffer<S>,
  literal: S,
  commits: boolean,
  beforeRefill?: () => void,
): boolean {
  const { medium } = buffer;
  const { length } = literal;
  const sought = { length, isIn: (data: S) => medium.indexOf(data, literal, 0) >= 0 };
  if (length === 0 || !buffer.has(1)) return false;
  for (;;) {
    const found = medium.indexOf(medium.slice(buffer.data, 0, buffer.end), literal, buffer.offset);
    if (found >= 0) {
      buffer.moveTo(buffer.base + found);
      return true;
    }
    const undecided = Math.max(buffer.offset, buffer.end - length + 1);
    buffer.offset = medium.splits(buffer.data, undecided) ? undecided + 1 : undecided;
    const count = buffer.end - buffer.offset + 1;
    beforeRefill?.();
    if (commits) buffer.commit();
    if (buffer.fill(count, commits ? undefined : { sought })) continue;
    medium.pass(buffer, count);
    return false;
  }
}

/** Takes all before `literal`, or all to the end. */
export function takeUntil<S extends Data>(buffer: InputBuffer<S>, literal: S): S {
  return takeToken(buffer, () => passUntil(buffer, literal, false));
}

/** Checks a length. Inside a run it has probably been read, so a number that is none is a fault of the input. */
export function checkLength(buffer: InputBuffer<Data>, method: string, count: number): void {
  if (Number.isInteger(count) && count >= 0) return;
  if (typeof count === "number" && buffer.runs.count > 0) {
    const found = String(count);
    const rule = count < 0 ? "cannot be negative" : "must be a whole number";
    const note = count === Infinity ? " (which is what remaining gives outside a within)" : "";
    throw buffer.errors.here({ problem: `a length ${rule}, found ${found}`, found, note });
  }
  checkNumber(undefined, method, "count", count, INDEX);
}

/** The error of a demand, at `start`, for `count` items where there were only `got`. */
export function tooFew<S extends Data>(
  buffer: InputBuffer<S>,
  start: number,
  count: number,
  got: number,
  noun = buffer.medium.noun,
): ParseError {
  const expected = [`${count} ${noun}${count === 1 ? "" : "s"}`];
  const found = got > 0 ? `${got} and then ${buffer.endName}` : buffer.endName;
  return buffer.errors.at(start, start, { expected, found, atEnd: buffer.bound === undefined });
}

function passExactly<S extends Data>(buffer: InputBuffer<S>, count: number): void {
  const { medium, position } = buffer;
  let left = count - medium.pass(buffer, count);
  while (left > 0) {
    if (!buffer.fill(1, { needed: left })) throw tooFew(buffer, position, count, count - left);
    left -= medium.pass(buffer, left);
  }
}

/** The position at which the input is known to end. Text is counted in other units than it is stepped in. */
export function knownEndOf(buffer: InputBuffer<Data>): number {
  return buffer.medium.itemIsUnit && !buffer.isClosed ? buffer.knownEnd : Infinity;
}

/** Refuses, with no look at the input, a `count` that is known to be more than is left, or is over `most`. */
export function checkFits(buffer: InputBuffer<Data>, count: number, most: number): void {
  const start = buffer.reclaim();
  const left = knownEndOf(buffer) - start;
  if (count > left) throw tooFew(buffer, start, count, left);
  if (count > most) throw buffer.errors.tooLong(start);
}

export function readItems<S extends Data>(buffer: InputBuffer<S>, count: number): S {
  checkLength(buffer, "read", count);
  checkFits(buffer, count, buffer.maxLength);
  return takeToken(buffer, () => passExactly(buffer, count));
}

export function skipItems<S extends Data>(buffer: InputBuffer<S>, count: number): void {
  checkLength(buffer, "skip", count);
  checkFits(buffer, count, Infinity);
  const start = buffer.position;
  if (knownEndOf(buffer) < Infinity) return buffer.moveTo(start + count);
  try {
    passExactly(buffer, count);
  } catch (error) {
    if (start >= buffer.earliest()) buffer.moveTo(start);
    throw error;
  }
}

export function seek<S extends Data>(buffer: InputBuffer<S>, position: number): void {
  checkNumber(undefined, "seekTo", "position", position, INTEGER);
  if (buffer.isOver) throw buffer.errors.here(CLOSED);
  const start = buffer.reclaim();
  const obstacle = moveOrExplain(buffer, position);
  if (obstacle === undefined) return;
  if (start >= buffer.earliest()) buffer.moveTo(start);
  const atEnd = obstacle === PAST_END && buffer.bound === undefined;
  throw buffer.errors.here({ problem: `position ${position} ${obstacle}`, atEnd });
}

const PAST_END = "is past the end";

/** Moves to `position`, or says why it cannot. It may then have moved a part of the way. */
function moveOrExplain<S extends Data>(buffer: InputBuffer<S>, position: number): string | void {
  if (position < buffer.settings.origin) return "is before the start";
  if (position < buffer.earliest())
    return "is no longer held; go back inside an attempt, or open the file with openFile";
  const knownEnd = knownEndOf(buffer);
  if (knownEnd < Infinity) return position > knownEnd ? PAST_END : buffer.moveTo(position);
  // Text is held on the way, if it may be, in case the position turns out to split a character.
  const canReturn = !buffer.medium.itemIsUnit && position - buffer.position <= buffer.maxLength;
  const mark = canReturn ? buffer.mark() : undefined;
  try {
    while (position > buffer.base + buffer.end) {
      // What is held is passed in one move, as far as the limit allows.
      const reached = Math.min(position, buffer.pages.end);
      if (buffer.slides && reached < buffer.limit && reached > buffer.base + buffer.end)
        buffer.moveTo(reached);
      else buffer.offset = buffer.end;
      if (buffer.position >= position || buffer.fill(1, { needed: position - buffer.position }))
        continue;
      if (mark) buffer.moveTo(mark.position);
      return PAST_END;
    }
    const isInWindow = position >= buffer.base && buffer.end > 0;
    const splits = isInWindow
      ? buffer.medium.splits(buffer.data, position - buffer.base)
      : buffer.pages.splits(position);
    if (!splits) return buffer.moveTo(position);
    buffer.moveTo(mark?.position ?? position - 1);
    return "is inside a surrogate pair";
  } finally {
    if (mark) buffer.release(mark);
  }
}
