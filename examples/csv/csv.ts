// RFC 4180, with any separator and any line end: chars(input).records(row(";"), { recover: "\n" })
// As in a spreadsheet, and unlike in the RFC, a quote inside a plain field is text.
import { type CharsInput, None, type Option, Some } from "nextiter";

const LINE_END = /[\r\n]/;

/** A quoted field, or `None` if its quote is never closed. */
function quoted(input: CharsInput): Option<string> {
  input.expect('"');
  for (let text = input.nextUntil('"'); input.eat('"'); text += input.nextUntil('"')) {
    if (!input.at('"')) return Some(text);
    text += input.expect('"');
  }
  return None;
}

/**
 * The parser of one line's fields, which are split by one character, `separator`. The line end stays. With
 * `quote: false` a quote is text wherever it stands, as in many tab-separated files.
 */
export function fields(separator = ",", { quote = true } = {}): (input: CharsInput) => string[] {
  if (!/^[^"\r\n]$/u.test(separator)) throw new RangeError(`cannot split fields at "${separator}"`);
  const plain = new RegExp(`[^\\r\\n\\u{${separator.codePointAt(0)!.toString(16)}}]`, "u");

  function field(input: CharsInput): string {
    if (!quote || !input.at('"')) return input.nextWhile(plain);
    return input.attempt(quoted).value ?? input.fail("this quote is never closed");
  }

  return (input) => {
    const all = [field(input)];
    while (input.eat(separator)) all.push(field(input));
    if (!input.at("\n") && !input.at("\r") && !input.atEnd) input.expect("\n", "a line end");
    return all;
  };
}

/** The record function for rows. A blank line is no row, even in a table of one column. */
export function row(separator = ","): (input: CharsInput) => Option<string[]> {
  const line = fields(separator);
  return (input) => {
    if (input.skipWhile(LINE_END) > 0) return None;
    const found = line(input);
    input.eat("\n");
    return Some(found);
  };
}

/**
 * A `recover` for files whose lines may end in a lone CR. The rows after a bad one are still read. The exception is a stray opening quote
 * that a later quote closes: all between the two is one field.
 */
export function skipLine(input: CharsInput): void {
  input.skipWhile(/[^\r\n]/);
}
