import { type Data, FIRST, type Origin, type Units } from "./units.js";

/** A stretch of the input. */
export interface Page<S extends Data> {
  readonly data: S;
  readonly start: number;
  readonly origin: Origin;
}

/**
 * Where a cursor is, and the input around it. As it stands here it has the whole input in `buffer`.
 * A {@link StreamReel} has a window on it.
 *
 * The cursors' short paths work on `buffer`, `offset` and `end` directly, and call a method only at
 * the end of the buffer. An *offset* counts from the buffer's start, a *position* from the input's.
 */
export class Reel<S extends Data> {
  offset = 0;
  /** Where reading stops: the length of the buffer, or -1 once closed. */
  end: number;
  /** The position of the buffer's start. */
  base = 0;
  origin = FIRST;
  /** The earliest position that an open attempt or token may have to go back to, or -1. */
  pin = -1;
  /** How many calls of `parse` and iterators of `records` are reading it. */
  parsers = 0;
  /** How often a step has been cut short by a failure of the input, or to wait for more. */
  interruptions = 0;

  constructor(
    readonly units: Units<S>,
    public buffer: S,
    readonly streamed = false,
  ) {
    this.end = buffer.length;
  }

  get position(): number {
    return this.base + this.offset;
  }

  /** The most that may be held. */
  get maxLength(): number {
    return Infinity;
  }

  /** Whether `count` units lie ahead. Once that is true, they are in the buffer. */
  has(count: number): boolean {
    return this.end - this.offset >= count || this.fill(count);
  }

  /**
   * Buffers `count` units ahead, and up to `hoped` if it may. It gives `false` if the input ends
   * first, and throws if it fails first.
   */
  fill(_count: number, _hoped?: number): boolean {
    return false;
  }

  /**
   * Buffers one more unit, for a location or an excerpt. A failure of the input is left for the step
   * that needs it. Async input is waited for only briefly, unless the unit is `needed`.
   */
  glance(_needed?: boolean): boolean {
    return false;
  }

  /** Moves up to `literal`, or to the end. Each search goes on from where the last one stopped. */
  advanceTo(literal: S): void {
    while (this.end >= 0) {
      const found = this.units.indexOf(this.buffer, literal, this.offset);
      if (found >= 0) return void (this.offset = found);
      this.offset = Math.max(this.offset, this.end - literal.length + 1);
      if (!this.fill(this.end - this.offset + 1))
        return void (this.offset = Math.max(this.offset, this.end));
    }
  }

  /** Keeps the input from `position` on, and gives the `pin` to put back afterwards. */
  hold(position: number): number {
    const { pin } = this;
    if (pin < 0 || position < pin) this.pin = position;
    return pin;
  }

  /** Moves to a position that is held. */
  moveTo(position: number): void {
    this.offset = position - this.base;
  }

  /** The earliest position that can be sought. */
  earliest(): number {
    return 0;
  }

  /** A page from some way before `position` to the end of the buffer, unless it is forgotten. */
  pageAt(_position: number): Page<S> | undefined {
    return { data: this.buffer, start: this.base, origin: this.origin };
  }

  /** The input from a position that is held up to the cursor. */
  since(position: number): S {
    const { data, start } = this.pageAt(position)!;
    return this.units.slice(data, position - start, this.position - start);
  }

  /** Says that a record starts at the cursor. */
  begin(): void {}

  /** What the latest interruption threw. */
  interruption(): unknown {
    return undefined;
  }

  /** Whether the cursor has met a throw of its source. */
  sourceThrew(): boolean {
    return false;
  }

  close(): void {
    this.end = -1;
  }
}
