// The `Name: value` lines that HTTP and multipart share.
import type { BytesInput } from "nextiter";

/** A line with one character for each byte. To `input.line`, "latin1" is windows-1252, which is not that. */
function byteLine(input: BytesInput): string {
  const line = Buffer.from(input.nextUntil("\n")).toString("latin1");
  input.expect("\n", "a line end");
  return line.replace(/\r$/, "");
}

/**
 * Reads fields up to an empty line or `end`, which stays. As in `fetch`, a value has a character for each byte,
 * `get` joins repeats, and `getSetCookie` keeps them apart.
 */
export function fields(input: BytesInput, end = "\r\n"): Headers {
  const all = new Headers();
  while (!input.at("\r\n") && !input.at(end)) {
    const start = input.position;
    let line = byteLine(input);
    // A line that starts with white space goes on with the one before it.
    while (input.skipWhile((byte) => byte === 0x20 || byte === 0x09) > 0)
      line += ` ${byteLine(input)}`;
    const [, name, value] =
      /^([!#-'*+.^-`|~\w-]+):([^\0\r]*)$/.exec(line) ??
      input.fail("expected a field, such as Name: value", start);
    all.append(name, value);
  }
  return all;
}
