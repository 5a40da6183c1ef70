import type { Page } from "../buffer/pages.js";

/** A power of two. Most parsers hold one or two tokens. */
const SMALLEST = 8;
/** One that has grown to this size is made small again once it is empty. */
const SHRINKS_FROM = 1024;

/**
 * Tokens and where they stand, by their number, in flat arrays. So a token costs no object but its own.
 * The oldest is the one that was consumed last, and of that only the place is still of use.
 */
export class TokenRing<T> {
  /** The number of the oldest, and the one after the latest. */
  first = 0;
  end = 0;
  /** Gives a token's index in the arrays from its number. */
  mask = SMALLEST - 1;
  tokens = blank<T>(SMALLEST);
  kinds = blank<unknown>(SMALLEST);
  starts = zeros(SMALLEST);
  ends = zeros(SMALLEST);
  /** On a stream, the pages that its two ends are on, so that it can be located after they are forgotten. */
  startPages = blank<Page<string>>(SMALLEST);
  endPages = blank<Page<string>>(SMALLEST);

  /** Adds a token, and gives its index. */
  push(token: T, start: number, end: number): number {
    if (this.end - this.first > this.mask) this.resize(2 * (this.mask + 1));
    const index = this.end++ & this.mask;
    this.tokens[index] = token;
    this.kinds[index] =
      typeof token === "object" && token !== null ? (token as { kind?: unknown }).kind : token;
    this.starts[index] = start;
    this.ends[index] = end;
    return index;
  }

  /** Lets go of the tokens up to the one of this number, whose place it keeps. */
  dropTo(number: number): void {
    while (this.first < number) this.tokens[++this.first & this.mask] = undefined;
    if (this.mask >= SHRINKS_FROM && this.end - this.first <= 2) this.resize(SMALLEST);
  }

  /** Lets go of the tokens from this number on. */
  truncate(number: number): void {
    while (this.end > number) this.tokens[--this.end & this.mask] = undefined;
  }

  /** Gives what puts back the tokens that it has now, without their pages. */
  save(): () => void {
    const { first, tokens, starts, ends, mask } = this;
    const saved: [token: T, start: number, end: number][] = [];
    for (let n = first; n < this.end; n++)
      saved.push([tokens[n & mask] as T, starts[n & mask], ends[n & mask]]);
    return () => {
      this.truncate(this.first);
      this.first = first;
      this.end = first;
      for (const each of saved) this.push(...each);
    };
  }

  private resize(size: number): void {
    const { first, end, mask } = this;
    const moved = <Item>(from: Item[], to: Item[]): Item[] => {
      for (let number = first; number < end; number++)
        to[number & (size - 1)] = from[number & mask];
      return to;
    };
    this.tokens = moved(this.tokens, blank(size));
    this.kinds = moved(this.kinds, blank(size));
    this.starts = moved(this.starts, zeros(size));
    this.ends = moved(this.ends, zeros(size));
    this.startPages = moved(this.startPages, blank(size));
    this.endPages = moved(this.endPages, blank(size));
    this.mask = size - 1;
  }
}

function blank<Item>(size: number): (Item | undefined)[] {
  return new Array(size).fill(undefined);
}

function zeros(size: number): number[] {
  return new Array(size).fill(0);
}
