// Prints text that may have come from a file, so that a terminal shows it and does not obey it.

/** Control characters but for the line feed, and those that end a line or turn text round. */
const UNSAFE = /(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const escaped = (text: string): string =>
  text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

export const print = (text: string): void => console.log(escaped(text));
export const warn = (text: string): void => console.error(escaped(text));
