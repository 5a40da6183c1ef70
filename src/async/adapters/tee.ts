import { type Cell, Tape } from "../../collections/tape.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import type { Cleanup } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import { type Poll, WAIT } from "../core/pending.js";
import type { AsyncProtocol } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";

class AsyncTeeIter<T> extends AsyncStage<T> {
  private cell: Cell<T> | undefined;

  constructor(
    private readonly source: AsyncProtocol<T>,
    private readonly tape: Tape<T>,
    private readonly leave: () => Cleanup,
  ) {
    super();
    this.cell = tape.end;
    source.$listen(this);
  }

  /** @internal */
  $step(): Poll<T> {
    const cell = this.cell!;
    let polled: Poll<T> | undefined;
    if (cell.next === undefined) {
      this.tape.record(() => ((polled = this.source.$next()) === WAIT ? END : polled));
    }
    if (cell.next === undefined) return polled === WAIT ? WAIT : this.tape.finish();
    this.cell &&= cell.next;
    return cell.item as T;
  }

  /** @internal */
  override $release(): unknown {
    this.cell = undefined;
    return this.leave();
  }
}

export function teeAsync<T>(source: AsyncProtocol<T>, count: number): AsyncIter<T>[] {
  let open = checkNumber(source, "tee", "count", count, SIZE);
  const tape = new Tape<T>();
  const leave = (): Cleanup => (--open === 0 ? source.$close() : undefined);
  return Array.from({ length: count }, () => new AsyncTeeIter(source, tape, leave));
}
