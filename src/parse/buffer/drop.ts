import type { InputBuffer } from "./input-buffer.js";
import type { Data } from "./medium.js";

/** The cursor that a consumer has closed. */
interface Dropped {
  readonly $buffer: InputBuffer<Data>;
  readonly atEnd: boolean;
  $closeNow(): void;
}

const PROBLEM =
  "a consumer, such as take, takeWhile or find, has closed the cursor with input left; use read or nextWhile, or call it on byRef()";

/**
 * A consumer's close inside a run, which is put off until the parser reads on or has returned. Only a
 * look at the input can tell whether any is lost, and a parser that reads no further must not wait for that.
 */
export class Drop {
  /** Whether it goes with the run, if that is undone. */
  isOfThisRun = true;
  /** Inside a `within` only the part is closed, and leaving that ends this. */
  readonly isOfPart: boolean;

  constructor(
    readonly cursor: Dropped,
    private readonly position: number,
    /** Whether the cursor is known to have had more. */
    private readonly hasUnread: boolean,
    private readonly isByLexer: boolean,
  ) {
    this.isOfPart = cursor.$buffer.bound !== undefined;
  }

  /** Called at the next step. It fails the run if input is lost, whatever the parser catches. */
  settle(problem = PROBLEM): void {
    const { cursor, position } = this;
    const { $buffer: buffer } = cursor;
    const isTold = buffer.runs.count > 0 || this.isOfPart || this.isByLexer;
    const error = this.losesInput(isTold) && buffer.errors.at(position, position, { problem });
    cursor.$closeNow();
    if (error) buffer.runs.fail(error);
  }

  private losesInput(isTold: boolean): boolean {
    const { $buffer: buffer } = this.cursor;
    buffer.reopen();
    try {
      return isTold && (this.hasUnread || !this.cursor.atEnd);
    } finally {
      if (buffer.runs.isStalled) buffer.beginDrop(this);
    }
  }
}
