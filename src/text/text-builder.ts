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
  return [" ", text].join("").slice(1);
}
