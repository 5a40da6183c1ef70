import { checkNumber, checkString, INDEX, INTEGER, type NumberKind } from "../contract/checks.js";
import { attempt, type Outcome, type SeekError, seekFailure } from "../sync/index.js";
import { Ok, type Result } from "../values/index.js";
import { INSPECT } from "../values/show.js";
import {
  type Complaint,
  type ParseError,
  parseError,
  type Site,
  THE_END,
} from "./errors/parse-error.js";
import { Tried } from "./errors/tried.js";
import type { Reel } from "./input/reel.js";
import { StreamReel } from "./input/stream-reel.js";
import { type Data, sharedLength } from "./input/units.js";
import type { CursorSettings } from "./options.js";
import { ParserCursor } from "./parser.js";

/** Something that was missed, under the name that its `expect` gave it. */
class Named {
  constructor(readonly name: string) {}
}

/**
 * What the cursors on text and on bytes share. `S` is a run of items, and `Literal` what can be
 * looked for. The subclasses put short paths in front of the methods that parsers live in.
 */
export abstract class Scanner<out T, S extends Data, Literal, Test, out E> extends ParserCursor<
  T,
  E
> {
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
   * Whether `literal` comes next. It consumes nothing.
   *
   * @example
   * ```ts
   * chars("=> x").at("=>"); // => true
   * ```
   */
  at(literal: Literal): boolean {
    return this.comes(this.$literal("at", literal));
  }

  /**
   * Consumes `literal` if it comes next, and tells whether it did.
   *
   * @example
   * ```ts
   * chars("=> x").eat("=>"); // => true
   * ```
   */
  eat(literal: Literal): boolean {
    if (this.consume(this.$literal("eat", literal))) return true;
    return this.missed(literal);
  }

  /**
   * Consumes items while they pass `test`. The first rejected one stays.
   *
   * @example
   * ```ts
   * chars("42px").nextWhile(/\d/); // => "42"
   * ```
   */
  nextWhile(test: Test): S {
    const scan = this.$scanner("nextWhile", test);
    return this.token(() => {
      do scan();
      while (this.$reel.offset >= this.$reel.end && this.$reel.fill(1));
    });
  }

  /**
   * Skips items while they pass `test`, and counts them. It holds nothing.
   *
   * @example
   * ```ts
   * chars("  x").skipWhile(/\s/); // => 2
   * ```
   */
  skipWhile(test: Test): number {
    const scan = this.$scanner("skipWhile", test);
    let count = 0;
    do count += scan();
    while (this.$reel.offset >= this.$reel.end && this.$reel.fill(1));
    return count;
  }

  /**
   * Consumes all before `literal`, which stays, or all to the end.
   *
   * @example
   * ```ts
   * chars("a b --> c").nextUntil("-->"); // => "a b "
   * ```
   */
  nextUntil(literal: Literal): S {
    const stop = this.$literal("nextUntil", literal);
    return this.token(() => this.$reel.advanceTo(stop));
  }

  /**
   * Demands exactly `count` code points or bytes. More than `maxLength` are refused at once.
   *
   * @example
   * ```ts
   * chars("😀ab").read(2); // => "😀a"
   * ```
   */
  read(count: number): S {
    const reel = this.$reel;
    checkNumber(undefined, "read", "count", count, INDEX);
    if (count > reel.maxLength) throw this.tooLong(reel.position);
    const start = reel.position;
    return this.token(() => {
      let left = count;
      for (let enough = true; left > 0 && enough; left -= this.$advance(left))
        enough = reel.has(left);
      if (left > 0) throw this.$errorAt(start, start, this.shortOf(count, count - left));
    });
  }

  /**
   * Demands exactly `count` code points or bytes, and holds none of them. So if streamed input ends
   * more than 1,024 units into them, the cursor cannot go back, and stays at the end.
   *
   * @example
   * ```ts
   * const input = chars("abc");
   * input.skip(2);
   * input.next(); // => Some("c")
   * ```
   */
  skip(count: number): void {
    const reel = this.$reel;
    const start = reel.position;
    let left = checkNumber(undefined, "skip", "count", count, INDEX);
    try {
      do left -= this.$advance(left);
      while (left > 0 && reel.fill(1));
      if (left > 0) throw this.$errorAt(start, start, this.shortOf(count, count - left));
    } finally {
      if (left > 0 && start >= reel.earliest()) reel.moveTo(start);
    }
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

  /**
   * Checks a literal, and gives its units.
   *
   * @internal
   */
  protected abstract $literal(method: string, literal: Literal): S;

  /** @internal */
  protected abstract $show(literal: Literal): string;

  /**
   * Checks a test. The result moves past the items in the buffer that pass it, and counts them.
   *
   * @internal
   */
  protected abstract $scanner(method: string, test: Test): () => number;

  /**
   * Moves past `count` items, or all in the buffer, and counts them.
   *
   * @internal
   */
  protected abstract $advance(count: number): number;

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

  /** @internal */
  protected consume(literal: S): boolean {
    if (!this.comes(literal)) return false;
    this.$reel.offset += literal.length;
    return true;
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
  protected shortOf(count: number, got: number): Complaint {
    const unit = typeof this.$reel.buffer === "string" ? "character" : "byte";
    const found = got > 0 ? `${got} and then ${THE_END}` : THE_END;
    return { expected: [`${count} ${unit}${count === 1 ? "" : "s"}`], found };
  }

  /** It reads on only while what has come could still be the start of `literal`. */
  private comes(literal: S): boolean {
    const reel = this.$reel;
    for (;;) {
      const shared = sharedLength(reel.buffer, reel.offset, literal);
      const reached = reel.offset + shared;
      if (shared === literal.length)
        return reached <= reel.end && !reel.units.splits(reel.buffer, reached);
      if (reached < reel.end || !reel.fill(shared + 1)) return false;
    }
  }

  /** What `advance` moves past. If that throws, the cursor goes back. */
  private token(advance: () => void): S {
    const reel = this.$reel;
    const start = reel.position;
    const pin = reel.hold(start);
    try {
      advance();
      return this.$keep(reel.since(start));
    } catch (error) {
      reel.moveTo(start);
      throw error;
    } finally {
      reel.pin = pin;
    }
  }

  /**
   * A part of the buffer, as it is handed to the caller.
   *
   * @internal
   */
  protected abstract $keep(data: S): S;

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
