import type { InputBuffer } from "../buffer/input-buffer.js";
import { type Data, sharedLength } from "../buffer/medium.js";
import { knownEndOf } from "../buffer/scanning.js";

/** What `unread` gave, and how much of its start belongs to a section. At the section's end, that is 0. */
export interface Stretch<S> {
  readonly unread: S;
  readonly length: number;
}

/** A stretch of the input that is given out in chunks, and never held. It knows where it ends. */
export abstract class Section<S extends Data> {
  /** `"skipped"` means that the cursor has moved past some of it that nobody read. */
  state: "open" | "complete" | "skipped" = "open";

  /**
   * Its next units, which the caller must then move past. It throws if the input ends or fails first. A
   * throw changes nothing, so it can be called again.
   */
  abstract next(buffer: InputBuffer<S>): Stretch<S>;

  /** Gives up all that is left of it, if that can be measured with no look at the input, and gives its length. */
  dropKnown(_buffer: InputBuffer<S>): number {
    return 0;
  }

  /** Whether it is known, with no look at the input, to have nothing left. */
  get isSpent(): boolean {
    return false;
  }
}

/** The next `count` code points or bytes. */
export class CountedSection<S extends Data> extends Section<S> {
  constructor(private left: number) {
    super();
  }

  override get isSpent(): boolean {
    return this.left === 0;
  }

  override dropKnown(buffer: InputBuffer<S>): number {
    const known = knownEndOf(buffer) - buffer.position;
    const length = known < Infinity ? Math.min(known, this.left) : 0;
    this.left -= length;
    return length;
  }

  next(buffer: InputBuffer<S>): Stretch<S> {
    const { medium } = buffer;
    const { left } = this;
    if (left === 0) return { unread: medium.empty, length: 0 };
    const unread = buffer.unread(1);
    if (unread.length === 0) {
      throw buffer.errors.here({ expected: [`${left} more ${medium.noun}${left > 1 ? "s" : ""}`] });
    }
    const window = { data: unread, offset: 0, end: unread.length };
    this.left -= medium.pass(window, left);
    return { unread, length: window.offset };
  }
}

/** All before a literal. */
export class DelimitedSection<S extends Data> extends Section<S> {
  constructor(
    private readonly literal: S,
    /** The literal, as the user wrote it. */
    private readonly written: unknown,
  ) {
    super();
  }

  next(buffer: InputBuffer<S>): Stretch<S> {
    const { literal, written } = this;
    const { medium } = buffer;
    if (literal.length === 0) return { unread: literal, length: 0 };
    for (let count = 1; ;) {
      const unread = buffer.unread(count);
      const hasEnded = unread.length < count;
      const found = medium.indexOf(unread, literal, 0);
      const length = found >= 0 ? found : hasEnded ? unread.length : this.certain(buffer, unread);
      if (length > 0 || found >= 0) return { unread, length };
      if (hasEnded) {
        throw buffer.errors.here({
          expected: [medium.format(written)],
          note: medium.advice?.(written),
        });
      }
      count = unread.length + 1;
    }
  }

  /** How much of `unread` comes before what could be the start of the literal. */
  private certain({ medium }: InputBuffer<S>, unread: S): number {
    const { literal } = this;
    const couldStart = (at: number): boolean =>
      at + sharedLength(unread, at, literal) === unread.length && !medium.splits(unread, at);
    let at = Math.max(0, unread.length - literal.length + 1);
    while (!couldStart(at)) at++;
    return at;
  }
}

/** All that is left. */
export class RestSection<S extends Data> extends Section<S> {
  next(buffer: InputBuffer<S>): Stretch<S> {
    const unread = buffer.unread(1);
    return { unread, length: unread.length };
  }
}
