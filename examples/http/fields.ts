// The `Name: value` lines that HTTP and multipart share.
import type { BytesIter } from "nextiter";

/** Reads fields up to an empty line, which stays. Names are in lower case, and repeats are joined. */
export function fields(input: BytesIter, encoding: string): Map<string, string> {
  const all = new Map<string, string>();
  while (!input.at("\r\n")) {
    const start = input.position;
    const [, spelt, value] =
      /^([!#-'*+.^-`|~\w-]+):[ \t]*(.*)$/s.exec(input.line(encoding)) ??
      input.fail("expected a field, such as Name: value", start);
    const name = spelt.toLowerCase();
    all.set(name, all.has(name) ? `${all.get(name)}, ${value.trimEnd()}` : value.trimEnd());
  }
  return all;
}
