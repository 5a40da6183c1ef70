// Tells a file with a few damaged bytes from one that is in another encoding throughout.
import { decode, type Place, type TextError } from "nextiter";
import { readBytes, readLines } from "nextiter/node";

/** So many lines that are not plain ASCII decide it. */
const SAMPLE = 100;
const FEW = 10;
const NOT_ASCII = /[\x80-\uffff]/;

/** Throws the first error if the invalid lines are not few, and outnumber the valid ones that could have been. */
export function checkEncoding(file: string): void {
  const errors: TextError[] = [];
  let valid = 0;
  let lines = 0;
  const onSkip = (error: TextError) => error.code === "INVALID_ENCODING" && errors.push(error);
  for (const line of readLines(file, { onSkip }).orThrow()) {
    lines++;
    if (NOT_ASCII.test(line)) valid++;
    if (valid + errors.length >= SAMPLE) break;
  }
  const areFew = errors.length < FEW && errors.length < lines;
  if (errors.length > valid && !areFew) throw errors[0];
}

/** Whether the bytes between two places are all valid, so that a U+FFFD in their text was written as such. */
export function isValid(file: string, start: Place, end: Place): boolean {
  const row = readBytes(file, { start: start.byte, end: end.byte }).orThrow();
  return decode(row, { encoding: start.encoding }).every((piece) => piece.isOk());
}
