import { quietly } from "../../contract/closing.js";
import { END, type End, WAIT } from "../../contract/signals.js";
import type { Failure, Intake } from "./intake.js";
import type { Data } from "./medium.js";
import type { Pages } from "./pages.js";

/** Where chunks come from. A sync `Iter` is one. */
export interface ChunkSource {
  /** The next chunk, `END` or `WAIT`. */
  $next(): unknown;
  $close(): unknown;
}

/** How a `SlidingBuffer` gets its input. */
export interface Supply {
  readonly source: ChunkSource;
  /**
   * Whether the source is async. A step then never reads it, but stalls. Whoever runs the parser calls
   * `rewind`, `receive` until enough has come, and the parser again.
   */
  readonly isAsync: boolean;
  /** Whether nothing is forgotten and there is no limit, because the input was given in one piece. */
  readonly keepsAll: boolean;
  /** Its length in bytes, if it was. */
  readonly size?: number;
  /** Whether the source is done with a chunk that it has given, so that a section need not copy it. */
  readonly partsWithChunks?: boolean;
  /** What `TOO_LONG` tells the user to do, if there is more to say than usual. */
  readonly adviceOnLength?: string;
}

/** Moves the chunks of a source into pages, and knows whether more can come. */
export class Inflow<S extends Data> {
  state: "flowing" | "ended" | "failed" | "closed" = "flowing";
  failure: Failure | undefined = undefined;
  private isReceiving = false;

  constructor(
    private readonly supply: Supply,
    readonly intake: Intake<S>,
    private readonly pages: Pages<S>,
  ) {}

  /** Takes in one chunk, or the end, and says whether the source had one ready. Only while flowing. */
  receive(mayKeep: boolean): boolean {
    if (this.isReceiving) throw new TypeError("a cursor cannot be read from inside its own source");
    const { intake, pages } = this;
    this.isReceiving = true;
    try {
      const chunk = this.supply.source.$next();
      if (chunk === WAIT) return false;
      if (this.state === "flowing") this.endWith(intake.take(chunk, pages, mayKeep));
    } catch (error) {
      if (this.state === "flowing") this.endWith(intake.finish({ error, thrown: true }, pages));
    } finally {
      this.isReceiving = false;
    }
    return true;
  }

  close(): void {
    this.state = "closed";
    this.supply.source.$close();
  }

  private endWith(ending: Failure | End | undefined): void {
    if (ending === undefined) return;
    this.state = ending === END ? "ended" : "failed";
    if (ending !== END) this.failure = ending;
    // An async source may be a socket, on which the failure has yet to be answered.
    if (!this.supply.isAsync) quietly(() => this.supply.source.$close());
  }
}
