import { Queue } from "../collections/queue.js";
import { checkFunction, checkNumber, checkString } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import type { Held } from "../contract/types.js";
import { attempt, type Outcome } from "../sync/index.js";
import { type Option, Some } from "../values/index.js";
import { checkOption } from "../values/invalid.js";
import type { CharsIter } from "./chars.js";
import type { Location } from "./errors/locator.js";
import { type Complaint, ParseError } from "./errors/parse-error.js";
import { Tried } from "./errors/tried.js";
import type { Reel } from "./input/reel.js";
import { StreamReel } from "./input/stream-reel.js";
import { ParserCursor } from "./parser.js";
import { upTo } from "./reel-cursor.js";

/** Where a token starts and ends. */
export interface Span {
  readonly start: Location;
  readonly end: Location;
}

interface Lexed<T> {
  readonly token: T;
  readonly start: number;
  readonly end: number;
  /** Worked out when it is asked for, or before the text is forgotten. */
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
  readonly $reel: Reel<string>;
  private readonly held = new Queue<Lexed<T>>();
  /** How many of `held` are consumed, and how many tokens went before those. */
  private index = 0;
  private dropped = 0;
  private attempts = 0;
  /** The token last consumed. At first it is an empty one where lexing starts. */
  private latest: Lexed<unknown>;
  private readonly tried = new Tried();
  private readonly lex: Held<[CharsIter<E>], Option<T>>;

  constructor(
    private readonly input: CharsIter<E>,
    fn: (input: CharsIter<E>) => Option<T>,
  ) {
    super();
    this.$reel = input.$reel;
    this.lex = checkFunction(input, "tokens", "fn", fn);
    this.latest = { token: undefined, start: input.position, end: input.position, span: undefined };
    if (this.$reel instanceof StreamReel) this.$reel.onForget = (position) => this.rescue(position);
  }

  get atEnd(): boolean {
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
    this.tried.add(this.$progress(), name);
    throw this.$error();
  }

  /**
   * Throws a {@link ParseError} about the next token. With a `position`, such as `span.start.offset`, it
   * is about the text from there to the end of the token that was consumed last.
   *
   * @example
   * ```ts
   * const words = chars("let").tokens((input) => input.match(/\w+/));
   * words.parse((tokens) => tokens.fail("too soon")).unwrapErr().message; // => "1:1: too soon"
   * ```
   */
  fail(message: string, position?: number): never {
    const complaint = { problem: checkString(undefined, "fail", "message", message) };
    if (position === undefined) throw this.$error(complaint);
    checkNumber(undefined, "fail", "position", position, upTo(this.input.position));
    throw this.input.$errorAt(position, this.latest.end, complaint);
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
  attempt<R extends Outcome>(fn: (cursor: this) => R): R {
    const { index, latest, $reel: reel } = this;
    const pin = reel.hold(latest.end);
    this.spanOf(latest);
    this.attempts++;
    try {
      return attempt(this, fn, () => ([this.index, this.latest] = [index, latest]));
    } finally {
      reel.pin = pin;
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
  $progress(): number {
    return this.dropped + this.index;
  }

  /** @internal */
  $begin(): void {
    this.tried.clear();
  }

  /** @internal */
  $error(complaint?: Complaint): ParseError {
    const next = this.ahead(0) ?? { start: this.input.position, end: 0 };
    const expected = [...new Set(this.tried.at(this.$progress()) as string[])];
    return this.input.$errorAt(next.start, next.end, complaint ?? { expected });
  }

  /** @internal */
  override $release(): void {
    this.held.clear();
    this.input.$close();
  }

  private ahead(n: number): Lexed<T> | undefined {
    const { input, held } = this;
    try {
      while (held.size <= this.index + n) {
        if (this.$closed || input.atEnd) return undefined;
        // A fault that is met early must be met again when the parser gets there.
        if (this.attempts > 0 || held.size > this.index) input.attempt(() => Some(this.lexOne()));
        else this.lexOne();
      }
    } catch (error) {
      // Outside a parser, a throw from the lexer or the source closes the cursor (law 5).
      if (this.$reel.parsers === 0 && !(error instanceof ParseError)) this.$fail(error);
      throw error;
    }
    return held.at(this.index + n);
  }

  private lexOne(): void {
    const { input, lex } = this;
    const start = input.position;
    const lexed = checkOption("tokens", "fn's result", lex(input));
    const end = input.position;
    if (end <= start && !this.$closed) throw input.$error();
    if (lexed.kind === "some") this.held.push({ token: lexed.value, start, end, span: undefined });
  }

  private forget(): void {
    if (this.attempts > 0 || this.$closed) return;
    for (; this.index > 0; this.index--, this.dropped++) this.held.shift();
  }

  private spanOf(lexed: Lexed<unknown>): Span {
    const { input } = this;
    return (lexed.span ??= { start: input.$locate(lexed.start)!, end: input.$locate(lexed.end)! });
  }

  /** Locates the tokens that start before `position`, while their text is still there. */
  private rescue(position: number): void {
    for (const lexed of [this.latest, ...this.held.toArray()]) {
      if (lexed.start < position) this.spanOf(lexed);
    }
  }
}
