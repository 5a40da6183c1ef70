/** The input that is held. An error is made from this alone. */
export interface HeldInput<S> {
  /** The position at which the input starts. */
  readonly origin: number;
  /** The position of the oldest unit, and the one after the latest. */
  readonly start: number;
  readonly end: number;
  slice(from: number, to: number): S;
}

/** A place in the input, as an error shows it. */
export interface Site {
  readonly offset: number;
  readonly end: number;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly excerpt: string;
  /** What stands there, unless it is the end of the input. */
  readonly found: string | undefined;
}

/** What more input could still change about a site. Each takes in those before it. */
export const enum Doubt {
  None,
  Excerpt,
  Found,
  Line,
}
