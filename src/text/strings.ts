// The engine keeps strings in many forms: literal, sliced, concatenated, Latin-1, wider. Once a call
// such as `text.slice(…)` has seen five of them, it looks its method up the slow way every time.
// Naming the method through the prototype needs no look-up, so hot loops use these.

export function unitAt(text: string, offset: number): number {
  return String.prototype.charCodeAt.call(text, offset);
}

export function sliceOf(text: string, start: number, end: number): string {
  return String.prototype.slice.call(text, start, end);
}

export function indexIn(text: string, literal: string, from: number): number {
  return String.prototype.indexOf.call(text, literal, from);
}

/** The code point that starts at `offset`, which must be inside the text. */
export function codePointAt(text: string, offset: number): number {
  return String.prototype.codePointAt.call(text, offset)!;
}

/** The same code point, as a string. */
export function charAt(text: string, offset: number): string {
  const unit = unitAt(text, offset);
  return unit < 0xd800
    ? String.fromCharCode(unit)
    : String.fromCodePoint(codePointAt(text, offset));
}

/** Whether `offset` falls between the halves of a surrogate pair. */
export function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && codePointAt(text, offset - 1) > 0xffff;
}

export function countCodePoints(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length;
}
