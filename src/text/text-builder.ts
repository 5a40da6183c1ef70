import { cut } from "./strings.js";

/** How many parts are joined at a time. Each part kept apart costs dozens of bytes. */
const BATCH = 1024;

/** Gathers a text from many parts, in little more memory than the text takes. */
export class TextBuilder {
  length = 0;
  private joined = "";
  private parts: string[] = [];

  add(part: string): void {
    this.length += part.length;
    if (part === "" || this.parts.push(part) < BATCH) return;
    this.joined += this.parts.join("");
    this.parts = [];
  }

  /** The text so far and then `rest`. It leaves the builder empty. */
  take(rest: string): string {
    if (this.length === 0) return rest;
    const text = this.joined + this.parts.join("") + rest;
    this.clear();
    return text;
  }

  clear(): void {
    this.length = 0;
    this.joined = "";
    this.parts = [];
  }
}

// A join copies on every engine. JavaScriptCore sees through a concatenation.
const copyAfterSpace = (text: string): string => [" ", text].join("");

/** `text` in memory of its own. A slice shares that of the string it came from, and keeps it alive. */
export const detach = (text: string): string => cut(copyAfterSpace(text), 1, text.length + 1);

/** The most units that a string which is kept holds on to, unless it is longer itself. */
const GROUP = 512;

/** Cuts strings out of copies of a few at a time. A copy of each would take twice as long. */
export class Slicer {
  private group = "";
  private from = 0;
  private to = 0;

  /** No string holds on to more than so many `times` its length. */
  constructor(private readonly times: number) {}

  /** Says that the next slice is of another text. */
  reset(): void {
    this.to = 0;
  }

  slice(text: string, start: number, end: number): string {
    if (start === end) return "";
    const room = Math.max(end - start, Math.min(GROUP, this.times * (end - start)));
    if (end > this.to || start < this.from) {
      this.group = copyAfterSpace(cut(text, start, start + room));
      this.from = start;
      this.to = start + this.group.length - 1;
    } else if (room < this.to - this.from) return detach(cut(text, start, end));
    return cut(this.group, start - this.from + 1, end - this.from + 1);
  }
}
