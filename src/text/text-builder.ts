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

/** `text` in memory of its own. A slice shares that of the string it came from, and keeps it alive. */
export function detach(text: string): string {
  // A join copies on every engine. JavaScriptCore sees through a concatenation.
  return text.length < 2 ? text : [text[0], text.slice(1)].join("");
}

/** The most units that a string which is kept holds on to, unless it is longer itself. */
const GROUP = 512;

/** Cuts strings, from left to right, out of copies of a few at a time. A copy of each would take twice as long. */
export class Slicer {
  private group = "";
  private groupStart = 0;

  constructor(private readonly copiesEach: boolean) {}

  /** Says that the next slice is of another text. */
  reset(): void {
    [this.group, this.groupStart] = ["", 0];
  }

  slice(text: string, start: number, end: number): string {
    if (end - this.groupStart > this.group.length) {
      const length = end - start;
      const ahead = this.copiesEach ? 0 : Math.min(GROUP, 8 * length);
      this.group = detach(text.slice(start, start + Math.max(length, ahead)));
      this.groupStart = start;
    }
    return this.group.slice(start - this.groupStart, end - this.groupStart);
  }
}
