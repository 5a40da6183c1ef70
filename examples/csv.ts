// RFC 4180, with any separator and any line end: chars(input).records(row(";"), { recover: skipLine })
import { type CharsIter, None, type Option, Some } from "nextiter";

const LINE_END = /[\r\n]/;

/** The rest of a field, after its opening quote. */
function quoted(input: CharsIter): string {
  const start = input.position - 1;
  let text = "";
  for (;;) {
    text += input.nextUntil('"');
    if (!input.eat('"')) input.fail("this quote is never closed", start);
    if (!input.at('"')) return text;
    text += input.expect('"');
  }
}

/** The record function for rows whose fields are split by one character, `separator`. */
export function row(separator = ","): (input: CharsIter) => Option<string[]> {
  if (!/^[^"\r\n]$/u.test(separator)) throw new RangeError(`cannot split fields at "${separator}"`);
  const plain = new RegExp(`[^"\\r\\n\\u{${separator.codePointAt(0)!.toString(16)}}]`, "u");
  const field = (input: CharsIter) => (input.eat('"') ? quoted(input) : input.nextWhile(plain));

  return (input) => {
    if (input.skipWhile(LINE_END) > 0) return None; // a blank line is no row
    const fields = [field(input)];
    while (input.eat(separator)) fields.push(field(input));
    if (!input.atEnd && !input.at("\r")) input.expect("\n", "a line end");
    return Some(fields);
  };
}

/** Gives up on a bad row, so that the rows after it are still read. */
export function skipLine(input: CharsIter): void {
  input.skipWhile(/[^\r\n]/);
}
