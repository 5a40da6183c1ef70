import { quietly } from "../../contract/closing.js";
import { END, type End, WAIT } from "../../contract/signals.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { CursorSettings } from "../options.js";
import { InputBuffer } from "./input-buffer.js";
import type { Failure, Intake } from "./intake.js";
import type { Data, Medium } from "./medium.js";
import { type Sought, type Stall, STALLED } from "./stall.js";

/** How far behind the cursor a seek or a lookbehind may go. */
export const HISTORY = 1024;
/** What really stays: that, and as much again behind a cursor that has gone back. */
const MARGIN = 2 * HISTORY;
/** How far back in one record an error can still point. */
const ERROR_REACH = 2 ** 20;
/** How much more than it must a window takes when it has to join pages. */
const BRIDGE = 256;

/** Where chunks come from. A sync `Iter` is one. */
export interface ChunkSource {
  /** The next chunk, `END` or `WAIT`. */
  $next(): unknown;
  $close(): unknown;
}

/** How a {@link SlidingBuffer} gets its input. */
export interface Supply {
  readonly source: ChunkSource;
  /**
   * Whether the source is async. A step then never reads it, but stalls. Whoever runs the parser calls
   * `rewind`, `receive` until enough has come, and the parser again.
   */
  readonly isAsync: boolean;
  /** Whether the input was given in one piece. There is then no limit, and nothing is forgotten. */
  readonly isWhole: boolean;
  /** Whether its chunks are the reader's to keep, so that a section can pass them on without a copy. */
  readonly givesAway?: boolean;
  /** The stream behind the source, if that is only borrowed. It gets back the bytes that are unread. */
  lender?(): { takeBack(chunk: Data): void } | undefined;
}

let windowsShown = 0;

/**
 * Input that comes in chunks. They are held as pages, and the window is one page, or a bridge across
 * several for a step that needs its units side by side. So most of the input is never copied.
 *
 * The window never reaches further than `maxLength` allows. So the cursors' short paths need no check,
 * and what is too long does not depend on the chunks.
 */
export class SlidingBuffer<S extends Data> extends InputBuffer<S> {
  /** Differs for each window of each buffer, for those who remember something about one. */
  windowId = 0;
  private stall: Stall<S> | undefined = undefined;
  private failure: Failure | undefined = undefined;
  private isReceiving = false;
  private recordStart = 0;
  /** No seek may go back past this, so that many short seeks cannot add up to a long one. */
  private floor = 0;
  private floorAtRecordStart = 0;
  /** Excerpts are not waited for before the input has reached this position. */
  private patientFrom = 0;

  constructor(
    medium: Medium<S>,
    settings: CursorSettings,
    private readonly intake: Intake<S>,
    readonly supply: Supply,
  ) {
    super(medium, settings, medium.empty);
    this.current = "open";
  }

  override get slides(): boolean {
    return true;
  }

  override get maxLength(): number {
    return this.supply.isWhole ? Infinity : this.settings.text.maxLength;
  }

  override get interruption(): unknown {
    return this.stall ? STALLED : this.failure!.error;
  }

  override get sourceThrew(): boolean {
    return this.interruptions > 0 && this.stall === undefined && this.failure?.thrown === true;
  }

  /** Whether the window reaches the end of the input, and there is room in the limit to see that. */
  get isFinal(): boolean {
    const reached = this.base + this.end;
    return this.current === "ended" && reached === this.pages.end && reached < this.limit;
  }

  override fill(count: number, hoped = count): boolean {
    const isEnough = this.reach(count);
    const goal = Math.min(this.position + hoped, this.limit);
    this.gather(goal);
    if (this.current === "closed") return false;
    this.showFrom(this.position, goal);
    return isEnough;
  }

  override reach(count: number): boolean {
    if (this.current === "closed") return false;
    if (this.current === "waiting") this.interrupt();
    const wanted = this.skipParts() + count;
    if (wanted > this.limit) throw this.tooLong(this.heldFrom);
    this.gather(wanted);
    if (this.pages.end >= wanted) return this.state !== "closed";
    if (this.current === "open") this.waitFor(wanted, false);
    if (this.current === "failed") this.interrupt();
    return false;
  }

  override anticipate(count: number, sought?: Sought<S>): void {
    if (!this.supply.isAsync || this.current !== "open") return;
    const wanted = Math.min(this.position + count, this.limit);
    if (this.pages.end < wanted) this.waitFor(wanted, false, sought);
  }

  override readAhead(position: number, optional: boolean): boolean {
    this.gather(position);
    if (this.pages.end >= position) return true;
    const isWorthWaiting = !optional || this.pages.end >= this.patientFrom;
    if (this.current === "open" && isWorthWaiting) this.waitFor(position, optional);
    return false;
  }

  /** Brings `count` units behind the cursor into the window, or as many of them as are held. */
  showBehind(count: number): void {
    const { pages } = this;
    const from = Math.max(this.position - count, pages.start, pages.textStart);
    if (from < this.base) this.show(pages.splits(from) ? from - 1 : from, this.base + this.end);
  }

  override pinAt(position: number): number {
    const outer = super.pinAt(position);
    if (position < this.position) this.moveTo(this.position);
    return outer;
  }

  override earliest(): number {
    if (this.supply.isWhole) return 0;
    const from = Math.min(this.pin, this.position) - HISTORY;
    this.floor = Math.max(this.floor, from, this.pages.start);
    return this.floor;
  }

  override moveTo(position: number): void {
    const { base, end } = this;
    this.offset = position - base;
    if (this.offset < this.mirror.start) this.mirror.clear();
    // Going back brings the limit back too, and the window may now reach past it.
    if (position < base || position > base + end || base + end >= this.limit) {
      this.show(position, position);
    }
  }

  override beginRun(isRecord: boolean): void {
    super.beginRun(isRecord);
    if (isRecord || this.supply.isAsync) this.commit();
  }

  override commit(): void {
    this.recordStart = this.base + this.offset;
    // A part is not held, so no seek can go back into it.
    if (this.isInPart) this.floor = this.recordStart;
    this.floorAtRecordStart = this.floor;
  }

  override tooLong(position: number): ParseError {
    if (!this.supply.isAsync || this.runs === 0) return super.tooLong(position);
    return super.tooLong(
      position,
      "check the input, raise the limit, or read a large body with section",
    );
  }

  override skipMark(): void {
    if (this.position > 0 || this.current === "closed" || !this.readAhead(1, false)) return;
    if (this.pages.textStart === 0) return;
    this.offset = 1 - this.base;
    this.show(1, 1);
  }

  /** Undoes the run that has stalled, and gives what it is waiting for. */
  rewind(): Stall<S> {
    const stall = this.stall!;
    this.stall = undefined;
    if (this.current === "waiting") this.current = "open";
    this.floor = this.floorAtRecordStart;
    this.moveTo(this.recordStart);
    return stall;
  }

  /** Lets errors make do with the excerpt that they can have, until more input comes. */
  stopWaitingForExcerpts(): void {
    this.patientFrom = this.pages.end + 1;
  }

  /** Takes in one chunk, or the end, and says whether the source had one ready. Only while open. */
  receive(): boolean {
    if (this.isReceiving) throw new TypeError("a cursor cannot be read from inside its own source");
    const { intake, pages } = this;
    const mayKeep = this.supply.givesAway === true && this.parts !== undefined;
    this.forget();
    this.isReceiving = true;
    try {
      const chunk = this.supply.source.$next();
      if (chunk === WAIT) return false;
      if (this.current === "open") this.endWith(intake.take(chunk, pages, mayKeep));
    } catch (error) {
      if (this.current === "open") this.endWith(intake.finish({ error, thrown: true }, pages));
    } finally {
      this.isReceiving = false;
    }
    return true;
  }

  override close(): void {
    if (this.current === "closed") return;
    const { pages, position, medium, supply } = this;
    if (medium.noun === "byte" && position < pages.end) {
      supply.lender?.()?.takeBack(medium.handOver(pages.slice(position, pages.end)));
    }
    pages.forgetAfter(position + MARGIN);
    super.close();
    this.supply.source.$close();
  }

  protected override handOverLast(length: number): S {
    if (!this.supply.givesAway) return super.handOverLast(length);
    return this.medium.slice(this.data, this.offset - length, this.offset);
  }

  protected override show(from: number, to: number): void {
    super.show(from, to);
    this.windowId = ++windowsShown;
  }

  /** An async record is held whole, because it may have to be run again. */
  private get heldFrom(): number {
    const from = Math.min(this.pin, this.position);
    return this.supply.isAsync ? Math.min(from, this.recordStart) : from;
  }

  /** The position that no step may look at or past. One unit is allowed for seeing a token's end. */
  private get limit(): number {
    return this.isInPart ? Infinity : this.heldFrom + this.maxLength + 1;
  }

  /** Reads a sync source until the input reaches `goal`. */
  private gather(goal: number): void {
    if (this.supply.isAsync) return;
    while (this.current === "open" && this.pages.end < goal) this.receive();
  }

  /** Shows the rest of the page if that reaches `goal`, and else a bridge to a little past `goal`. */
  private showFrom(position: number, goal: number): void {
    const { pages } = this;
    const { start, data } = pages.pageAt(position);
    const pageEnd = start + data.length;
    const to = Math.min(goal <= pageEnd ? pageEnd : goal + BRIDGE, pages.end, this.limit);
    this.show(position, pages.splits(to) ? to + 1 : to);
  }

  private forget(): void {
    if (this.supply.isWhole) return;
    const forErrors = Math.max(this.recordStart, this.position - ERROR_REACH);
    this.pages.forgetBefore(Math.min(this.heldFrom, forErrors) - MARGIN);
  }

  private endWith(ending: Failure | End | undefined): void {
    if (ending === undefined) return;
    this.current = ending === END ? "ended" : "failed";
    if (ending !== END) this.failure = ending;
    // An async source may be a socket, on which the failure has yet to be answered.
    if (!this.supply.isAsync) quietly(() => this.supply.source.$close());
  }

  private waitFor(wanted: number, optional: boolean, sought?: Sought<S>): never {
    this.stall = { wanted, limit: this.limit, optional, sought };
    this.current = "waiting";
    this.interrupt();
  }

  private interrupt(): never {
    this.interruptions++;
    throw this.interruption;
  }
}
