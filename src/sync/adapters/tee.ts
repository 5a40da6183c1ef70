import { type Cell, Tape } from "../../collections/tape.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import type { End } from "../../contract/signals.js";
import type { Protocol } from "../core/protocol.js";
import { Stage } from "../core/stage.js";

/**
 * One branch of {@link Iter.tee}, or one replay of {@link Iter.memoize}.
 *
 * @example
 * ```ts
 * of(1).tee()[0] instanceof TeeIter; // => true
 * ```
 */
export class TeeIter<out T> extends Stage<T> {
  private readonly isLate: boolean;

  /** @internal */
  constructor(
    private readonly source: Protocol<T>,
    private readonly tape: Tape<T>,
    private cell: Cell<T> | undefined,
    private readonly leave?: () => void,
  ) {
    super();
    this.isLate = source.$fate === "closed";
  }

  /** @internal */
  $step(): T | End {
    const cell = this.cell!;
    if (cell.next === undefined) this.tape.record(() => this.source.$next(this));
    if (cell.next === undefined) return this.tape.finish(this.isLate);
    this.cell &&= cell.next;
    return cell.item as T;
  }

  /** @internal */
  override $cleanUp(): void {
    this.cell = undefined;
    this.leave?.();
  }
}

export function tee<T>(source: Protocol<T>, count: number): TeeIter<T>[] {
  let open = checkNumber(source, "tee", "count", count, SIZE);
  const tape = new Tape<T>();
  const leave = (): void => {
    if (--open === 0) source.$close();
  };
  return Array.from({ length: count }, () => new TeeIter(source, tape, tape.end, leave));
}
