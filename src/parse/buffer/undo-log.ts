import { closeAll } from "../../contract/closing.js";

interface Entry {
  readonly undo: () => unknown;
  /** How many lexers were running when it was added. */
  readonly lexers: number;
}

/** What a parser has asked, through `onUndo`, to have called if its reads are undone. */
export class UndoLog {
  private entries: Entry[] = [];

  get length(): number {
    return this.entries.length;
  }

  add(undo: () => unknown, lexers: number): void {
    this.entries.push({ undo, lexers });
  }

  /** Calls the entries after the first `length`, the latest first. Those of more than `lexers` stay. */
  undoSince(length: number, lexers = Infinity): void {
    if (this.entries.length <= length) return;
    const since = this.entries.splice(length);
    for (const entry of since) if (entry.lexers > lexers) this.entries.push(entry);
    closeAll(since.reverse().map((entry) => (entry.lexers > lexers ? undefined : entry.undo)));
  }
}
