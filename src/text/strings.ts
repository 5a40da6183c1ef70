// UTF-16 strings, by code point.

/** `slice` and `indexOf`. A method is looked up by the form of the string, of which the engine has many, and these skip that. */
export const cut = (text: string, start: number, end: number): string =>
  String.prototype.slice.call(text, start, end);
export const find = (text: string, part: string, from: number): number =>
  String.prototype.indexOf.call(text, part, from);

/** The code point that starts at `offset`, which must be inside the text. */
export function charAt(text: string, offset: number): string {
  const unit = text.charCodeAt(offset);
  return unit < 0xd800
    ? String.fromCharCode(unit)
    : String.fromCodePoint(text.codePointAt(offset)!);
}

/** Whether `offset` falls between the halves of a surrogate pair. */
export function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && text.codePointAt(offset - 1)! > 0xffff;
}

export function countCodePoints(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length;
}

/** What `indexOf` has found, or else the length of the text. */
export function orEnd(text: string, found: number): number {
  return found < 0 ? text.length : found;
}
