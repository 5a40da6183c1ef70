import { Queue } from "../../collections/queue.js";
import {
  checkBoolean,
  checkFunction,
  checkNumber,
  checkObject,
  checkString,
  INDEX,
} from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { Held } from "../../contract/types.js";
import { attempt, type Outcome } from "../../sync/index.js";
import { None, type Option, Some } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Page } from "../buffer/pages.js";
import { allOrNothing } from "../buffer/scanning.js";
import { locate } from "./char-steps.js";
import type { CharsIter } from "./chars.js";
import { ParserCursor, upTo } from "./cursor.js";
import { Expectations } from "../diagnostics/expectations.js";
import type { Location } from "../diagnostics/locator.js";
import { type Complaint, ParseError } from "../diagnostics/parse-error.js";
import type { Fault } from "../diagnostics/furthest.js";
import type { TokensOptions } from "../options.js";

/** The most tokens in a row that may consume nothing. */
const MOST_EMPTY = 10_000;

/** Where a token starts and ends. */
export interface Span {
  readonly start: Location;
  readonly end: Location;
}

/** A token keeps the pages that its ends are on, so that it can be located after they are forgotten. */
interface Lexed<T> {
  readonly token: T;
  readonly start: number;
  readonly startPage: Page<string>;
  readonly end: number;
  readonly endPage: Page<string>;
  span: Span | undefined;
}

/**
 * The cursor of {@link CharsIter.tokens}. It remembers where each token stood, so its errors underline
 * the token. It holds the tokens that were peeked at, and all since the oldest open `attempt`.
 *
 * @example
 * ```ts
 * new TokensIter(chars("ab"), (input) => input.next()).collect(); // => ["a", "b"]
 * ```
 */
export class TokensIter<out T, out E = unknown> extends ParserCursor<T, E> {
  /** @internal */
  readonly $buffer: InputBuffer<string>;
  /** @internal */
  readonly $missed = new Expectations();
  private readonly held = new Queue<Lexed<T>>();
  /** How many of `held` are consumed, and how many tokens and skipped faults went before those. */
  private index = 0;
  private dropped = 0;
  private attempts = 0;
  /** The token last consumed. At first it is an empty one where lexing starts. */
  private latest: Lexed<unknown>;
  /** Whether `recover` is running, so that what cannot be lexed is stepped over. */
  private isRecovering = false;
  private readonly allowsEmpty: boolean;
  /** Whether the lexer may still have tokens to give at the end of the input. */
  private lexesAtEnd: boolean;
  private emptyInARow = 0;
  private readonly lex: Held<[CharsIter<E>], Option<T>>;

  constructor(
    private readonly input: CharsIter<E>,
    fn: (input: CharsIter<E>) => Option<T>,
    options: TokensOptions = {},
  ) {
    super();
    this.$buffer = input.$buffer;
    this.lex = checkFunction(input, "tokens", "fn", fn);
    const { zeroWidth = false } = checkObject(input, "tokens", "options", options);
    this.allowsEmpty = checkBoolean(input, "tokens", "zeroWidth", zeroWidth);
    this.lexesAtEnd = zeroWidth;
    const { position, pages } = this.$buffer;
    this.latest = this.lexed(undefined, position, pages.pageAt(position));
  }

  override get atEnd(): boolean {
    return this.ahead(0) === undefined;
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
    return this.spanOf(this.latest);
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
    const lexed = this.ahead(checkNumber(undefined, "peekSpan", "n", n, INDEX));
    return lexed ? Some(this.spanOf(lexed)) : None;
  }

  /**
   * Demands a token that satisfies `predicate`. `name` is what the error calls it. A type guard narrows it.
   *
   * @example
   * ```ts
   * const words = chars("let").tokens((input) => input.match(/\w+/));
   * const keyword = words.parse((tokens) => tokens.expect((word) => word === "var", "var"));
   * keyword.unwrapErr().excerpt; // => "1 | let\n  | ^^^"
   * ```
   */
  expect<S extends T>(predicate: (token: T) => token is S, name: string): S;
  expect(predicate: (token: T) => unknown, name: string): T;
  expect(predicate: (token: T) => unknown, name: string): T {
    checkFunction(undefined, "expect", "predicate", predicate);
    checkString(undefined, "expect", "name", name);
    const next = this.nextIf(predicate);
    if (next.kind === "some") return next.value;
    throw this.$unmet(predicate, name);
  }

  /**
   * Throws a {@link ParseError} about the next token, which it peeks at. With a `start`, such as
   * `span.start.offset`, it is about the text from there to `end`, or to the end of the token that was
   * consumed last.
   *
   * @example
   * ```ts
   * const words = chars("let").tokens((input) => input.match(/\w+/));
   * words.parse((tokens) => tokens.fail("too soon")).unwrapErr().message; // => "1:1: too soon"
   * ```
   */
  fail(message: string, start?: number, end?: number): never {
    throw this.$buffer.errors.failure(this.$fault("fail", message, start, end));
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest. Nothing is lexed twice.
   *
   * @example
   * ```ts
   * const letters = chars("ab").tokens((input) => input.next());
   * letters.attempt((t) => t.nextIfEq("a").andThen(() => t.nextIfEq("c"))); // => None
   * letters.next(); // => Some("a")
   * ```
   */
  override attempt<R extends Outcome>(fn: (cursor: this) => R): R {
    const { index, latest } = this;
    const mark = this.$buffer.mark(latest.end);
    this.attempts++;
    try {
      return attempt(this, fn, () => {
        if (this.index > index) this.noteGivingUp();
        this.index = index;
        this.latest = latest;
        // The tokens stay lexed, so what their lexer did stands.
        this.$buffer.undoEffects(mark, this.$lexers());
      });
    } finally {
      this.$buffer.release(mark);
      this.attempts--;
      this.forget();
    }
  }

  /** @internal */
  $look(n: number): T | End {
    const lexed = this.ahead(n);
    return lexed ? lexed.token : END;
  }

  /** @internal */
  $step(): T | End {
    const lexed = this.ahead(0);
    if (lexed === undefined) return END;
    this.latest = lexed;
    this.index++;
    this.forget();
    return lexed.token;
  }

  /** @internal */
  override $progress(): number {
    return this.dropped + this.index;
  }

  // The text of a record starts before the lexer's position, so to the buffer it is no record.
  /** @internal */
  override $begin(): void {
    super.$begin(false);
  }

  /** @internal */
  override get $readsUnits(): boolean {
    return false;
  }

  /** @internal */
  override $lexers(): number {
    return this.input.$lexing;
  }

  /** @internal */
  override $recover(recover: (input: never) => unknown, failedAt: number): void {
    // Where no record had begun, there is nothing to skip but what cannot be lexed.
    const hadBegun = this.$progress() > failedAt || this.held.size > this.index;
    this.isRecovering = true;
    try {
      if (hadBegun) recover(this as never);
      else this.stepOverFault();
    } finally {
      this.isRecovering = false;
    }
  }

  /** @internal */
  override $error(complaint: Complaint = this.$expected()): ParseError {
    const next = this.ahead(0);
    if (next) return this.$buffer.errors.at(next.start, next.end, complaint);
    return this.input.$error(complaint);
  }

  /** @internal */
  override $release(): void {
    this.held.clear();
    this.input.$close();
  }

  /** @internal */
  protected override $fault(method: string, message: string, start?: number, end?: number): Fault {
    const complaint = { problem: checkString(undefined, method, "message", message) };
    if (start === undefined) {
      const next = this.ahead(0);
      return next ? { from: next.start, to: next.end, complaint } : super.$fault(method, message);
    }
    if (end !== undefined) return super.$fault(method, message, start, end);
    checkNumber(undefined, method, "position", start, upTo(this.$buffer.position));
    return { from: start, to: this.latest.end, complaint };
  }

  private ahead(n: number): Lexed<T> | undefined {
    const { held, $buffer: buffer } = this;
    try {
      while (held.size <= this.index + n) {
        if (this.$closed) return undefined;
        if (buffer.reclaim() === 0) buffer.skipByteOrderMark();
        if (held.size > buffer.maxObjects) throw buffer.errors.tooLong(held.at(0).start);
        if (!this.canLex()) return undefined;
        if (this.isRecovering) this.lexOrSkip();
        else if (this.attempts > 0 || held.size > this.index) this.lexEarly();
        else this.lexOne();
      }
    } catch (error) {
      // Outside a parser, a throw from the lexer or the source closes the cursor (law 5).
      if (buffer.runs === 0 && !(error instanceof ParseError)) this.$fail(error);
      throw error;
    }
    return held.at(this.index + n);
  }

  private canLex(): boolean {
    return !this.input.atEnd || this.lexesAtEnd;
  }

  private lexOne(): void {
    const { input, lex, $buffer: buffer } = this;
    const start = buffer.position;
    const startPage = buffer.pages.pageAt(start);
    const { interruptions } = buffer;
    let found: Option<T>;
    input.$lexing++;
    buffer.runs++;
    try {
      found = checkOption("tokens", "fn's result", lex(input));
      buffer.rethrowSince(interruptions);
    } finally {
      buffer.runs--;
      input.$lexing--;
      input.$missed.clear();
    }
    if (buffer.position > start) this.emptyInARow = 0;
    else if (!this.$closed) this.checkEmpty(found);
    if (found.kind === "some") this.held.push(this.lexed(found.value, start, startPage));
  }

  /** Throws, unless it is in order for the lexer to give `found` and consume nothing. */
  private checkEmpty(found: Option<T>): void {
    const { input } = this;
    if (found.kind === "none") {
      if (!this.lexesAtEnd || !input.atEnd) throw input.$error();
      this.lexesAtEnd = false;
    } else if (!this.allowsEmpty) {
      throw input.$error({ problem: "the lexer gave a token but consumed nothing" });
    } else if (++this.emptyInARow > MOST_EMPTY) {
      const lexer = `the lexer ${this.lex.name}`.trim();
      throw input.$error({
        problem: `${lexer} gave over ${MOST_EMPTY} tokens in a row and consumed nothing`,
      });
    }
  }

  /** A fault that is met ahead of the parser must be met again when the parser gets there. */
  private lexEarly(): void {
    allOrNothing(this.$buffer, () => this.lexOne());
  }

  /** Says whether it lexed. If not, it has moved to where the lexer stopped, or else by one character. */
  private lexOrSkip(): boolean {
    const buffer = this.$buffer;
    const { position, interruptions } = buffer;
    try {
      this.lexOne();
      return true;
    } catch (error) {
      const isSyntax = error instanceof ParseError && error.code === "SYNTAX";
      if (!isSyntax || buffer.interruptions !== interruptions) throw error;
      if (buffer.position <= position) buffer.moveTo(position);
      if (buffer.position === position && this.input.next().isNone()) this.lexesAtEnd = false;
      this.emptyInARow = 0;
      this.dropped++;
      return false;
    }
  }

  /** Moves on until the lexer takes something, so that a run of stray characters is one fault. */
  private stepOverFault(): void {
    this.dropped++;
    while (this.canLex() && !this.lexOrSkip());
  }

  /** Tells the buffer how far an attempt got, without lexing any more. */
  private noteGivingUp(): void {
    const { held, index, latest } = this;
    const { start, end } =
      held.size > index ? held.at(index) : { start: latest.end, end: latest.end };
    this.$buffer.errors.note({ from: start, to: end, complaint: this.$expected() });
  }

  private lexed<Token>(token: Token, start: number, startPage: Page<string>): Lexed<Token> {
    const { position: end, pages } = this.$buffer;
    return { token, start, startPage, end, endPage: pages.pageAt(end), span: undefined };
  }

  private forget(): void {
    if (this.attempts > 0 || this.$closed) return;
    this.dropped += this.index;
    for (; this.index > 0; this.index--) this.held.shift();
  }

  private spanOf(lexed: Lexed<unknown>): Span {
    lexed.span ??= {
      start: locate(this.$buffer, lexed.start, lexed.startPage),
      end: locate(this.$buffer, lexed.end, lexed.endPage),
    };
    return lexed.span;
  }
}
