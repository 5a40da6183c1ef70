import { END } from "../contract/signals.js";
import type { Iter } from "../sync/index.js";

/** What a matcher concluded. Each message completes "expected …". */
export interface Verdict {
  pass: boolean;
  /** What was asked for, such as "to yield 3 items". */
  claim: string;
  /** Why a plain assertion fails. */
  reason?: string;
  /** The other side of the diff. */
  expected?: unknown;
  /** The subject of the assertions that follow. */
  subject?: [item: unknown];
}

/** The services of the assertion library that the matchers use. */
export interface Tools {
  fits(actual: unknown, expected: unknown): boolean;
  show(value: unknown): string;
}

/** How many items a message shows from each end of a list. */
const SHOWN = 10;

/** One matcher's reading of one source. */
export class Inquiry {
  readonly seen: unknown[] = [];
  private ended = false;

  constructor(
    readonly method: string,
    readonly negated: boolean,
    readonly tools: Tools,
    private readonly source: Iter<unknown>,
    private readonly maxItems: number,
  ) {}

  /** Reads up to `count` items in all. */
  *upTo(count: number): Generator<unknown> {
    while (this.seen.length < count) {
      const item = this.source.$next();
      this.ended = item === END;
      if (this.ended) return;
      this.seen.push(item);
      yield item;
    }
  }

  /** Reads with no bound of the matcher's own, and so gives up past `maxItems`. */
  *all(): Generator<unknown> {
    yield* this.upTo(this.maxItems);
    if (this.ended || this.source.$next() === END) return void (this.ended = true);
    throw new RangeError(
      `${this.method}: gave up undecided after ${this.maxItems} items; if the source does end, raise iterChai.maxItems`,
    );
  }

  showList(items: readonly unknown[], andMore = false): string {
    const show = (part: readonly unknown[]): string[] => part.map((item) => this.tools.show(item));
    const hidden = items.length - 2 * SHOWN;
    const parts =
      hidden > 0
        ? [...show(items.slice(0, SHOWN)), `(${hidden} more)`, ...show(items.slice(-SHOWN))]
        : show(items);
    return `[${[...parts, ...(andMore ? ["…"] : [])].join(", ")}]`;
  }

  /** The items seen, with "…" if the source was not read to its end. */
  showSeen(): string {
    return this.showList(this.seen, !this.ended);
  }
}
