/**
 * A fault in the text itself. After `"INVALID_ENCODING"` on one line, reading goes on; `"TOO_LONG"`
 * ends it.
 *
 * @example
 * ```ts
 * const error = lines(new Uint8Array([0x0a, 0xff])).errs().first().unwrap();
 * [error.code, error.line]; // => ["INVALID_ENCODING", 2]
 * ```
 */
export class TextError extends Error {
  override readonly name = "TextError";

  constructor(
    /** Which fault it is. */
    readonly code: "INVALID_ENCODING" | "TOO_LONG",
    /** The line it is on, counted from 1. */
    readonly line: number,
    problem: string,
  ) {
    super(`line ${line}: ${problem}`);
  }
}
