import type { Page } from "../buffer/pages.js";

type Copy<T> = [token: T, start: number, end: number];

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
  private starts = zeros(SMALLEST);
  private ends = zeros(SMALLEST);
  /** On a stream, the pages that its two ends are on, so that it can be located after they are forgotten. */
  startPages = blank<Page<string>>(SMALLEST);
  endPages = blank<Page<string>>(SMALLEST);
  private saved: { first: number; end: number; tokens: Copy<T>[] } | undefined = undefined;

  /** In a plain ring, offsets count tokens, so they follow from the numbers and are not stored. */
  constructor(readonly isPlain = false) {}

  startOf(number: number): number {
    return this.isPlain ? Math.max(number - 1, 0) : this.starts[number & this.mask];
  }

  endOf(number: number): number {
    return this.isPlain ? number : this.ends[number & this.mask];
  }

  /** Adds a token without its offsets, and gives its index. */
  add(token: T): number {
    if (this.end - this.first > this.mask) this.resize(2 * (this.mask + 1));
    const index = this.end++ & this.mask;
    this.tokens[index] = token;
    this.kinds[index] =
      typeof token === "object" && token !== null ? (token as { kind?: unknown }).kind : token;
    return index;
  }

  /** Adds a token, and gives its index. */
  push(token: T, start: number, end: number): number {
    const index = this.add(token);
    this.starts[index] = start;
    this.ends[index] = end;
    return index;
  }

  /** Lets go of the tokens up to the one of this number, whose place it keeps. */
  dropTo(number: number): void {
    while (this.first < number) this.dropNext();
    this.shrink();
  }

  /** Lets go of one more token. Unlike `dropTo`, it leaves shrinking to the caller. */
  dropNext(): void {
    if (this.saved !== undefined) this.saveBefore(this.first + 2);
    this.tokens[++this.first & this.mask] = undefined;
  }

  shrink(): void {
    if (this.mask >= SHRINKS_FROM && this.end - this.first <= 2) this.resize(SMALLEST);
  }

  /** Lets go of the tokens from this number on. */
  truncate(number: number): void {
    if (this.saved !== undefined) this.saveBefore(this.end);
    while (this.end > number) this.tokens[--this.end & this.mask] = undefined;
  }

  /** Gives what puts back the tokens that it has now, without their pages. Each is copied only as it is let go of. */
  save(): () => void {
    const { first, end } = this;
    const saved = { first, end, tokens: [this.copyOf(first)] };
    this.saved = saved;
    return () => {
      this.saved = saved;
      this.truncate(this.first);
      this.first = first;
      this.end = first;
      for (const each of saved.tokens) this.push(...each);
    };
  }

  private copyOf(number: number): Copy<T> {
    return [this.tokens[number & this.mask] as T, this.startOf(number), this.endOf(number)];
  }

  /** Copies what is to be saved of the tokens before this number. */
  private saveBefore(number: number): void {
    const { first, end, tokens } = this.saved!;
    while (first + tokens.length < Math.min(number, end))
      tokens.push(this.copyOf(first + tokens.length));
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
