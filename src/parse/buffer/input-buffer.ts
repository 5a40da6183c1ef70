import type { Fault } from "../diagnostics/furthest.js";
import type { Level } from "../diagnostics/levels.js";
import { END_OF_PART, THE_END } from "../diagnostics/parse-error.js";
import { Doubt, type Site } from "../diagnostics/site.js";
import type { CursorSettings } from "../options.js";
import type { Data, Medium } from "./medium.js";
import { Pages } from "./pages.js";
import { Reporter } from "./reporter.js";
import type { Sought } from "./stall.js";
import { UndoLog } from "./undo-log.js";
import { UnitMirror } from "./unit-mirror.js";

/** docs/internals.md draws how these follow each other. */
export type BufferState =
  | "open"
  /** The current run needs input that has not come, and will be undone. */
  | "waiting"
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
}

/** Someone other than the cursor who is reading the input. */
export interface Borrower {
  /** Moves past what it has not read, and ends the loan. */
  finish(): void;
}

/** The `pin` while no mark is held. */
export const UNPINNED = Infinity;

/** A token or an entry of the undo log takes far more memory than a unit, so each counts as this many. */
const UNITS_PER_OBJECT = 32;
/** So many may be held under any limit. */
const FEWEST_OBJECTS = 2 ** 21;

/**
 * A cursor's input. This class has all of it from the start, and a `SlidingBuffer` gets it in chunks.
 *
 * A cursor reads the *window*, which is `data` up to `end`, and moves `offset` forward in it. For all
 * else it calls a method. An *offset* counts from the window's start, a *position* from the input's.
 */
export class InputBuffer<S extends Data> {
  offset = 0;
  data: S;
  /** The length of `data`, or less at a `bound`. It is 0 while the window is shut, so that every step has to call `fill`. */
  end: number;
  /** The position of the window's start. */
  base: number;
  /** The position at which the input ends for now, inside a `within`. All before it is known to exist. */
  bound: number | undefined = undefined;
  /** How many calls of `within`, `lookAt` and `nested` are under way. */
  depth = 0;
  /** The innermost of those of `nested`. */
  level: Level | undefined = undefined;
  /** For text: which part of the window can be read quickly. It never starts past the cursor. */
  readonly mirror = new UnitMirror();
  state: BufferState = "open";
  /** How many calls of a parser, a record function or a lexer are under way. */
  runs = 0;
  /** How many steps have been cut short, by a failure of the input or to wait for more of it. */
  interruptions = 0;
  /** Whether someone is there to run the parser again, if a step stalls. */
  canRerun = false;
  /** Who has the input on loan. The window is then shut. */
  borrower: Borrower | undefined = undefined;
  /** The earliest position of any mark. */
  protected pin = UNPINNED;
  protected undoLog: UndoLog | undefined = undefined;
  protected reporter: Reporter | undefined = undefined;
  /** That of `data`. To ask for it here is slow, because this code sees both text and bytes. */
  protected length: number;
  private held: Pages<S> | undefined = undefined;

  constructor(
    readonly medium: Medium<S>,
    readonly settings: CursorSettings,
    data: S,
  ) {
    this.data = data;
    this.length = data.length;
    this.end = this.length;
    this.base = settings.origin;
  }

  get position(): number {
    return this.base + this.offset;
  }

  /** Whether a parser, a lexer or an attempt is running. */
  get isInParser(): boolean {
    return this.runs > 0 || this.depth > 0 || this.pin !== UNPINNED;
  }

  /** Whether the window is only a part of the input. */
  get slides(): boolean {
    return false;
  }

  /** The length of the input, if that is known before it is read. */
  get size(): number | undefined {
    return this.length;
  }

  /** The position at which bytes are known to end, or `Infinity`. All before it can be moved to at once. */
  get knownEnd(): number {
    return Math.min(this.bound ?? Infinity, this.settings.origin + (this.size ?? Infinity));
  }

  /** What an error calls the end. */
  get endName(): string {
    return this.bound === undefined ? THE_END : END_OF_PART;
  }

  /** The most units that may be held. */
  get maxLength(): number {
    return Infinity;
  }

  /** The most tokens, or things to undo, that may be held. */
  get maxObjects(): number {
    return Math.max(FEWEST_OBJECTS, this.maxLength / UNITS_PER_OBJECT);
  }

  get adviceOnLength(): string {
    return "check the input, or raise the limit";
  }

  /** All that is held, in and around the window. Whole input needs this only for errors and locations. */
  get pages(): Pages<S> {
    if (this.held === undefined) {
      this.held = new Pages(this.medium, this.settings.origin);
      this.held.append(this.data);
      if (this.data[0] === "\ufeff") this.held.startWithMark();
    }
    return this.held;
  }

  get errors(): Reporter {
    this.reporter ??= new Reporter(this);
    return this.reporter;
  }

  /** What the latest interruption threw. */
  get interruption(): unknown {
    return undefined;
  }

  /** Whether a step has met an error that the source threw, as opposed to gave as an `Err`. */
  get sourceThrew(): boolean {
    return false;
  }

  /** Throws any interruption that has come after a count of `interruptions`, which a parser may have caught. */
  rethrowSince(interruptions: number): void {
    if (this.interruptions !== interruptions) throw this.interruption;
  }

  // ---- Asking for input

  /** Whether `count` units lie ahead. Once that is true, they are in the window. */
  has(count: number): boolean {
    return this.end - this.offset >= count || this.fill(count);
  }

  /**
   * What `has` does if the window is too short. It gives `false` if the input ends first, with all that is
   * left in the window, and throws if the input fails first.
   */
  fill(count: number, _outlook?: Outlook<S>): boolean {
    return this.holds(count);
  }

  /** `has` for a look far ahead: the units are then in `pages`, and need not be in the window. */
  holds(count: number): boolean {
    this.reclaim();
    return this.end - this.offset >= count;
  }

  /** Whether the input is that long. This is no step: it has no limit, and leaves a failure for one. */
  reaches(position: number): boolean {
    return position <= this.pages.end;
  }

  /** What is held between two positions. It may share memory with the window. */
  slice(from: number, to: number): S {
    return this.pages.slice(from, to);
  }

  /** Makes the input end at `bound`, which must be known to exist, or lifts that. */
  setBound(bound: number | undefined): void {
    this.bound = bound;
    if (this.state !== "closed") this.openWindow();
  }

  // ---- For errors

  siteOf({ from, to }: Fault): Site | undefined {
    return this.medium.site(this.pages, from, to);
  }

  /** What input that may yet come could change about an error at `position`. */
  doubtAt(_position: number): Doubt {
    return Doubt.None;
  }

  /** Takes in more for an error at `position` if that cannot stop the run, and says whether it did. */
  readOn(_position: number): boolean {
    return false;
  }

  /** Stops the run until more has come. If that is `optional`, it is waited for only briefly. */
  awaitMore(_position: number, _optional: boolean): void {}

  // ---- Going back

  /** Keeps the input from `position` on, until the mark is released. */
  mark(position = this.reclaim()): Mark {
    const outerPin = this.pin;
    if (position < outerPin) this.pin = position;
    return { position, outerPin, undoCount: this.undoLog?.length ?? 0 };
  }

  release(mark: Mark): void {
    this.pin = mark.outerPin;
    if (!this.canBeUndone) this.undoLog = undefined;
  }

  /** Goes back to `mark`, as if nothing had been read since. */
  undo(mark: Mark): void {
    this.moveTo(mark.position);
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

  onUndo(undo: () => unknown, lexers: number): void {
    if (!this.canBeUndone) return;
    this.undoLog ??= new UndoLog();
    this.undoLog.add(undo, lexers);
    if (this.undoLog.length > this.maxObjects) throw this.errors.tooLong(this.heldFrom);
  }

  /** The earliest position that can be sought. */
  earliest(): number {
    return this.settings.origin;
  }

  /** Whether a position in the current record is sure to be held still, with no mark on it. */
  isSureToHold(_position: number): boolean {
    return true;
  }

  /** Moves to a position that is held. */
  moveTo(position: number): void {
    if (position < this.base && this.state !== "closed") this.setWindow(0, this.pages.end);
    this.offset = position - this.base;
    if (this.offset < this.mirror.start) this.mirror.clear();
  }

  /** The input from a position that is held up to the cursor, for the caller to keep. */
  since(position: number): S {
    const { medium, base } = this;
    if (position < base) return medium.handOver(this.slice(position, this.position));
    return medium.handOver(medium.slice(this.data, position - base, this.offset));
  }

  // ---- Runs

  /** Says that an outermost run starts at the cursor, which is a record or else a call of `parse`. */
  beginRun(isRecord: boolean): void {
    this.reporter?.beginRun();
    this.borrower?.finish();
    if (isRecord || this.canRerun) this.commit();
  }

  /** Says that nothing before the cursor will be read again, unless it is marked. */
  commit(): void {}

  /** At the very start, steps over the byte-order mark of a string, as decoding does for bytes. */
  skipByteOrderMark(): void {
    if (this.position > 0 || this.end === 0 || this.data[0] !== "\ufeff") return;
    // It leaves the window, so that a regex finds the start of the input after it.
    this.offset = 1;
    this.setWindow(1, this.pages.end);
  }

  // ---- Loans

  /** Shuts the window. `borrower` reads through `unread`, until the cursor's next step has it finish. */
  lend(borrower: Borrower): void {
    this.borrower = borrower;
    this.shut();
    this.discard(0);
  }

  /** Ends any loan, and gives the position at which the cursor's next step starts. */
  reclaim(): number {
    this.borrower?.finish();
    return this.position;
  }

  endLoan(): void {
    this.borrower = undefined;
    if (this.state === "closed") return;
    this.openWindow();
    this.moveTo(this.position);
  }

  /** Whether the window that was shut for a loan still has the next unit. */
  get hasUnreadWindow(): boolean {
    return this.state === "open" && this.offset < this.length;
  }

  /** What comes next: `count` units or more, unless the input ends first. It has no limit. */
  unread(_count: number): S {
    return this.medium.slice(this.data, this.offset, this.length);
  }

  /** Moves past `count` units of what `unread` gave. On streamed input, no seek can go back into them. */
  discard(count: number): void {
    this.offset += count;
    this.commit();
  }

  /** The same for the start of `unread`, which it gives for the caller to keep. */
  takeOut(unread: S, count: number): S {
    this.discard(count);
    return unread.slice(0, count) as S;
  }

  /** Ends reading. The input around the cursor stays, for errors and locations. */
  close(): void {
    this.state = "closed";
    this.borrower = undefined;
    this.shut();
  }

  /** The earliest position that counts towards `maxLength`. */
  protected get heldFrom(): number {
    return Math.min(this.pin, this.position);
  }

  /** Whether anything could still undo what has been read. */
  private get canBeUndone(): boolean {
    return this.canRerun || this.pin !== UNPINNED;
  }

  /** Makes the input between two positions the window. The cursor keeps its position. */
  protected setWindow(from: number, to: number): void {
    const data = this.slice(from, to);
    this.offset += this.base - from;
    this.base = from;
    this.data = data;
    this.length = data.length;
    this.openWindow();
    this.mirror.clear();
  }

  protected openWindow(): void {
    const { length, bound, base } = this;
    this.end = bound !== undefined && bound - base < length ? bound - base : length;
  }

  protected shut(): void {
    this.end = 0;
    this.mirror.clear();
  }
}
