import { checkNumber, checkString, INTEGER, type NumberKind } from "../contract/checks.js";
import { attempt, type Outcome, type SeekError, seekFailure } from "../sync/index.js";
import { Ok, type Result } from "../values/index.js";
import { INSPECT } from "../values/show.js";
import { type Complaint, type ParseError, parseError, type Site } from "./errors/parse-error.js";
import { Tried } from "./errors/tried.js";
import type { Reel } from "./input/reel.js";
import { StreamReel } from "./input/stream-reel.js";
import type { Data } from "./input/units.js";
import type { CursorSettings } from "./options.js";
import { ParserCursor } from "./parser.js";

/** Something that was missed, under the name that its `expect` gave it. */
class Named {
  constructor(readonly name: string) {}
}

/** A cursor on text or bytes: where it is, how it moves back, and how its errors say where they are. */
export abstract class ReelCursor<out T, S extends Data, Literal, out E> extends ParserCursor<T, E> {
  /** @internal */
  readonly $reel: Reel<S>;
  /** @internal */
  protected readonly settings: CursorSettings;
  private tried: Tried | undefined;

  /** @internal */
  constructor(reel: Reel<S>, settings: CursorSettings) {
    super();
    this.$reel = reel;
    this.settings = settings;
    if (reel instanceof StreamReel) reel.tooLong = (position) => this.tooLong(position);
  }

  /**
   * The offset of the cursor from the start of the input: UTF-16 units, as `slice` takes them, or bytes.
   *
   * @example
   * ```ts
   * const input = chars("😀!");
   * input.next();
   * input.position; // => 2
   * ```
   */
  get position(): number {
    return this.$reel.position;
  }

  get atEnd(): boolean {
    const reel = this.$reel;
    return reel.offset >= reel.end && !reel.fill(1);
  }

  /**
   * Throws a {@link ParseError} about here, or about the input from `position` to here.
   *
   * @example
   * ```ts
   * chars("x").parse((input) => input.fail("no")).unwrapErr().message; // => "1:1: no"
   * ```
   */
  fail(message: string, position: number = this.position): never {
    checkString(undefined, "fail", "message", message);
    checkNumber(undefined, "fail", "position", position, upTo(this.position));
    throw this.$errorAt(position, this.position, { problem: message });
  }

  /**
   * Moves to a `position`. One past the end is an `Err`, and the cursor stops at the end. One inside a
   * surrogate pair is an `Err`, and the cursor stays. So is one on streamed input that is more than
   * 1,024 units behind both the cursor and any open attempt.
   *
   * @example
   * ```ts
   * chars("abc").seekTo(2); // => Ok(2)
   * ```
   */
  seekTo(position: number): Result<number, SeekError> {
    const reel = this.$reel;
    const start = reel.position;
    checkNumber(undefined, "seekTo", "position", position, INTEGER);
    if (this.$closed) return seekFailure("CLOSED", position);
    if (position < 0) return seekFailure("BEFORE_START", position);
    if (position < reel.earliest()) return seekFailure("FORGOTTEN", position);
    while (position > reel.base + reel.end) {
      reel.offset = reel.end;
      if (!reel.fill(1)) return seekFailure("PAST_END", position);
    }
    reel.moveTo(position);
    if (!reel.units.splits(reel.buffer, reel.offset)) return Ok(position);
    reel.offset--;
    if (start >= reel.earliest()) reel.moveTo(start);
    return seekFailure("SPLIT_CHARACTER", position);
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest. All that is read
   * during one is held until it ends.
   *
   * @example
   * ```ts
   * const input = chars("1e");
   * input.attempt((c) => c.match(/\de/).andThen(() => c.match(/\d+/))); // => None
   * input.position; // => 0
   * ```
   */
  attempt<R extends Outcome>(fn: (cursor: this) => R): R {
    const reel = this.$reel;
    const start = reel.position;
    const pin = reel.hold(start);
    const tried = (this.tried ??= new Tried());
    tried.enter(start);
    try {
      return attempt(this, fn, () => reel.moveTo(start));
    } finally {
      reel.pin = pin;
      tried.leave(reel.position);
    }
  }

  /** @internal */
  $progress(): number {
    return this.$reel.position;
  }

  /** @internal */
  $begin(): void {
    this.$reel.begin();
    this.tried?.clear();
  }

  /** @internal */
  $error(complaint?: Complaint): ParseError {
    const names = (this.tried?.at(this.position) ?? []).map((item) =>
      item instanceof Named ? item.name : this.$show(item as Literal),
    );
    return this.$errorAt(
      this.position,
      this.position,
      complaint ?? { expected: [...new Set(names)] },
    );
  }

  /**
   * An error about the input between two positions. If the first is forgotten, it points at the cursor.
   *
   * @internal
   */
  $errorAt(from: number, to: number, complaint: Complaint): ParseError {
    const site = this.$site(from, to);
    if (site) return parseError(this.settings.name, site, complaint);
    const error = parseError(this.settings.name, this.$site(this.position, 0)!, complaint);
    error.message += ` (from offset ${from})`;
    return error;
  }

  /** @internal */
  override $release(): void {
    this.$reel.close();
  }

  /** @internal */
  override [INSPECT](): string {
    const { buffer, offset, end, position, units } = this.$reel;
    const ahead = this.$show(
      units.slice(buffer, offset, Math.min(end, offset + 16)) as Data as Literal,
    );
    const state = this.$closed ? "" : ` at ${position}: ${ahead}${end - offset > 16 ? "…" : ""}`;
    return `${typeof buffer === "string" ? "Chars" : "Bytes"}${super[INSPECT]()}${state}`;
  }

  /** @internal */
  protected abstract $show(literal: Literal): string;

  /** @internal */
  protected abstract $site(from: number, to: number): Site | undefined;

  /**
   * `fill(1)` for `next()`. Outside a parser, a source that throws closes the cursor (law 5).
   *
   * @internal
   */
  protected refill(): boolean {
    try {
      return this.$reel.fill(1);
    } catch (error) {
      if (this.$reel.sourceThrew() && this.$reel.parsers === 0) this.$fail(error);
      throw error;
    }
  }

  /**
   * Notes that `item` was looked for here in vain.
   *
   * @internal
   */
  protected missed(item: unknown): false {
    (this.tried ??= new Tried()).add(this.$reel.base + this.$reel.offset, item);
    return false;
  }

  /**
   * The error of an `expect` that missed.
   *
   * @internal
   */
  protected unmet(literal: Literal, name: string | undefined): ParseError {
    this.missed(
      name === undefined ? literal : new Named(checkString(undefined, "expect", "name", name)),
    );
    return this.$error();
  }

  /** @internal */
  protected tooLong(position: number): ParseError {
    const problem = `this needs more than maxLength (${this.$reel.maxLength}) held at once; check the input, or raise the limit`;
    return this.$errorAt(position, position, { problem, code: "TOO_LONG" });
  }
}

export const upTo = (limit: number): NumberKind => [
  `an integer from 0 to ${limit}`,
  (n) => Number.isInteger(n) && n >= 0 && n <= limit,
];
