/** More than any message could usefully list. */
const MOST = 64;

/** A position that no input has. */
const NOWHERE = -1;

/** Something that was looked for, under the name that errors call it by. */
export class Named {
  constructor(
    readonly name: string,
    readonly literal?: unknown,
  ) {}
}

interface OpenAttempt {
  readonly start: number;
  /** What had been missed at `start`, once the cursor has missed something further on. */
  missed: unknown[] | undefined;
  readonly outer: OpenAttempt | undefined;
}

/** What `eat` and `expect` have missed at the latest position. Most calls of `eat` miss, so this is cheap. */
export class Expectations {
  private position = NOWHERE;
  private first: unknown = undefined;
  private otherCount = 0;
  private others: unknown[] | undefined = undefined;
  private attempt: OpenAttempt | undefined = undefined;

  /** The position of the latest miss, or -1. */
  get latest(): number {
    return this.position;
  }

  add(position: number, item: unknown): false {
    if (position === this.position) return this.addOther(item);
    if (this.attempt !== undefined) this.saveForAttempts();
    this.position = position;
    this.first = item;
    this.otherCount = 0;
    return false;
  }

  at(position: number): unknown[] {
    if (position !== this.position) return [];
    return [this.first, ...(this.others?.slice(0, this.otherCount) ?? [])];
  }

  clear(): void {
    this.position = NOWHERE;
  }

  enterAttempt(start: number): void {
    this.attempt = { start, missed: undefined, outer: this.attempt };
  }

  /** If the cursor is back at the attempt's start, so is what was missed there. */
  leaveAttempt(position: number): void {
    const { start, missed, outer } = this.attempt!;
    this.attempt = outer;
    if (missed === undefined || position !== start) return;
    const all = new Set([...missed, ...this.at(start)]);
    this.clear();
    for (const item of all) this.add(start, item);
  }

  private addOther(item: unknown): false {
    this.others ??= [];
    if (this.otherCount < MOST) this.others[this.otherCount++] = item;
    return false;
  }

  private saveForAttempts(): void {
    const { position } = this;
    if (position === NOWHERE) return;
    for (let open = this.attempt; open && open.start >= position; open = open.outer) {
      if (open.start === position) open.missed = this.at(position);
    }
  }
}
