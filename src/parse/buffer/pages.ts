import { Queue } from "../../collections/queue.js";
import type { LineAndColumn, Locatable } from "../diagnostics/locator.js";
import type { Data, Medium } from "./medium.js";

/** A stretch of the input that starts and ends between characters. Only the last one still grows. */
export interface Page<S extends Data> extends Locatable {
  data: S;
}

/** Chunks are joined up to this size, so that memory follows the units and not the chunks. */
const SMALL = 1024;
/** How many items go on a page, and stay behind the cursor. No parser can seek back to one. */
export const ITEMS_HELD = 8;

function newPage<S extends Data>(data: S, start: number, origin: LineAndColumn): Page<S> {
  return { data, start, origin, beforeLF: false, locator: undefined };
}

/** The input that is held: from the oldest unit that is still needed to the latest that has arrived. */
export class Pages<S extends Data> {
  /** The position after the latest unit. */
  end: number;
  /** Where the text proper starts: 1 if it came as a string with a byte-order mark, and else 0. */
  textStart = 0;
  /** The latest chunk, if that was small. On live traffic it is the next window, so the page need not be looked at. */
  private latest: S | undefined = undefined;
  private readonly pages = new Queue<Page<S>>();

  constructor(
    private readonly medium: Medium<S>,
    readonly origin: number,
  ) {
    this.end = origin;
    this.pages.push(newPage(medium.empty, origin, { line: 1, column: 1 }));
  }

  /** The position of the oldest unit. */
  get start(): number {
    return this.pages.at(0).start;
  }

  /** Says that the first unit is a byte-order mark, which takes no column. */
  startWithMark(): void {
    this.textStart = 1;
    this.pages.at(0).origin = { line: 1, column: 0 };
  }

  /** Says that the input goes on from the middle of a text: at this line and column, and after `before`. */
  startAfter(before: S, { line, column }: LineAndColumn): void {
    const { pages, origin } = this;
    pages.clear();
    // It is only ever shown, and looked at by a regex.
    if (before.length > 0) pages.push(newPage(before, origin - before.length, { line, column: 1 }));
    pages.push(newPage(this.medium.empty, origin, { line, column }));
  }

  append(piece: S): void {
    const { medium, pages } = this;
    const last = pages.at(pages.size - 1);
    this.latest = undefined;
    if (last.data.length === 0) last.data = piece;
    else if (last.data.length + piece.length <= (medium.isOfItems ? ITEMS_HELD : SMALL)) {
      last.data = medium.extend?.(last.data, piece) ?? medium.join([last.data, piece]);
      this.latest = piece;
    } else {
      last.beforeLF = piece[0] === "\n";
      pages.push(newPage(piece, this.end, medium.originAfter(last)));
    }
    this.end += piece.length;
  }

  /** The page that has `position`, or else the nearest one. */
  pageAt(position: number): Page<S> {
    return this.pages.at(this.indexAt(position));
  }

  /** What is held of the input between two positions. Inside one page, that is not a copy. */
  slice(from: number, to: number): S {
    const { medium, pages, latest } = this;
    if (to === this.end && to - from === latest?.length) return latest;
    const parts: S[] = [];
    for (let i = this.indexAt(from); i < pages.size && pages.at(i).start < to; i++) {
      const { data, start } = pages.at(i);
      parts.push(medium.slice(data, Math.max(0, from - start), to - start));
    }
    return parts.length === 1 ? parts[0] : medium.join(parts);
  }

  /** Whether `position` is inside a character. */
  splits(position: number): boolean {
    const { data, start } = this.pageAt(position);
    return this.medium.splits(data, position - start);
  }

  forgetBefore(position: number): void {
    const { pages } = this;
    while (pages.size > 1 && pages.at(1).start <= position) pages.shift();
  }

  /** Lets go of the memory of the page that ends at `position`, and keeps a copy of its last `count` units. */
  keepOnlyTail(position: number, count: number): void {
    const { medium, pages } = this;
    this.forgetBefore(position - 1);
    const { data, origin } = pages.at(0);
    const tail = medium.handOver(medium.slice(data, data.length - count, data.length));
    pages.shift();
    pages.unshift(newPage(tail, position - count, origin));
  }

  forgetAfter(position: number): void {
    const kept = this.pages.toArray().slice(0, this.indexAt(position) + 1);
    this.pages.clear();
    this.latest = undefined;
    for (const page of kept) {
      this.pages.push(page);
      this.end = page.start + page.data.length;
    }
  }

  private indexAt(position: number): number {
    const { pages } = this;
    let low = 0;
    let high = pages.size - 1;
    if (pages.at(high).start <= position) return high;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (pages.at(middle).start <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
