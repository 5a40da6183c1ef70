import type { Data } from "../../parse/buffer/medium.js";
import type { Pages } from "../../parse/buffer/pages.js";
import type { Sought, Stall } from "../../parse/buffer/stall.js";

/** Watches the input that arrives after a stall, for what the run was waiting for. */
export class StallWatch {
  /** What has yet to be found, and how far the input has been searched for it. */
  private sought: Sought<Data> | undefined;
  private searched: number;

  constructor(
    readonly stall: Stall<Data>,
    private readonly pages: Pages<Data>,
  ) {
    this.sought = stall.sought;
    this.searched = pages.end;
  }

  /** Whether so much has come that no more could be of use to the run. */
  get isFull(): boolean {
    return this.pages.end >= Math.max(this.stall.limit, this.stall.wanted);
  }

  /** Whether another run would get further. Each call searches only what is new. */
  isOver(): boolean {
    const { pages, sought, searched } = this;
    this.searched = pages.end;
    if (sought?.isIn(pages.slice(searched - sought.length + 1, pages.end))) this.sought = undefined;
    return this.sought === undefined && pages.end >= this.stall.wanted;
  }
}
