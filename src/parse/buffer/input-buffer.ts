import { checkEnd, type Fated } from "../../contract/fate.js";
import { CLOSED, END_OF_PART, THE_END } from "../diagnostics/parse-error.js";
import type { CursorSettings } from "../options.js";
import type { Drafts } from "./drafts.js";
import type { Forks } from "./fork.js";
import type { Data, Medium, MirrorOf } from "./medium.js";
import type { PageStore } from "./page-store.js";
import { ITEMS_HELD, type Pages } from "./pages.js";
import { Reporter } from "./reporter.js";
import { Runs } from "./runs.js";
import type { Sought, Stall } from "./stall.js";
import type { Stock, Store } from "./store.js";
import { UndoLog } from "./undo-log.js";

/** In every state but `"open"` the window is shut, so that each step of the cursor has to call `fill`. */
export type BufferState =
  | "open"
  /** Sections are reading the input, until the cursor's next step has them finish. */
  | "inSections"
  /** The cursor is closed. The source is not yet, because a run or a mark may still need it. */
  | "closing"
  | "closed";

/** What a step can say about the input that it will want after the `count` that it asks for. */
export interface Outlook<S> {
  /** So many units would be of use in the window, if they can be had. */
  readonly useful?: number;
  /** It cannot finish before so many units lie ahead, and `sought` has come. */
  readonly needed?: number;
  readonly sought?: Sought<S>;
}

/** A position that the buffer can go back to, until the mark is released. Marks nest. */
export interface Mark {
  readonly position: number;
  readonly outerPin: number;
  readonly undoCount: number;
  readonly bitPosition: number;
}

/** The `pin` while no mark is held. */
const UNPINNED = Infinity;

/** How far behind the cursor a seek or a lookbehind may go on a stream. */
export const HISTORY = 1024;
/** What really stays: that, and as much again behind a cursor that has gone back. */
const MARGIN = 2 * HISTORY;
/** How far back in one record of a stream an error can still point. */
const ERROR_REACH = 2 ** 20;

const BLOCKS_COUNT =
  "an async run holds each block that it has read in, so split it, or raise the limit";

/** A token or an entry of the undo log takes far more memory than a unit, so each counts as this many. */
const UNITS_PER_OBJECT = 32;
/** So many may be held under any limit. */
const FEWEST_OBJECTS = 2 ** 21;

/**
 * A cursor's input: a *window* over a {@link Store}, with the marks, the bound, the limit and the rule for failures.
 *
 * A cursor reads `data` up to `end`, and moves `offset` forward in it. For all else it calls a method. An *offset*
 * counts from the window's start, a *position* from the input's. The window never reaches further than `maxLength`
 * allows, so the cursors' short paths need no check, and what is too long does not depend on how the input is cut.
 */
export class InputBuffer<S extends Data> {
  offset = 0;
  data: S;
  /** The length of `data`, or less at a `bound`, or 0 while the window is shut. */
  end: number;
  /** The position of the window's start. */
  base: number;
  /** The position at which the input ends for now, inside a `within`. All before it is known to exist. */
  bound: number | undefined = undefined;
  /** The position in bits that `withBits` has reached. It counts only while that is in the byte behind the cursor, so 0 clears it. */
  bitPosition = 0;
  /** For text: which part of the window can be read quickly. It never starts past the cursor. */
  readonly mirror: MirrorOf<S>;
  /** What a regex has found out about the window. It is dropped when the window moves. */
  windowNotes: unknown = undefined;
  state: BufferState = "open";
  readonly runs = new Runs();
  /** Whether the window is only a part of the input. */
  readonly slides: boolean;
  /** The most units that may be held. */
  readonly maxLength: number;
  /** Whoever is reading while the state is `"inSections"`. `finish` moves past what they have not read. */
  sections: { finish(): void } | undefined = undefined;
  /** The latest position in this run at which a step has wanted more than the input had, or -1. */
  cutShortAt = -1;
  /** Whether the program has closed the cursor from outside its parser. */
  isStopped = false;
  /** The forks that read its source, which end when it closes that. */
  forks: Forks | undefined = undefined;
  /** On async input: the errors that more of it could complete. */
  drafts: Drafts | undefined = undefined;
  /** What the latest run that stalled is waiting for. */
  awaited: Stall<S> | undefined = undefined;
  /** Where the token starts that is being taken, if one is. */
  tokenStart = UNPINNED;
  /** The earliest position of any mark. */
  private pin = UNPINNED;
  /** Where a run that stalls is started again. */
  private recordStart: number;
  private isRepeat = false;
  /** On a stream no seek may go back past this, so that many short seeks cannot add up to a long one. */
  private floor = 0;
  private floorAtRecordStart = 0;
  private undoLog: UndoLog | undefined = undefined;
  private reporter: Reporter | undefined = undefined;
  /** The cursor whose closing has closed this. Its fate says whether a further step may see the end. */
  private closedCursor: Fated | undefined = undefined;
  /** `data.length`, which is slow to ask for in code that sees both text and bytes. */
  private length: number;

  /** For a whole input, `data` is all of it. */
  constructor(
    readonly medium: Medium<S>,
    readonly settings: CursorSettings,
    readonly store: Store<S>,
    data?: S,
  ) {
    this.mirror = medium.newMirror?.() as MirrorOf<S>;
    this.slides = data === undefined;
    this.data = data ?? medium.empty;
    this.length = this.data.length;
    this.end = this.length;
    this.base = settings.origin;
    this.recordStart = settings.origin;
    this.maxLength = store.keepsAll ? Infinity : settings.text.maxLength;
  }

  get position(): number {
    return this.base + this.offset;
  }

  get isClosed(): boolean {
    return this.state === "closed" || this.state === "closing";
  }

  /** `isClosed` for a step, which throws if the cursor was closed before its end without being asked to. */
  get isOver(): boolean {
    if (this.closedCursor) checkEnd(this.closedCursor);
    return this.isClosed;
  }

  /** Whether the cursor or its source was stopped, so that the end which a reader sees is not the input's. */
  get isPartial(): boolean {
    return this.isStopped || this.store.$isPartial === true;
  }

  /** Whether a parser or a lexer is running, or a `within` is. Whatever reads the cursor then only borrows it. */
  get isInRun(): boolean {
    return this.runs.count > 0 || this.bound !== undefined;
  }

  /** Whether a parser, a lexer or an attempt is running. */
  get isInParser(): boolean {
    return this.runs.count > 0 || this.runs.depth > 0 || this.pin !== UNPINNED;
  }

  /** The position at which the input is known to end, or `Infinity`. All before it can be moved to at once. */
  get knownEnd(): number {
    const { store } = this;
    return this.bound ?? (store.kind === "pages" ? Infinity : this.settings.origin + store.size!);
  }

  /** What an error calls the end. */
  get endName(): string {
    return this.bound === undefined ? THE_END : END_OF_PART;
  }

  /** The most tokens, or things to undo, that may be held. */
  get maxObjects(): number {
    return Math.max(FEWEST_OBJECTS, this.maxLength / UNITS_PER_OBJECT);
  }

  /** All that is held of a text or a stream. Random access has none. */
  get pages(): Pages<S> {
    return this.store.held as Pages<S>;
  }

  get errors(): Reporter {
    this.reporter ??= new Reporter(this);
    return this.reporter;
  }

  /** The position that no step may look at or past. One unit is allowed for seeing a token's end. */
  get limit(): number {
    return this.heldFrom + this.maxLength + 1;
  }

  // ---- Asking for input

  /** Whether `count` units lie ahead. Once that is true, they are in the window. */
  has(count: number): boolean {
    return this.end - this.offset >= count || this.fill(count);
  }

  /** Whether `count` is a length that lies in the window, and within the limit. */
  canTake(count: number): boolean {
    return count >>> 0 === count && count <= this.end - this.offset && count <= this.maxLength;
  }

  /**
   * What `has` does if the window is too short. It gives `false` if the input ends first, with all that is
   * left in the window, and throws if the input fails first.
   */
  fill(count: number, outlook?: Outlook<S>): boolean {
    if (!this.slides) return this.holds(count);
    const isEnough = this.getAhead(count, outlook);
    if (this.isClosed) return false;
    const { position, limit, knownEnd } = this;
    const goal = Math.min(position + (outlook?.useful ?? count), limit, knownEnd);
    if (goal === knownEnd) this.get(position, goal);
    else this.takeReady(position, goal);
    if (this.isClosed) return false;
    this.setWindow(position, this.store.endOfWindow(position, goal, limit));
    return isEnough;
  }

  /** Notes that a step at the cursor has met the end, for the `atEnd` of an error that may follow. */
  meetEnd(): true {
    if (this.bound === undefined) this.cutShortAt = this.position;
    return true;
  }

  /** `has` for a look far ahead: `slice` can then give the units, which need not be in the window. */
  holds(count: number): boolean {
    if (this.store.kind === "pages") return this.getAhead(count);
    return !this.isOver && this.reclaim() + count <= this.knownEnd;
  }

  /** Whether the input is that long. This is no step: it has no limit, and leaves a failure for one. */
  reaches(position: number): boolean {
    const { store, runs } = this;
    if (store.kind !== "pages") return position <= this.settings.origin + store.size!;
    const stock = this.takeReady(position, position);
    if (stock === "held") return true;
    if (runs.isStalled) runs.stall();
    if (stock === "coming" && !this.isClosed) this.stall(position, position);
    return false;
  }

  /** The input between two positions that have been reached. It may share memory with the window. */
  slice(from: number, to: number): S {
    if (this.store.kind === "blocks") this.get(from, to);
    return this.store.slice(from, to);
  }

  /** Makes the input end at `bound`, which must be known to exist, or lifts that. */
  setBound(bound: number | undefined): void {
    this.bound = bound;
    this.bitPosition = 0;
    if (this.state === "open") this.openWindow();
  }

  /** Takes in one piece of a stretch that is coming, and says whether the source had it ready. */
  receive(from: number, to: number): boolean {
    const { store } = this;
    const keptFrom = store.kind === "pages" ? this.keptFrom : Math.min(this.tokenStart, from);
    const hasCome = store.receive(from, to, keptFrom, this.state === "inSections");
    // Pages may be forgotten before the run has ended.
    if (store.kind === "pages") this.drafts?.finishReady();
    return hasCome;
  }

  /** Stops the run until the input between two positions has come. If that is `optional`, it is waited for only briefly. */
  stall(from: number, wanted: number, optional = false, sought?: Sought<S>): never {
    if (this.store.isFull) throw this.errors.tooLong(this.recordStart, BLOCKS_COUNT);
    this.awaited = { from, wanted, limit: this.limit, optional, sought };
    return this.runs.stall();
  }

  // ---- Going back

  /** Keeps the input from `position` on, until the mark is released. */
  mark(position = this.reclaim()): Mark {
    const outerPin = this.pin;
    if (position < outerPin) this.pin = position;
    // The limit has come back too, and the window may now reach past it.
    if (position < this.position) this.moveTo(this.position);
    const { undoLog, bitPosition } = this;
    return { position, outerPin, undoCount: undoLog?.length ?? 0, bitPosition };
  }

  release(mark: Mark): void {
    this.pin = mark.outerPin;
    if (this.canBeUndone) return;
    this.undoLog = undefined;
    if (this.state === "closing") this.closeSource();
  }

  /** Goes back to `mark`, as if nothing had been read since. */
  undo(mark: Mark): void {
    this.moveTo(mark.position);
    this.bitPosition = mark.bitPosition;
    this.undoEffects(mark);
  }

  /** `undo` and `release`. */
  abandon(mark: Mark): void {
    try {
      this.undo(mark);
    } finally {
      this.release(mark);
    }
  }

  /** Calls what `onUndo` was given since `mark`, except inside more than so many `lexers`. */
  undoEffects(mark: Mark, lexers?: number): void {
    this.undoLog?.undoSince(mark.undoCount, lexers);
  }

  onUndo(undo: () => unknown): void {
    if (!this.canBeUndone) return;
    this.undoLog ??= new UndoLog();
    this.undoLog.add(undo, this.runs.lexers);
    if (this.undoLog.length > this.maxObjects)
      throw this.errors.tooLong(Math.min(this.pin, this.heldFrom));
  }

  /** The earliest position that can be sought. */
  earliest(): number {
    if (!this.forgets) return this.settings.origin;
    const from = Math.min(this.pin, this.position) - HISTORY;
    this.floor = Math.max(this.floor, from, this.pages.start);
    return this.floor;
  }

  /** Whether a position in the current record is sure to be held still, with no mark on it. */
  isSureToHold(position: number): boolean {
    return !this.forgets || position >= Math.max(this.keptFrom, this.pages.start);
  }

  /** Moves to a position that has been reached. */
  moveTo(position: number): void {
    const { base, end } = this;
    this.offset = position - base;
    this.bitPosition = 0;
    if (this.mirror && this.offset < this.mirror.start) this.mirror.clear();
    if (!this.slides) {
      if (position < base && !this.isClosed) this.setWindow(0, this.pages.end);
    } else if (position < base || position > base + end || base + end >= this.limit) {
      this.setWindow(position, position);
    }
  }

  /** Empties the window, so that the next step has to ask the store. */
  dropWindow(): void {
    this.setWindow(this.position, this.position);
  }

  /** The input from a position that has been reached up to the cursor, for the caller to keep. */
  since(position: number): S {
    const { medium, base } = this;
    // A mark on blocks holds nothing, so the limit has not counted from there.
    const isTooLong = this.position - position > this.maxLength && this.store.kind === "blocks";
    if (isTooLong) throw this.errors.tooLong(position);
    if (position >= base)
      return medium.handOver(medium.slice(this.data, position - base, this.offset));
    return medium.handOver(this.slice(position, this.position));
  }

  /** Brings `count` units of text behind the cursor into the window, or as many of them as are held. */
  widenBehind(count: number): void {
    const { pages } = this;
    const from = Math.max(this.position - count, pages.start, pages.textStart);
    if (from < this.base)
      this.setWindow(pages.splits(from) ? from - 1 : from, this.base + this.end);
  }

  // ---- Runs

  /** Says that an outermost run starts at the cursor, which is a record or else a call of `parseAll` or `parseNext`. */
  beginRun(isRecord: boolean): void {
    this.reporter?.beginRun();
    this.cutShortAt = -1;
    this.sections?.finish();
    if (this.store.forks?.failure) this.dropWindow();
    if (isRecord || this.runs.isRepeatable) this.commit();
  }

  /** Says that nothing before the cursor will be read again, unless it is marked. */
  commit(): void {
    this.recordStart = this.base + this.offset;
    this.floorAtRecordStart = this.floor;
    if (this.undoLog !== undefined && this.pin === UNPINNED) this.undoLog = undefined;
    this.store.beginRun?.(this.isRepeat);
    this.isRepeat = false;
  }

  /** Undoes the run that has stalled. That may have closed the cursor, which is undone too. */
  rewind(): void {
    this.drafts?.finishThoseOfThisRun();
    this.runs.interruption = undefined;
    this.runs.postponed = undefined;
    if (this.state === "closing") this.reopen();
    this.floor = this.floorAtRecordStart;
    this.isRepeat = true;
    this.moveTo(this.recordStart);
    this.undoLog?.undoSince(0);
  }

  /** At the very start of a text, steps over a byte-order mark that came in a string, as decoding does for bytes. */
  skipByteOrderMark(): void {
    if (this.position > 0 || this.medium.itemIsUnit || this.isClosed) return;
    const hasOne = this.slides
      ? this.reaches(1) && this.pages.textStart > 0
      : this.data[0] === "\ufeff";
    if (!hasOne) return;
    // It leaves the window, so that a regex finds the start of the input after it.
    this.offset = 1 - this.base;
    this.setWindow(1, this.slides ? 1 : this.pages.end);
  }

  // ---- Sections

  /** Shuts the window. `sections` read through `unread`, until the cursor's next step has them finish. */
  beginSections(sections: { finish(): void }): void {
    this.sections = sections;
    this.shut(this.isClosed ? this.state : "inSections");
    this.discard(0);
  }

  /** Finishes any sections, and gives the position at which the cursor's next step starts. */
  reclaim(): number {
    this.sections?.finish();
    return this.position;
  }

  endSections(): void {
    this.sections = undefined;
    if (this.isClosed) return;
    this.reopen();
    this.moveTo(this.position);
  }

  /** Whether the window that was shut for sections still has the next unit. */
  get hasUnreadWindow(): boolean {
    return this.offset < this.length && !this.isClosed && !this.runs.isStalled;
  }

  /** What comes next: `count` units or more, unless the input ends first. It has no limit. */
  unread(count: number): S {
    // A small section usually lies in the window that was shut.
    if (!this.slides || (count === 1 && this.hasUnreadWindow)) {
      return this.medium.slice(this.data, this.offset, this.length);
    }
    const { position, store } = this;
    this.get(position, position + count);
    return store.slice(position, store.endOfWindow(position, position + count, Infinity));
  }

  /** Moves past `count` units of what `unread` gave. On a stream, no seek can go back into them. */
  discard(count: number): void {
    this.offset += count;
    this.floor = this.position;
    this.commit();
  }

  /** The same for the start of `unread`, which it gives for the caller to keep, change or transfer. */
  takeOut(unread: S, count: number): S {
    const { position, store } = this;
    this.discard(count);
    const isLarge = count > 2 * MARGIN && store.kind === "pages";
    if (!isLarge || !(store as PageStore<S>).giveAway(unread, position, count, MARGIN))
      return unread.slice(0, count) as S;
    this.dropWindow();
    return unread;
  }

  // ---- Closing

  /** Ends reading. The input around the cursor stays, for errors and locations. */
  close(cursor?: Fated): void {
    if (this.isClosed) return;
    this.closedCursor = cursor;
    this.sections = undefined;
    this.shut("closing");
    // The errors of an async run may need more of the source, and so does a mark on blocks.
    const isNeeded = this.store.kind === "blocks" ? this.canBeUndone : this.runs.isRepeatable;
    if (!isNeeded) this.closeSource();
  }

  closeSource(): void {
    if (this.state === "closed") return;
    this.sections = undefined;
    this.shut("closed");
    this.drafts?.finishAll();
    this.forks?.end();
    this.store.close(this.position + MARGIN);
    if (this.store.kind === "blocks") this.dropWindow();
  }

  /** Whether what has been forgotten is gone for good. */
  private get forgets(): boolean {
    return this.store.kind === "pages" && !this.store.keepsAll;
  }

  /** Whether anything could still undo what has been read. */
  private get canBeUndone(): boolean {
    return this.runs.isRepeatable || this.pin !== UNPINNED;
  }

  /** The earliest position that counts towards `maxLength`. An async record on a stream is held whole, to be run again. */
  private get heldFrom(): number {
    const { store, position } = this;
    const start = Math.min(this.tokenStart, position);
    if (store.kind === "blocks") return start;
    return Math.min(this.pin, start, store.isAsync ? this.recordStart : position);
  }

  private get keptFrom(): number {
    if (this.medium.isOfItems) return this.heldFrom - ITEMS_HELD;
    const forErrors = Math.max(this.recordStart, this.position - ERROR_REACH);
    return Math.min(this.heldFrom, forErrors) - MARGIN;
  }

  /** Gets the next `count` units, within the limit, and says whether the input has so many. */
  private getAhead(count: number, outlook?: Outlook<S>): boolean {
    if (this.isOver) return false;
    const position = this.reclaim();
    const { limit } = this;
    const wanted = position + count;
    if (wanted > this.knownEnd) return false;
    if (wanted > limit && !this.runs.isStalled) throw this.errors.tooLong(this.heldFrom);
    const needed = Math.min(position + (outlook?.needed ?? count), limit);
    if (this.get(position, wanted, Math.max(wanted, needed), outlook?.sought))
      return !this.isClosed;
    // A parser must not take this for the end of a record.
    if (this.store.$isPartial && this.runs.count > 0) this.runs.fail(this.errors.here(CLOSED));
    return false;
  }

  /**
   * The one rule for input that is not there: gives `false` at its end, throws its failure, and stalls for what is
   * still to come. A stall lasts until the input reaches `needed`, and `sought` has come.
   */
  private get(from: number, to: number, needed = to, sought?: Sought<S>): boolean {
    if (this.runs.isStalled) this.runs.stall();
    const stock = this.takeReady(from, to);
    if (stock === "coming") this.stall(from, needed, false, sought);
    if (stock === "failed") this.runs.fail(this.store.failure!.error);
    return stock === "held";
  }

  private takeReady(from: number, to: number): Stock {
    const { store } = this;
    let stock = store.stock(from, to);
    // A stall costs far more than an item, so an async source of those is asked too.
    const asks = !store.isAsync || this.medium.isOfItems;
    while (stock === "coming" && asks && this.receive(from, to)) stock = store.stock(from, to);
    return stock;
  }

  /** Makes the input between two positions the window. The cursor keeps its position. */
  private setWindow(from: number, to: number): void {
    const data = this.store.slice(from, to);
    this.offset += this.base - from;
    this.base = from;
    this.data = data;
    this.length = data.length;
    this.windowNotes = undefined;
    this.mirror?.clear();
    if (this.state === "open") this.openWindow();
  }

  private reopen(): void {
    if (this.closedCursor) this.closedCursor.$fate = null;
    this.closedCursor = undefined;
    this.state = "open";
    this.openWindow();
  }

  private openWindow(): void {
    const { length, bound, base } = this;
    this.end = bound !== undefined && bound - base < length ? bound - base : length;
  }

  private shut(state: BufferState): void {
    this.state = state;
    this.end = 0;
    this.mirror?.clear();
  }
}
