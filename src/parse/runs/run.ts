import { Err, Ok, type Result } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { STALLED } from "../buffer/stall.js";
import { ParseError } from "../diagnostics/parse-error.js";

/**
 * Gives a parser its turn. A `ParseError` or a failure of the input is an `Err`, and {@link STALLED} and any other
 * throw pass through. A parser may catch what the input throws, so it is the buffer's count of
 * interruptions that tells whether the input was the cause.
 */
export function run<R, E>(
  buffer: InputBuffer<Data>,
  parser: { turn(): R },
): Result<R, ParseError | E> {
  const { interruptions } = buffer;
  buffer.runs++;
  try {
    const value = parser.turn();
    buffer.rethrowSince(interruptions);
    return Ok(value);
  } catch (error) {
    return failureOf(buffer, interruptions, error);
  } finally {
    buffer.runs--;
  }
}

function failureOf<E>(
  buffer: InputBuffer<Data>,
  interruptions: number,
  error: unknown,
): Err<ParseError | E> {
  if (buffer.interruptions !== interruptions) {
    if (buffer.interruption === STALLED) throw STALLED;
    return Err(buffer.interruption as E);
  }
  if (!(error instanceof ParseError)) throw error;
  if (buffer.runs === 1) buffer.errors.detach(error);
  return Err(error);
}
