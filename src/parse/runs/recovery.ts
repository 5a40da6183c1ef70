import { type Owner, refuse } from "../../contract/checks.js";
import { invalid } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { type Data, sharedLength } from "../buffer/medium.js";
import { consume, passUntil } from "../buffer/scanning.js";

/** Checks the `recover` of `method`, which is no function, and gives its units. */
export function literalToRecoverAt(
  owner: Owner,
  method: string,
  { medium }: InputBuffer<Data>,
  recover: unknown,
): Data {
  try {
    const literal = medium.literal(method, recover);
    if (literal.length > 0) return medium.join([literal]);
  } catch {
    // The refusal below names the option.
  }
  const wanted = "a function or a literal that is not empty";
  return refuse(owner, invalid(TypeError, method, "recover", wanted, recover));
}

/** Whether what has been consumed since `start` ends with `literal`. */
function hasJustConsumed(buffer: InputBuffer<Data>, literal: Data, start: number): boolean {
  const { position } = buffer;
  const from = position - literal.length;
  return from >= start && sharedLength(buffer.slice(from, position), 0, literal) === literal.length;
}

/** Moves past the next `literal` from `start` on, or to the end, unless the record has just consumed one. */
export function skipPast(
  buffer: InputBuffer<Data>,
  literal: Data,
  start: number,
  beforeForgetting?: () => void,
): void {
  if (hasJustConsumed(buffer, literal, start)) return;
  beforeForgetting?.();
  if (buffer.position < start) buffer.moveTo(start);
  // Inside another run, it is that one which decides what may be let go.
  if (passUntil(buffer, literal, buffer.runs.count === 1, beforeForgetting))
    consume(buffer, literal);
}
