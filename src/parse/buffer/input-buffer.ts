import { type Fault, further } from "../diagnostics/furthest.js";
import { type Complaint, type ParseError, parseError } from "../diagnostics/parse-error.js";
import type { CursorSettings } from "../options.js";
import type { Data, Medium } from "./medium.js";
import { Pages } from "./pages.js";
import type { Part } from "./part.js";
import type { Sought } from "./stall.js";
import { UnitMirror } from "./unit-mirror.js";

/** What the buffer can expect of its source. docs/architecture.md draws how these follow each other. */
export type BufferState =
  /** More may come. */
  | "open"
  /** The current run needs input that has not come, and will be undone. */
  | "waiting"
  /** Nothing more will come, and a step that needs more throws the source's error. */
  | "failed"
  /** All the input has come. */
  | "ended"
  | "closed";

/** The `pin` while nothing is pinned. */
const UNPINNED = Infinity;

/** About how much memory a `ParseError` takes, in units. */
const ERROR_SIZE = 1024;

/**
 * A cursor's input. This class has all of it from the start, and a `SlidingBuffer` gets it in chunks.
 *
 * A cursor reads the *window*, which is `data` up to `end`, and moves `offset` forward in it. For all
 * else it calls a method. An *offset* counts from the window's start, a *position* from the input's.
 */
export class InputBuffer<S extends Data> {
  offset = 0;
  data: S;
  /** The length of `data`, or 0 while the window is shut, so that every step has to call `fill`. */
  end: number;
  /** The position of the window's start. */
  base = 0;
  /** For text: which part of the window can be read quickly. It never starts past the cursor. */
  readonly mirror = new UnitMirror();
  /** How many calls of a parser or a record function are under way. */
  runs = 0;
  /** How many steps have been cut short, by a failure of the input or to wait for more of it. */
  interruptions = 0;
  protected current: BufferState = "ended";
  /** The earliest position that an open attempt or token may have to go back to. */
  protected pin = UNPINNED;
  /** The sections that are unfinished, oldest first. While there are any, the window is shut. */
  protected parts: Part<S>[] | undefined = undefined;
  /** Whether one of them is moving the cursor. */
  protected isInPart = false;
  /** The failure that has got furthest in the current run. */
  private furthest: Fault | undefined = undefined;
  private errorsGiven = 0;
  private held: Pages<S> | undefined = undefined;

  constructor(
    readonly medium: Medium<S>,
    readonly settings: CursorSettings,
    data: S,
  ) {
    this.data = data;
    this.end = data.length;
  }

  get state(): BufferState {
    return this.current;
  }

  get position(): number {
    return this.base + this.offset;
  }

  /** Whether a parser, a lexer or an attempt is running. */
  get isInParser(): boolean {
    return this.runs > 0 || this.pin !== UNPINNED;
  }

  /** Whether the window is only a part of the input. */
  get slides(): boolean {
    return false;
  }

  /** The most that may be held. */
  get maxLength(): number {
    return Infinity;
  }

  /** All that is held, in and around the window. Whole input needs this only for errors and locations. */
  get pages(): Pages<S> {
    if (this.held === undefined) {
      this.held = new Pages(this.medium);
      this.held.append(this.data);
      if (this.data[0] === "\ufeff") this.held.startWithMark();
    }
    return this.held;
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

  /** Brings the unit at the cursor into the mirror, and says whether there is one. For text only. */
  reflect(): boolean {
    if (this.offset >= this.end && !this.fill(1)) return false;
    this.mirror.reflect(this.data as string, this.offset, this.end);
    return true;
  }

  /** Whether `count` units lie ahead. Once that is true, they are in the window. */
  has(count: number): boolean {
    return this.end - this.offset >= count || this.fill(count);
  }

  /**
   * Brings `count` units ahead into the window, and up to `hoped` if it may. It gives `false` if the
   * input ends first, with all that is left in the window, and throws if the input fails first.
   */
  fill(count: number, _hoped?: number): boolean {
    return this.reach(count);
  }

  /** `fill` for a look far ahead: the units are then in `pages`, and need not be in the window. */
  reach(count: number): boolean {
    this.skipParts();
    return this.end - this.offset >= count;
  }

  /**
   * Says that a step is no use before `count` units lie ahead, and `sought` has come. On async input it
   * then waits for all that at once.
   */
  anticipate(_count: number, _sought?: Sought<S>): void {}

  /**
   * Reads up to `position` for an error or a location, and says whether there is that much. A failure of
   * the input is left for the step that needs it. What is `optional` is waited for only briefly.
   */
  readAhead(position: number, _optional: boolean): boolean {
    return position <= this.pages.end;
  }

  /** Keeps the input from `position` on, until `unpin` is called with the result. */
  pinAt(position: number): number {
    const outer = this.pin;
    if (position < outer) this.pin = position;
    return outer;
  }

  unpin(outer: number): void {
    this.pin = outer;
  }

  /** The earliest position that can be sought. */
  earliest(): number {
    return 0;
  }

  /** Moves to a position that is held. */
  moveTo(position: number): void {
    if (position < this.base && this.current !== "closed") this.show(0, this.pages.end);
    this.offset = position - this.base;
    if (this.offset < this.mirror.start) this.mirror.clear();
  }

  /** The input from a position that is held up to the cursor, for the caller to keep. */
  since(position: number): S {
    const { medium, base } = this;
    if (position < base) return medium.handOver(this.pages.slice(position, this.position));
    return medium.handOver(medium.slice(this.data, position - base, this.offset));
  }

  /** Says that an outermost run starts at the cursor, which is a record or else a call of `parse`. */
  beginRun(_isRecord: boolean): void {
    this.furthest = undefined;
    this.skipParts();
  }

  /** Says that nothing before the cursor will be read again, unless it is pinned. */
  commit(): void {}

  /** Sets aside what comes next, after any earlier parts. The cursor's next step skips what is not read. */
  addPart(part: Part<S>): void {
    this.parts ??= [];
    this.parts.push(part);
    this.shut();
  }

  /** The next chunk of `part`, for the caller to keep, or `undefined` at its end. */
  readPart(part: Part<S>): S | undefined {
    while (this.parts![0] !== part) this.skipFirstPart();
    const length = this.advancePart();
    if (length > 0) return this.handOverLast(length);
    this.dropFirstPart("complete");
    return undefined;
  }

  /** Gets ready for a step of the cursor, and gives the position at which that starts. */
  skipParts(): number {
    while (this.parts !== undefined && !this.isInPart) this.skipFirstPart();
    return this.position;
  }

  /** At the very start, steps over the byte-order mark of a string, as decoding does for bytes. */
  skipMark(): void {
    if (this.position > 0 || this.end === 0 || this.data[0] !== "\ufeff") return;
    // It leaves the window, so that a regex finds the start of the input after it.
    this.offset = 1;
    this.show(1, this.pages.end);
  }

  /** Counts a failure towards the `furthest` of the errors that follow in this run. */
  noteFault(fault: Fault): void {
    this.furthest = further(this.furthest, fault);
  }

  /** An error about the input between two positions. If the first is forgotten, it points at the cursor. */
  errorAt(from: number, to: number, complaint: Complaint): ParseError {
    const known = this.furthest;
    const fault = { from, to, complaint };
    const isFurthest = known === undefined || known.from <= from || known.from < to;
    const error = this.errorOf(fault, isFurthest ? undefined : this.errorOf(known));
    this.noteFault(fault);
    return error;
  }

  errorHere(complaint: Complaint): ParseError {
    return this.errorAt(this.position, this.position, complaint);
  }

  /** The error for what starts at `position`, and would need more than `maxLength`. */
  tooLong(position: number, advice = "check the input, or raise the limit"): ParseError {
    const problem = `this needs more than maxLength (${this.maxLength}) held at once; ${advice}`;
    return this.errorAt(position, position, { problem, code: "TOO_LONG" });
  }

  /**
   * Readies an error that its receiver may keep. Until its stack is read, an error holds the receiver of
   * each frame, and so all this input. Reading is slow, so it stops once the errors outweigh the input.
   */
  giveAway(error: ParseError): void {
    this.errorsGiven++;
    if (this.errorsGiven * ERROR_SIZE >= this.pages.end - this.pages.start) return;
    void error.stack;
    void error.furthest.stack;
  }

  /** Ends reading. The input around the cursor stays, for errors and locations. */
  close(): void {
    this.current = "closed";
    this.parts = undefined;
    this.shut();
  }

  /** The last `length` units of a part, which are in the window. */
  protected handOverLast(length: number): S {
    return this.medium.handOver(this.medium.slice(this.data, this.offset - length, this.offset));
  }

  /** Makes the input between two positions the window. The cursor keeps its position. */
  protected show(from: number, to: number): void {
    const data = this.pages.slice(from, to);
    this.offset += this.base - from;
    this.base = from;
    this.data = data;
    this.end = data.length;
    this.mirror.clear();
  }

  private shut(): void {
    this.end = 0;
    this.mirror.clear();
  }

  private advancePart(): number {
    this.isInPart = true;
    this.end = this.data.length;
    this.commit();
    try {
      return this.parts![0].advance(this);
    } finally {
      this.commit();
      this.isInPart = false;
      this.shut();
    }
  }

  private skipFirstPart(): void {
    const part = this.parts![0];
    try {
      while (this.advancePart() > 0) part.state = "skipped";
    } catch (error) {
      // The input has ended or failed in there, which this step reports for all the parts.
      if (this.current === "waiting") throw error;
      while (this.parts !== undefined) this.dropFirstPart("skipped");
      throw error;
    }
    this.dropFirstPart("complete");
  }

  private dropFirstPart(state: Part<S>["state"]): void {
    const part = this.parts?.shift();
    if (part?.state === "open") part.state = state;
    if (this.parts?.length !== 0) return;
    this.parts = undefined;
    this.end = this.data.length;
    // The limit applies again, and may cut the window short.
    this.moveTo(this.position);
  }

  private errorOf({ from, to, complaint }: Fault, furthest?: ParseError): ParseError {
    const { medium, settings, position } = this;
    const site = medium.site(this, from, to);
    const shown = site ?? medium.site(this, position, position)!;
    const error = parseError(settings.name, shown, complaint, furthest);
    if (site === undefined) error.message += ` (from offset ${from})`;
    return error;
  }
}
