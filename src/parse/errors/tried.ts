/** More than any message could usefully list. */
const MOST = 64;

/** What `eat` and `expect` have missed at the latest position. Noting one allocates nothing. */
export class Tried {
  private position = -1;
  private first: unknown;
  private count = 0;
  private readonly others: unknown[] = [];
  /** The open attempts, outermost first, each with what was missed where it started. */
  private readonly attempts: { start: number; items?: unknown[] }[] = [];

  add(position: number, item: unknown): void {
    if (position === this.position) {
      if (this.count < MOST) this.others[this.count++] = item;
      return;
    }
    if (this.attempts.length > 0) this.save();
    this.position = position;
    this.first = item;
    this.count = 0;
  }

  at(position: number): unknown[] {
    return position === this.position ? [this.first, ...this.others.slice(0, this.count)] : [];
  }

  clear(): void {
    this.position = -1;
  }

  enter(start: number): void {
    this.attempts.push({ start });
  }

  /** Ends an attempt. If the cursor is back at its start, so is what was missed there. */
  leave(position: number): void {
    const { start, items } = this.attempts.pop()!;
    if (items === undefined || position !== start) return;
    const all = new Set([...items, ...this.at(start)]);
    this.clear();
    for (const item of all) this.add(start, item);
  }

  private save(): void {
    const { attempts, position } = this;
    for (let i = attempts.length - 1; i >= 0 && attempts[i].start >= position; i--) {
      if (attempts[i].start === position) attempts[i].items = this.at(position);
    }
  }
}
