import type { CursorSettings } from "../options.js";
import { InputBuffer, UNPINNED } from "./input-buffer.js";
import type { Failure } from "./intake.js";
import type { Data, Medium } from "./medium.js";
import { STALLED } from "./stall.js";

/** A buffer that gets its input from a source, which can fail, has to be closed, and may make a run wait. */
export abstract class SourcedBuffer<S extends Data> extends InputBuffer<S> {
  /** Where a run that stalls is started again. */
  protected recordStart: number;
  private isStalled = false;
  private isSourceClosed = false;

  constructor(medium: Medium<S>, settings: CursorSettings) {
    super(medium, settings, medium.empty);
    this.recordStart = settings.origin;
  }

  override get slides(): boolean {
    return true;
  }

  override get interruption(): unknown {
    return this.isStalled ? STALLED : this.failure!.error;
  }

  override get sourceThrew(): boolean {
    return this.interruptions > 0 && !this.isStalled && this.failure?.thrown === true;
  }

  /** Whether an error has been made that more input could complete. */
  get hasDrafts(): boolean {
    return this.reporter !== undefined && this.reporter.hasDrafts;
  }

  override commit(): void {
    this.recordStart = this.base + this.offset;
    if (this.undoLog !== undefined && this.pin === UNPINNED) this.undoLog = undefined;
  }

  /** Undoes the run that has stalled, except for its effects. */
  rewind(): void {
    this.isStalled = false;
    this.reporter?.finishThoseOfThisRun();
    if (this.state === "waiting") this.state = "open";
    // The run may have closed the cursor, which is undone too.
    if (this.state === "open" && this.borrower === undefined) this.openWindow();
    this.moveTo(this.recordStart);
  }

  /** Calls all that the run which has been rewound gave to `onUndo`. */
  undoEffectsOfRun(): void {
    this.undoLog?.undoSince(0);
  }

  /** Inside an async run, it leaves the source open: the run's errors may need more of it. */
  override close(): void {
    super.close();
    if (!this.canRerun) this.closeSource();
  }

  closeSource(): void {
    if (this.isSourceClosed) return;
    this.isSourceClosed = true;
    super.close();
    this.reporter?.finishAll();
    this.letGo();
  }

  protected abstract get failure(): Failure | undefined;

  /** Closes the source, and drops what is held but for the input around the cursor. */
  protected abstract letGo(): void;

  /** Stops the run, which needs async input that has not come. */
  protected stall(): never {
    if (!this.canRerun) {
      throw new Error(
        "this reads async input, so it cannot be used after its parser has returned; read it inside the parser",
      );
    }
    this.isStalled = true;
    this.state = "waiting";
    this.interrupt();
  }

  /** Throws the stall, or else the source's failure. */
  protected interrupt(): never {
    this.interruptions++;
    throw this.interruption;
  }
}
