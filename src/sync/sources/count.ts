import { checkNumber, FINITE, type NumberKind, STEP } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import { Stage } from "../core/stage.js";

/** `start`, `start + step`, and so on. Each is worked out from its index, so none drifts. */
export abstract class Progression extends Stage<number> {
  private index = 0;
  private previous = NaN;
  private readonly start: number;
  private readonly step: number;

  constructor(
    private readonly method: string,
    start: number,
    private readonly end: number,
    step: number,
  ) {
    super();
    this.start = checkNumber(undefined, method, "start", start, FINITE);
    this.step = checkNumber(undefined, method, "step", step, STEP);
  }

  /** @internal */
  $step(): number | End {
    const value = this.start + this.index++ * this.step;
    if (this.step > 0 ? value >= this.end : value <= this.end) return END;
    const unsafe = Math.abs(value) > Number.MAX_SAFE_INTEGER && !Number.isFinite(this.end);
    if (unsafe || value === this.previous) {
      throw new RangeError(`${this.method}: cannot count exactly at ${value}; use bigints`);
    }
    return (this.previous = value);
  }

  /** @internal */
  override $size(): number {
    return Math.ceil((this.end - this.start) / this.step) - this.index;
  }
}

/**
 * The iterator of {@link count}.
 *
 * @example
 * ```ts
 * new CountIter(5).take(2).collect(); // => [5, 6]
 * ```
 */
export class CountIter extends Progression {
  constructor(start = 0, step = 1) {
    super("count", start, typeof step === "number" && step < 0 ? -Infinity : Infinity, step);
  }
}

const BOUND: NumberKind = ["a number", (n) => !Number.isNaN(n)];

/** `end`, less a rounding error: 3 * 0.3 falls just short of 0.9, but is the end all the same. */
function shy(start: number, end: number, step: number): number {
  if (![start, end, step].every(Number.isFinite) || [start, step].every(Number.isInteger))
    return end;
  const rounding = 2 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
  return end - Math.sign(step) * Math.min(rounding, Math.abs(step) / 2);
}

/**
 * The iterator of {@link range}.
 *
 * @example
 * ```ts
 * new RangeIter(1, 3).collect(); // => [1, 2]
 * ```
 */
export class RangeIter extends Progression {
  constructor(start: number, end: number, step = 1) {
    super(
      "range",
      start,
      shy(start, checkNumber(undefined, "range", "end", end, BOUND), step),
      step,
    );
  }
}

/**
 * Counts from `start`, without end. Throws a `RangeError` past the safe integers, or when `step`
 * is too small to change the value.
 *
 * @example
 * ```ts
 * count(10, 5).take(3).collect(); // => [10, 15, 20]
 * ```
 */
export function count(start = 0, step = 1): CountIter {
  return new CountIter(start, step);
}

/**
 * Counts from `start` (or 0) up to but not including `end`. Item `i` is `start + i * step`, so a
 * fractional step does not drift, and one that misses `end` only by rounding counts as `end`.
 *
 * @example
 * ```ts
 * range(3).collect(); // => [0, 1, 2]
 * range(1, 0, -0.25).collect(); // => [1, 0.75, 0.5, 0.25]
 * ```
 */
export function range(end: number): RangeIter;
export function range(start: number, end: number, step?: number): RangeIter;
export function range(...bounds: [number, number?, number?]): RangeIter {
  const [start, end, step] = bounds.length < 2 ? [0, bounds[0]] : bounds;
  return new RangeIter(start, end as number, step);
}
