import type { ParseError } from "../diagnostics/parse-error.js";
import type { InputBuffer } from "./input-buffer.js";
import { type Data, sharedLength } from "./medium.js";

/**
 * A stretch of the input that is given out in chunks, and never held. It knows where it ends. The
 * buffer keeps the parts that are unfinished, and skips what is left of them before its next step.
 */
export abstract class Part<S extends Data> {
  /** `"skipped"` means that the cursor has moved past some of it that nobody read. */
  state: "open" | "complete" | "skipped" = "open";

  /**
   * Moves past its next units, which are then in the window, and counts them. It gives 0 at its end, and
   * throws if the input ends or fails first. A throw changes nothing, so it can be called again.
   */
  abstract advance(buffer: InputBuffer<S>): number;

  /** Whether it is known, with no look at the input, to have nothing left. */
  get isSpent(): boolean {
    return false;
  }
}

/** The next `count` code points or bytes. */
export class CountedPart<S extends Data> extends Part<S> {
  private passed = 0;

  constructor(private readonly count: number) {
    super();
  }

  override get isSpent(): boolean {
    return this.passed === this.count;
  }

  advance(buffer: InputBuffer<S>): number {
    if (this.isSpent) return 0;
    if (!buffer.has(1)) throw this.cutShort(buffer);
    const start = buffer.offset;
    this.passed += buffer.medium.pass(buffer, this.count - this.passed);
    return buffer.offset - start;
  }

  private cutShort(buffer: InputBuffer<S>): ParseError {
    const left = this.count - this.passed;
    return buffer.errorHere({
      expected: [`${left} more ${buffer.medium.noun}${left > 1 ? "s" : ""}`],
    });
  }
}

/** All before a literal. */
export class DelimitedPart<S extends Data> extends Part<S> {
  constructor(
    private readonly literal: S,
    /** The literal, as an error shows it. */
    private readonly shown: unknown,
  ) {
    super();
  }

  advance(buffer: InputBuffer<S>): number {
    const { literal } = this;
    if (literal.length === 0) return 0;
    for (let count = 1; ; count = buffer.end - buffer.offset + 1) {
      const hasEnded = !buffer.has(count);
      const { data, offset, end, medium } = buffer;
      const found = medium.indexOf(data, literal, offset);
      const stop = found >= 0 ? found : hasEnded ? end : this.endOfCertain(buffer);
      buffer.offset = stop;
      if (stop > offset || found >= 0) return stop - offset;
      if (hasEnded) throw buffer.errorHere({ expected: [medium.show(this.shown)] });
    }
  }

  /** Where the end of the window could be the start of the literal, or else that end. */
  private endOfCertain({ data, offset, end, medium }: InputBuffer<S>): number {
    let at = Math.max(offset, end - this.literal.length + 1);
    while (at < end && (at + sharedLength(data, at, this.literal) < end || medium.splits(data, at)))
      at++;
    return at;
  }
}

/** All that is left. */
export class RestPart<S extends Data> extends Part<S> {
  advance(buffer: InputBuffer<S>): number {
    if (!buffer.has(1)) return 0;
    const start = buffer.offset;
    buffer.offset = buffer.end;
    return buffer.end - start;
  }
}
