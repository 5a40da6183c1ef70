import type { Data } from "./medium.js";
import type { Pages } from "./pages.js";

/** Thrown through a parser whose async input has run out. It is run again once more has come. */
export const STALLED: unique symbol = Symbol("nextiter: the parser must wait for more input");

/** What ends a token. */
export interface Sought<S> {
  /** The most units that it takes. */
  readonly length: number;
  isIn(data: S): boolean;
}

/** What a stalled run is waiting for. */
export class Stall<S extends Data> {
  /** How far the input has been searched for what is sought. */
  private searched: number;

  constructor(
    private readonly pages: Pages<S>,
    /** The position that the input must reach. */
    private readonly wanted: number,
    /** The position at which the run would have held too much. */
    private readonly limit: number,
    /** Whether it is only for an error's excerpt, and the run could do without. */
    readonly optional: boolean,
    private sought?: Sought<S>,
  ) {
    this.searched = pages.end;
  }

  /** Whether so much has come that no more could be of use to the run. */
  get isFull(): boolean {
    return this.pages.end >= Math.max(this.limit, this.wanted);
  }

  /** Whether another run would get further. Each call searches only what is new. */
  isOver(): boolean {
    const { pages, sought, searched } = this;
    this.searched = pages.end;
    if (sought?.isIn(pages.slice(searched - sought.length + 1, pages.end))) this.sought = undefined;
    return this.sought === undefined && pages.end >= this.wanted;
  }
}
