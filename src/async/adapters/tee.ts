import { type Cell, Tape } from "../../collections/tape.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import type { AsyncIter } from "../core/iter.js";
import type { AsyncProtocol, Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";

export class AsyncTeeIter<T> extends AsyncStage<T> {
  private wasLast = false;
  private readonly isLate: boolean;

  constructor(
    private readonly source: AsyncProtocol<T>,
    private readonly tape: Tape<T>,
    private cell: Cell<T> | undefined,
    /** How many branches are open. */
    private readonly branches: { open: number },
  ) {
    super();
    this.isLate = source.$fate === "closed";
  }

  /** @internal */
  $step(): Poll<T> {
    const cell = this.cell!;
    let polled: Poll<T> | undefined;
    if (cell.next === undefined) {
      this.tape.record(() => ((polled = this.source.$next(this)) === WAIT ? END : polled));
    }
    if (cell.next === undefined)
      return polled === WAIT ? this.$wait() : this.tape.finish(this.isLate);
    this.cell &&= cell.next;
    return cell.item as T;
  }

  /** @internal */
  override $lastingSources(): Sources {
    // A memo's source outlives its readers.
    return this.branches.open < Infinity ? [this.source] : [];
  }

  /** @internal */
  override $interrupt(): Sources {
    this.cell = undefined;
    this.wasLast = --this.branches.open === 0;
    return this.wasLast ? [this.source] : [];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.wasLast ? this.source.$close() : undefined;
  }
}

export function teeAsync<T>(source: AsyncProtocol<T>, count: number): AsyncIter<T>[] {
  const branches = { open: checkNumber(source, "tee", "count", count, SIZE) };
  const tape = new Tape<T>();
  return Array.from({ length: count }, () => new AsyncTeeIter(source, tape, tape.end, branches));
}
