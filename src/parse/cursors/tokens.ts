import { checkTest } from "../../contract/callbacks.js";
import {
  between,
  checkBoolean,
  checkFunction,
  checkNumber,
  checkObject,
  checkString,
  INDEX,
  LIMIT,
} from "../../contract/checks.js";
import { checkEnd } from "../../contract/fate.js";
import { type End, END } from "../../contract/signals.js";
import { attempt, Iter, type Outcome } from "../../sync/index.js";
import { holds, type Verdict } from "../../values/answers.js";
import { None, type Option, Some } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { Expectations } from "../diagnostics/expectations.js";
import type { Fault } from "../diagnostics/furthest.js";
import type { Level } from "../diagnostics/levels.js";
import type { Location } from "../diagnostics/locator.js";
import { type Complaint, ParseError } from "../diagnostics/parse-error.js";
import type { TokensOptions } from "../options.js";
import { wasStopped } from "../runs/run.js";
import type { CharsIter } from "./chars.js";
import { ParserCursor } from "./cursor.js";
import type { CharsInput, TokensInput } from "./inputs.js";
import { Lexer } from "./lexer.js";
import type { TokenRing } from "./token-ring.js";
import type { TokenSource } from "./token-source.js";

/** Where a token starts and ends. */
export interface Span {
  readonly start: Location;
  readonly end: Location;
}

/** A token's `kind` property, or the token itself if it is no object. */
export type KindOf<T> = T extends { readonly kind: infer Kind }
  ? Kind
  : T extends object
    ? typeof ADD_A_KIND
    : T;

const ADD_A_KIND =
  "a token that is an object needs a kind: add one, as in map((t) => ({ ...t, kind: t.type }))";

/** A token cursor, in full or as a parser is given it. */
type Peeking<Token> = { peek(): Option<Token> };

/** Those of the tokens `T` that can have the kind `K`, with that kind. */
export type OfKind<T, K> = T extends { readonly kind: infer Kind }
  ? [Kind] extends [K]
    ? T
    : [K & Kind] extends [never]
      ? never
      : T & { readonly kind: K }
  : T extends object
    ? never
    : T & K;

/**
 * The cursor of {@link tokens} and {@link CharsIter.tokens}. It remembers where each token stood, so its errors underline
 * the token. It holds the tokens that were peeked at, and all since the oldest open `attempt`. A token's
 * *kind* is its `kind` property, or the token itself if it is no object.
 *
 * @example
 * ```ts
 * new TokensIter(chars("ab"), (input) => input.next()).collect(); // => ["a", "b"]
 * ```
 */
export class TokensIter<out T, out E = unknown> extends ParserCursor<
  T,
  E,
  never,
  TokensInput<T, E>
> {
  /** @internal */
  readonly $buffer: InputBuffer<Data>;
  /** @internal */
  readonly $missed = new Expectations();
  private readonly lexer: TokenSource<T>;
  private readonly ring: TokenRing<T>;
  private readonly maxDepth: number;
  /** The number of the next token. */
  private taken = 1;
  private attempts = 0;
  private relexes = 0;
  /** While it is `"skipping"`, what cannot be lexed is stepped over. */
  private mode: "reading" | "skipping" = "reading";

  constructor(
    input: CharsIter<E>,
    fn: (input: CharsInput<E>) => Option<T>,
    options?: TokensOptions,
  );
  /** @internal */
  constructor(source: TokenSource<T>);
  constructor(
    input: CharsIter<E> | TokenSource<T>,
    fn?: (input: CharsInput<E>) => Option<T>,
    options: TokensOptions = {},
  ) {
    super();
    const text = input instanceof ParserCursor ? input : undefined;
    this.$buffer = text?.$buffer ?? (input as TokenSource<T>).buffer;
    if (text) checkFunction(text, "tokens", "fn", fn);
    checkObject(text, "tokens", "options", options);
    const { zeroWidth = false, maxDepth = this.$buffer.settings.maxDepth } = options;
    this.maxDepth = checkNumber(text, "tokens", "maxDepth", maxDepth, LIMIT);
    checkBoolean(text, "tokens", "zeroWidth", zeroWidth);
    this.lexer = text ? new Lexer(text, fn!, zeroWidth) : (input as TokenSource<T>);
    this.ring = this.lexer.ring;
  }

  override get atEnd(): boolean {
    return this.indexAhead(0) < 0;
  }

  /**
   * Where the token that was consumed last starts and ends.
   *
   * @example
   * ```ts
   * const letters = chars("ab").tokens((input) => input.next());
   * letters.next();
   * [letters.span.start.column, letters.span.end.column]; // => [1, 2]
   * ```
   */
  get span(): Span {
    return this.spanAt(this.taken - 1);
  }

  /**
   * The offset at which the next token starts, or else the input ends. It peeks at that token.
   *
   * @example
   * ```ts
   * chars("  a").tokens((input) => (input.eat(" ") ? None : input.next())).nextStart; // => 2
   * ```
   */
  get nextStart(): number {
    return this.indexAhead(0) < 0 ? this.lexer.endOffset : this.ring.startOf(this.taken);
  }

  /**
   * The offset at which the token that was consumed last ends. With `nextStart`, it gives a node its range.
   *
   * @example
   * ```ts
   * const letters = chars("ab").tokens((input) => input.next());
   * letters.next();
   * letters.lastEnd; // => 1
   * ```
   */
  get lastEnd(): number {
    return this.ring.endOf(this.taken - 1);
  }

  override next(): Option<T> {
    const index = this.indexAhead(0);
    return index < 0 ? None : Some(this.takeAt(index));
  }

  override peek(n = 0): Option<T> {
    if (n !== 0) checkNumber(undefined, "peek", "n", n, INDEX);
    const index = this.indexAhead(n);
    return index < 0 ? None : Some(this.ring.tokens[index] as T);
  }

  /**
   * Where the token `n` places ahead starts and ends. It consumes nothing.
   *
   * @example
   * ```ts
   * const letters = chars("ab").tokens((input) => input.next());
   * letters.peekSpan(1).map((span) => span.start.column); // => Some(2)
   * ```
   */
  peekSpan(n = 0): Option<Span> {
    const index = this.indexAhead(checkNumber(undefined, "peekSpan", "n", n, INDEX));
    return index < 0 ? None : Some(this.spanAt(this.taken + n));
  }

  /**
   * The line and column of any offset that is held, which on whole input is all of them.
   *
   * @example
   * ```ts
   * chars("a\nb").tokens((input) => input.next()).locate(2).unwrap().line; // => 2
   * ```
   */
  locate(offset: number): Option<Location> {
    return this.lexer.locate(offset);
  }

  /**
   * Whether the next token is of this kind. It consumes nothing. With a `name`, a miss is listed in the next error here.
   *
   * @example
   * ```ts
   * chars("(").tokens((input) => input.next()).at("("); // => true
   * ```
   */
  at<Token>(this: Peeking<Token>, kind: NoInfer<KindOf<Token>>, name?: string): boolean;
  at(kind: unknown, name?: string): boolean {
    const index = this.indexAhead(0);
    const isAt = this.isOfKind(index, kind);
    return name === undefined ? isAt : this.$named(isAt, name);
  }

  /**
   * Consumes the next token if it is of this kind, and tells whether it did. An error lists the kinds that
   * were missed.
   *
   * @example
   * ```ts
   * chars("(").tokens((input) => input.next()).eat("("); // => true
   * ```
   */
  eat<Token>(this: Peeking<Token>, kind: NoInfer<KindOf<Token>>): boolean;
  eat(kind: unknown): boolean {
    const index = this.indexAhead(0);
    if (!this.isOfKind(index, kind)) return this.$missed.add(this.$progress(), kind);
    this.takeAt(index);
    return true;
  }

  /**
   * Demands a token of this kind, and gives it, narrowed by that kind. Or it demands one that satisfies
   * `predicate`, and a type guard narrows it. `name` is what the error calls it.
   *
   * @example
   * ```ts
   * const words = chars("let").tokens((input) => input.match(/\w+/));
   * const keyword = words.parseAll((tokens) => tokens.eat("const") || tokens.expect("var"));
   * keyword.unwrapErr().message; // => '1:1: expected "const" or "var", found "let"'
   * ```
   */
  expect<Token, const Kind extends KindOf<Token>>(
    this: Peeking<Token>,
    kind: Kind,
    name?: string,
  ): OfKind<Token, Kind>;
  expect<S extends T>(predicate: (token: T) => token is S, name: string): S;
  expect(predicate: (token: T) => Verdict, name: string): T;
  expect(wanted: unknown, name?: string): T {
    if (typeof wanted === "function") {
      checkString(undefined, "expect", "name", name!);
      const test = checkTest(undefined, "expect", wanted as (token: T) => unknown);
      const next = this.nextIf((token) => holds("expect", test(token)));
      if (next.kind === "some") return next.value;
    } else {
      const index = this.indexAhead(0);
      if (this.isOfKind(index, wanted)) return this.takeAt(index);
    }
    throw this.$unmet(wanted, name);
  }

  /**
   * Drops tokens, and text that cannot be lexed, up to a token of one of these kinds or the end. It is how a
   * parser gets back on track after an error. Text that it has dropped stays so, even if an attempt gives up.
   *
   * @example
   * ```ts
   * const tokens = chars("a?b;c").tokens((input) => input.match(/[a-z;]/));
   * tokens.skipUntil(";");
   * tokens.collect(); // => [";", "c"]
   * ```
   */
  skipUntil<Token>(this: Peeking<Token>, ...kinds: NoInfer<KindOf<Token>>[]): void;
  skipUntil(...kinds: unknown[]): void {
    this.skipping(() => {
      for (let index = this.indexAhead(0); index >= 0; index = this.indexAhead(0)) {
        if (kinds.some((kind) => this.isOfKind(index, kind))) return;
        this.takeAt(index);
      }
    });
  }

  /**
   * Forgets the tokens that were only peeked at, so that they are lexed again. Call it after changing the
   * lexer's mode. What the lexer gave to `onUndo` for them is called.
   *
   * @example
   * ```ts
   * let word = /\w/;
   * const tokens = chars("ab").tokens((input) => input.match(word));
   * tokens.peek(); // => Some("a")
   * word = /\w+/;
   * tokens.relex();
   * tokens.peek(); // => Some("ab")
   * ```
   */
  relex(): void {
    if (this.$closed) return;
    this.relexes++;
    this.$missed.clear();
    this.lexer.forgetFrom(this.taken);
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest. Nothing is lexed twice,
   * unless `fn` has called `relex`.
   *
   * @example
   * ```ts
   * const letters = chars("ab").tokens((input) => input.next());
   * letters.attempt((t) => t.nextIfEq("a").andThen(() => t.nextIfEq("c"))); // => None
   * letters.next(); // => Some("a")
   * ```
   */
  override attempt<R extends Outcome>(fn: (input: TokensInput<T, E>) => R): R {
    const { taken, relexes, $buffer: buffer } = this;
    const mark = buffer.mark(this.lexer.positionBefore(taken));
    this.$missed.enterAttempt(this.$progress());
    this.attempts++;
    try {
      return attempt(this as never, fn, () => {
        if (this.taken > taken) this.noteGivingUp();
        this.taken = taken;
        // The tokens stay lexed, and so what their lexer did stands, unless its mode has changed.
        const staysLexed = this.relexes === relexes;
        buffer.undoEffects(mark, staysLexed ? buffer.runs.lexers : Infinity);
        if (!staysLexed) this.relex();
      });
    } finally {
      buffer.release(mark);
      this.$missed.leaveAttempt(this.$progress());
      if (--this.attempts === 0) this.lexer.dropTo(this.taken - 1);
    }
  }

  /** @internal */
  override get $builtIn(): Iter<unknown> {
    return TokensIter.prototype;
  }

  /** @internal */
  $look(n: number): T | End {
    const index = this.indexAhead(n);
    return index < 0 ? END : (this.ring.tokens[index] as T);
  }

  /** @internal */
  $step(): T | End {
    const index = this.indexAhead(0);
    return index < 0 ? END : this.takeAt(index);
  }

  /** @internal */
  override $progress(): number {
    return this.taken + this.lexer.skipped;
  }

  // The text of a record starts before the lexer's position, so to the buffer it is no record.
  /** @internal */
  override $begin(): void {
    super.$begin(false);
    if (this.$buffer.runs.count === 1) this.lexer.beginRun?.(this.taken, this.restart);
  }

  /** @internal */
  override get $readsUnits(): boolean {
    return false;
  }

  /** @internal */
  override $recover(recover: (input: never) => unknown, failedAt: number): void {
    // Where no record had begun, there is nothing to skip but what cannot be lexed.
    const hadBegun = this.$progress() > failedAt || this.ring.end > this.taken;
    const { lexer } = this;
    this.skipping(() =>
      hadBegun || !lexer.stepOverFault ? super.$recover(recover, failedAt) : lexer.stepOverFault(),
    );
  }

  /** @internal */
  override $error(complaint: Complaint = this.$expected()): ParseError {
    return this.$buffer.errors.failure(this.faultAhead(complaint));
  }

  /** @internal */
  override $cleanUp(): void {
    this.ring.truncate(this.taken);
    this.lexer.close(this.$fate === "read" || this.$fate === "threw" ? this.$fate : "cut");
  }

  /** @internal */
  protected override $fault(method: string, message: string, start?: number, end?: number): Fault {
    const complaint = { problem: checkString(undefined, method, "message", message) };
    const { endOffset, textLength } = this.lexer;
    if (start === undefined) return this.faultAhead(complaint);
    if (end !== undefined && textLength === undefined)
      return super.$fault(method, message, start, end);
    if (end !== undefined) checkNumber(undefined, method, "end", end, between(0, endOffset));
    checkNumber(undefined, method, "position", start, between(0, end ?? endOffset));
    return { from: start, to: end ?? this.lastEnd, complaint };
  }

  /** @internal */
  protected override $format(kind: unknown): string {
    return typeof kind === "string" ? super.$format(kind) : String(kind);
  }

  /** @internal */
  override $level(name: string, outer: Level | undefined): Level {
    const index = this.indexAhead(0);
    if (index < 0) return this.lexer.levelAtEnd(name, outer);
    const { ring, taken } = this;
    return { name, offset: ring.startOf(taken), page: ring.startPages[index], outer };
  }

  /** @internal */
  protected override $checkDepth(): void {
    super.$checkDepth(this.maxDepth);
  }

  private readonly restart = (number: number): void => {
    this.taken = number;
  };

  /** The index in the ring of the token `n` places ahead, or -1 if the input ends first. */
  private indexAhead(n: number): number {
    const number = this.taken + n;
    return number < this.ring.end ? number & this.ring.mask : this.indexOfNew(number);
  }

  private isOfKind(index: number, kind: unknown): boolean {
    if (index < 0) return false;
    const its = this.ring.kinds[index];
    if (its === undefined && this.ring.tokens[index] !== undefined) throw new TypeError(ADD_A_KIND);
    return its === kind;
  }

  private indexOfNew(number: number): number {
    const { ring, $buffer: buffer } = this;
    if (ring.isPlain && number === ring.end && buffer.offset < buffer.end)
      return ring.add(buffer.data[buffer.offset++] as T);
    return this.lexTo(number) ? number & ring.mask : -1;
  }

  private lexTo(number: number): boolean {
    const { lexer, ring, $buffer: buffer } = this;
    try {
      while (ring.end <= number) {
        if (this.$fate && this.$closed) break;
        if (!lexer.canLex()) return false;
        if (this.mode === "skipping") lexer.lexOrSkip();
        else if (this.attempts > 0 || ring.end > this.taken) lexer.lexEarly();
        else lexer.lexOne();
      }
      if (ring.end <= number) checkEnd(this);
      return ring.end > number;
    } catch (error) {
      if (buffer.runs.count > 0) throw error;
      // The source was stopped, maybe in the middle of a token.
      if (wasStopped(buffer, error)) {
        this.close();
        return false;
      }
      if (error instanceof ParseError) throw error;
      // Outside a parser, a throw from the lexer or the source closes the cursor.
      this.$fate ??= "threw";
      return this.$fail(error);
    }
  }

  /** Consumes the next token, which is at `index`. */
  private takeAt(index: number): T {
    const { ring } = this;
    const token = ring.tokens[index] as T;
    const number = this.taken++;
    if (this.attempts > 0) return token;
    if (ring.isPlain) ring.dropNext();
    else this.lexer.dropTo(number);
    return token;
  }

  /** A fault of the next token, or else of the end. */
  private faultAhead(complaint: Complaint): Fault {
    const index = this.indexAhead(0);
    const { ring, lexer, taken } = this;
    const { endOffset } = lexer;
    if (index < 0)
      return { from: endOffset, to: endOffset, complaint: { ...complaint, atEnd: !this.$closed } };
    return { from: ring.startOf(taken), to: ring.endOf(taken), complaint };
  }

  private skipping(work: () => unknown): void {
    const { mode } = this;
    this.mode = "skipping";
    try {
      work();
    } finally {
      this.mode = mode;
    }
  }

  /** Tells the buffer how far an attempt got, without lexing any more. */
  private noteGivingUp(): void {
    const { ring, taken, lastEnd } = this;
    const [from, to] =
      taken < ring.end ? [ring.startOf(taken), ring.endOf(taken)] : [lastEnd, lastEnd];
    this.$buffer.errors.note({ from, to, complaint: this.$expected() });
  }

  private spanAt(number: number): Span {
    const { ring, lexer } = this;
    const index = number & ring.mask;
    return {
      start: lexer.locationOf(ring.startOf(number), ring.startPages[index]),
      end: lexer.locationOf(ring.endOf(number), ring.endPages[index]),
    };
  }
}
