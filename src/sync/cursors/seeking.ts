import { checkFunction } from "../../contract/checks.js";
import { Err, type Option, type Result } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import { kindOf } from "../../values/tag.js";

const REASONS = {
  BEFORE_START: "is before the start",
  FORGOTTEN: "has left the history",
  PAST_END: "is past the end",
  CLOSED: "is out of reach: the cursor is closed",
};

/**
 * Why a seek of a `seekable` cursor has failed. The cursor stays where it was, except that `"PAST_END"` leaves it at the end.
 *
 * @example
 * ```ts
 * of("a").seekable().seekTo(5).unwrapErr().code; // => "PAST_END"
 * ```
 */
export class SeekError extends Error {
  override readonly name = "SeekError";

  constructor(
    /** What stood in the way. */
    readonly code: keyof typeof REASONS,
    /** The position that was asked for. */
    readonly target: number,
  ) {
    super(`position ${target} ${REASONS[code]}`);
  }
}

export function seekFailure(code: SeekError["code"], target: number): Err<SeekError> {
  return Err(new SeekError(code, target));
}

/** What an attempt can return. */
export type Outcome = Option<unknown> | Result<unknown, unknown>;

/** Runs `fn(cursor)`, and calls `moveBack` unless it gives `Some` or `Ok`. */
export function attempt<C, R extends Outcome>(
  cursor: C,
  fn: (cursor: C) => R,
  moveBack: () => void,
): R {
  checkFunction(undefined, "attempt", "fn", fn);
  let succeeded = false;
  try {
    const outcome = fn(cursor);
    const kind = kindOf(outcome);
    succeeded = kind === "some" || kind === "ok";
    if (succeeded || kind === "none" || kind === "err") return outcome;
    throw invalid(TypeError, "attempt", "fn's result", "an Option or a Result", outcome);
  } finally {
    if (!succeeded) moveBack();
  }
}
