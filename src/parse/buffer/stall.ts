/** Thrown through a parser whose async input has run out. It is run again once more has come. */
export const STALLED: unique symbol = Symbol("nextiter: the parser must wait for more input");

/** What ends a token. */
export interface Sought<S> {
  /** The most units that it takes. */
  readonly length: number;
  isIn(data: S): boolean;
}

/** What a stalled run is waiting for. */
export interface Stall<S> {
  /** The input is needed from this position up to `wanted`. */
  readonly from: number;
  readonly wanted: number;
  /** The position at which the run would have held too much. */
  readonly limit: number;
  /** Whether it is only for an error's excerpt, and the run could do without. */
  readonly optional: boolean;
  readonly sought: Sought<S> | undefined;
}
