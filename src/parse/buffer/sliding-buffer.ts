import { Doubt } from "../diagnostics/site.js";
import type { CursorSettings } from "../options.js";
import { Inflow, type Supply } from "./inflow.js";
import type { Mark, Outlook } from "./input-buffer.js";
import type { Failure, Intake } from "./intake.js";
import type { Data, Medium } from "./medium.js";
import { SourcedBuffer } from "./sourced-buffer.js";
import type { Sought, Stall } from "./stall.js";

/** How far behind the cursor a seek or a lookbehind may go. */
export const HISTORY = 1024;
/** What really stays: that, and as much again behind a cursor that has gone back. */
const MARGIN = 2 * HISTORY;
/** How far back in one record an error can still point. */
const ERROR_REACH = 2 ** 20;
/** How much more than it must a window takes when it has to join pages. */
const BRIDGE = 256;

/**
 * Input that comes in chunks. They are held as pages, and the window is one page, or a bridge across
 * several for a step that needs its units side by side. So most of the input is never copied.
 *
 * The window never reaches further than `maxLength` allows. So the cursors' short paths need no check,
 * and what is too long does not depend on the chunks.
 */
export class SlidingBuffer<S extends Data> extends SourcedBuffer<S> {
  /** What a regex has found out about the window. It is dropped when the window moves. */
  windowNotes: unknown = undefined;
  readonly inflow: Inflow<S>;
  /** What the latest run that stalled is waiting for. */
  awaited: Stall<S> | undefined = undefined;
  /** No seek may go back past this, so that many short seeks cannot add up to a long one. */
  private floor = 0;
  private floorAtRecordStart = 0;
  /** Excerpts are not waited for before the input has reached this position. */
  private patientFrom = 0;

  constructor(
    medium: Medium<S>,
    settings: CursorSettings,
    intake: Intake<S>,
    readonly supply: Supply,
  ) {
    super(medium, settings);
    this.inflow = new Inflow(supply, intake, this.pages);
  }

  override get size(): number | undefined {
    return this.supply.size;
  }

  override get knownEnd(): number {
    return this.bound ?? Infinity;
  }

  override get maxLength(): number {
    return this.supply.keepsAll ? Infinity : this.settings.text.maxLength;
  }

  override get adviceOnLength(): string {
    return this.supply.adviceOnLength ?? super.adviceOnLength;
  }

  /** Whether the window reaches the end of the input, and there is room in the limit to see that. */
  get isFinal(): boolean {
    const reached = this.base + this.end;
    return this.inflow.state === "ended" && reached === this.pages.end && reached < this.limit;
  }

  /** Whether it is worth waiting a moment for the rest of an excerpt. */
  get isPatient(): boolean {
    return this.pages.end >= this.patientFrom;
  }

  override fill(count: number, outlook?: Outlook<S>): boolean {
    const isEnough = this.holds(count, outlook);
    const goal = Math.min(this.position + (outlook?.useful ?? count), this.limit, this.knownEnd);
    this.readUpTo(goal);
    if (this.state === "closed") return false;
    this.setWindow(this.position, this.endOfWindow(goal, this.limit));
    return isEnough;
  }

  override holds(count: number, outlook?: Outlook<S>): boolean {
    if (this.state === "closed") return false;
    const wanted = this.reclaim() + count;
    if (wanted > this.knownEnd) return false;
    if (wanted > this.limit && this.state === "open") throw this.errors.tooLong(this.heldFrom);
    const needed = Math.min(this.position + (outlook?.needed ?? count), this.limit);
    return this.obtain(wanted, Math.max(wanted, needed), outlook?.sought);
  }

  override reaches(position: number): boolean {
    this.readUpTo(position);
    if (this.pages.end >= position) return true;
    if (this.state === "waiting") this.interrupt();
    if (this.state === "open" && this.inflow.state === "flowing") this.waitFor(position, false);
    return false;
  }

  override doubtAt(position: number): Doubt {
    const isMoot = this.inflow.state !== "flowing" || this.state === "waiting";
    return isMoot ? Doubt.None : this.medium.doubt(this.pages, position);
  }

  override readOn(): boolean {
    return !this.supply.isAsync && this.receive();
  }

  override awaitMore(_position: number, optional: boolean): void {
    if (this.state === "waiting" || !this.canRerun || (optional && !this.isPatient)) return;
    this.waitFor(this.pages.end + 1, optional);
  }

  /** Brings `count` units behind the cursor into the window, or as many of them as are held. */
  widenBehind(count: number): void {
    const { pages } = this;
    const from = Math.max(this.position - count, pages.start, pages.textStart);
    if (from < this.base)
      this.setWindow(pages.splits(from) ? from - 1 : from, this.base + this.end);
  }

  override mark(position = this.reclaim()): Mark {
    const mark = super.mark(position);
    if (position < this.position) this.moveTo(this.position);
    return mark;
  }

  override earliest(): number {
    if (this.supply.keepsAll) return this.settings.origin;
    const from = Math.min(this.pin, this.position) - HISTORY;
    this.floor = Math.max(this.floor, from, this.pages.start);
    return this.floor;
  }

  override isSureToHold(position: number): boolean {
    return this.supply.keepsAll || position >= Math.max(this.keptFrom, this.pages.start);
  }

  override moveTo(position: number): void {
    const { base, end } = this;
    this.offset = position - base;
    if (this.offset < this.mirror.start) this.mirror.clear();
    // Going back brings the limit back too, and the window may now reach past it.
    if (position < base || position > base + end || base + end >= this.limit) {
      this.setWindow(position, position);
    }
  }

  override commit(): void {
    super.commit();
    this.floorAtRecordStart = this.floor;
  }

  override skipByteOrderMark(): void {
    const mayHaveOne = this.medium.noun === "character" && this.position === 0;
    if (!mayHaveOne || this.state === "closed" || !this.reaches(1)) return;
    if (this.pages.textStart === 0) return;
    this.offset = 1 - this.base;
    this.setWindow(1, 1);
  }

  override unread(count: number): S {
    const { position } = this;
    // A small section usually lies in the window that was shut.
    if (count === 1 && this.hasUnreadWindow) return super.unread(count);
    this.obtain(position + count, position + count);
    return this.pages.slice(position, this.endOfWindow(position + count, Infinity));
  }

  override discard(count: number): void {
    this.floor = this.position + count;
    super.discard(count);
  }

  override takeOut(unread: S, count: number): S {
    // A chunk may be changed or transferred, so only one that has all its memory to itself is not copied.
    const isLarge = count > 2 * MARGIN && this.supply.partsWithChunks;
    const isSeparate = isLarge && count === (unread as Uint8Array).buffer?.byteLength;
    const page = isSeparate ? this.pages.pageAt(this.position) : undefined;
    if (page?.start !== this.position || page.data.length !== count)
      return super.takeOut(unread, count);
    this.discard(count);
    this.pages.keepOnlyTail(this.position, MARGIN);
    this.setWindow(this.position, this.position);
    return unread;
  }

  override rewind(): void {
    this.floor = this.floorAtRecordStart;
    super.rewind();
  }

  /** Lets errors make do with the excerpt that they can have, until more input comes. */
  losePatience(): void {
    this.patientFrom = this.pages.end + 1;
  }

  /** Takes in one chunk, or the end, and says whether the source had one ready. Only while it flows. */
  receive(): boolean {
    const { supply, pages } = this;
    if (!supply.keepsAll) pages.forgetBefore(this.keptFrom);
    const mayKeep = supply.partsWithChunks === true && this.borrower !== undefined;
    const hasCome = this.inflow.receive(mayKeep);
    this.reporter?.finishReady();
    return hasCome;
  }

  protected get failure(): Failure | undefined {
    return this.inflow.failure;
  }

  protected letGo(): void {
    this.pages.forgetAfter(this.position + MARGIN);
    this.inflow.close();
  }

  protected override setWindow(from: number, to: number): void {
    this.windowNotes = undefined;
    super.setWindow(from, to);
  }

  /** An async record is held whole, because it may have to be run again. */
  protected override get heldFrom(): number {
    const from = Math.min(this.pin, this.position);
    return this.supply.isAsync ? Math.min(from, this.recordStart) : from;
  }

  private get keptFrom(): number {
    const forErrors = Math.max(this.recordStart, this.position - ERROR_REACH);
    return Math.min(this.heldFrom, forErrors) - MARGIN;
  }

  /** The position that no step may look at or past. One unit is allowed for seeing a token's end. */
  private get limit(): number {
    return this.heldFrom + this.maxLength + 1;
  }

  /** Whether the input reaches `wanted`. If it stalls, that is until it reaches `needed`. */
  private obtain(wanted: number, needed: number, sought?: Sought<S>): boolean {
    if (this.state === "waiting") this.interrupt();
    this.readUpTo(wanted);
    if (this.state === "closed") return false;
    if (this.pages.end >= wanted) return true;
    if (this.inflow.state === "flowing") this.waitFor(needed, false, sought);
    if (this.inflow.state === "failed") this.interrupt();
    return false;
  }

  /** Reads a sync source until the input reaches `goal`. */
  private readUpTo(goal: number): void {
    while (this.inflow.state === "flowing" && this.pages.end < goal && this.readOn());
  }

  /** The end of the cursor's page if that reaches `goal`, and else that of a bridge to a little past it. */
  private endOfWindow(goal: number, limit: number): number {
    const { pages } = this;
    const { start, data } = pages.pageAt(this.position);
    const pageEnd = start + data.length;
    const to = Math.min(goal <= pageEnd ? pageEnd : goal + BRIDGE, pages.end, limit);
    return pages.splits(to) ? to + 1 : to;
  }

  private waitFor(wanted: number, optional: boolean, sought?: Sought<S>): never {
    this.awaited = { wanted, limit: this.limit, optional, sought };
    this.stall();
  }
}
