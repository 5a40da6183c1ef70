import { Err, Ok, type Result } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { ParseError } from "../diagnostics/parse-error.js";

/**
 * Runs a parser once. A `ParseError` or a failure of the input is an `Err`, and a stall and any other throw pass
 * through. After an `Err`, `buffer.runs.interruption` says whether it was the input that failed.
 */
export function run<R, E>(
  buffer: InputBuffer<Data>,
  parser: { parseOnce(): R },
): Result<R, ParseError | E> {
  const { runs } = buffer;
  runs.enter();
  try {
    const value = parser.parseOnce();
    if (runs.interruption === undefined) return Ok(value);
  } catch (error) {
    if (runs.interruption === undefined) return refusal(buffer, error);
  } finally {
    runs.leave();
  }
  return runs.outcome() as Err<E>;
}

function refusal(buffer: InputBuffer<Data>, error: unknown): Err<ParseError> {
  if (!(error instanceof ParseError)) throw error;
  if (buffer.runs.count === 1) buffer.errors.detach(error);
  return Err(error);
}

/** Whether `error` has ended the latest run only because the program has closed the cursor's source. */
export function wasStopped(buffer: InputBuffer<Data>, error: unknown): boolean {
  const isClosed = error instanceof ParseError && error.code === "CLOSED";
  return isClosed && buffer.isPartial && buffer.runs.interruption === "failure";
}
