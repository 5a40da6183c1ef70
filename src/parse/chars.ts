import { checkString } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import type { Binary } from "../text/bytes.js";
import type { ChunkError, TextInput } from "../text/input.js";
import type { TextError } from "../text/text-error.js";
import { None, type Option, Some } from "../values/index.js";
import { CONTEXT, quote, textExcerpt } from "./errors/excerpt.js";
import { type Location, Locator } from "./errors/locator.js";
import type { Site } from "./errors/parse-error.js";
import { Opened, openText } from "./input/open.js";
import { StreamReel } from "./input/stream-reel.js";
import { splitsPair } from "./input/units.js";
import type { CharsOptions, ReadError } from "./options.js";
import { patternOf } from "./patterns/cache.js";
import { StreamMatcher } from "./patterns/matcher.js";
import type { Pattern } from "./patterns/pattern.js";
import { Scanner } from "./scanner.js";
import { TokensIter } from "./tokens.js";

/** A test of one character: a predicate, or a RegExp that is tried on the character alone. */
export type CharTest = ((char: string) => unknown) | RegExp;

/** A match, then its numbered groups, and in `groups` its named ones. As in `exec`, one that took no part is `undefined`. */
export type Captures = string[] & { groups: Record<string, string> };

/** The code point that starts at `offset`, which must be inside the text. */
function charAt(text: string, offset: number): string {
  const unit = text.charCodeAt(offset);
  return unit < 0xd800 ? String.fromCharCode(unit) : wideCharAt(text, offset);
}

function wideCharAt(text: string, offset: number): string {
  return String.fromCodePoint(text.codePointAt(offset)!);
}

/** Where the ASCII characters from `offset` stop being in `table`. */
function endOfAscii(table: Uint8Array, text: string, offset: number, end: number): number {
  for (; offset < end; offset++) {
    const unit = text.charCodeAt(offset);
    if (unit >= 128 || table[unit] === 0) break;
  }
  return offset;
}

const testOf = (method: string, test: RegExp): Pattern =>
  patternOf(method, test, "predicate", "a function or a RegExp");

/**
 * The cursor of {@link chars}. `E` is what its input can fail with.
 *
 * @example
 * ```ts
 * new CharsIter("ab").collect(); // => ["a", "b"]
 * ```
 */
export class CharsIter<out E = unknown> extends Scanner<string, string, string, CharTest, E> {
  private locator: Locator | undefined;
  private matcher: StreamMatcher | undefined;
  /** The latest far `peek`, so that scanning ahead need not count from the cursor each time. */
  private looked: { from: number; n: number; distance: number } | undefined;

  constructor(input: TextInput, options?: CharsOptions);
  /** @internal */
  constructor(input: Opened<string>);
  constructor(input: TextInput | Opened<string>, options?: CharsOptions) {
    const { reel, settings } = input instanceof Opened ? input : openText(input, options);
    super(reel, settings);
  }

  /**
   * The line and column of the cursor. It is cheap enough to read at every token.
   *
   * @example
   * ```ts
   * const input = chars("a\r\nb");
   * input.seekTo(3);
   * input.location; // => { offset: 3, line: 2, column: 1 }
   * ```
   */
  get location(): Location {
    return this.$locate(this.position)!;
  }

  // A parser lives in the methods below. Each settles the usual case inside the buffer, with no call
  // that the engine cannot inline, and leaves the rest to the general form in `Scanner`.

  override next(): Option<string> {
    const reel = this.$reel;
    return reel.offset < reel.end || this.refill() ? Some(this.advance()) : None;
  }

  override peek(n = 0): Option<string> {
    const reel = this.$reel;
    return n === 0 && reel.offset < reel.end
      ? Some(charAt(reel.buffer, reel.offset))
      : super.peek(n);
  }

  /**
   * Consumes the next character only if it passes `test`. A type guard narrows it.
   *
   * @example
   * ```ts
   * chars("7a").nextIf(/\d/); // => Some("7")
   * ```
   */
  override nextIf<S extends string>(test: (char: string) => char is S): Option<S>;
  override nextIf(test: CharTest): Option<string>;
  override nextIf(test: CharTest): Option<string> {
    if (typeof test === "function") return super.nextIf(test);
    const [pattern, reel] = [testOf("nextIf", test), this.$reel];
    return reel.has(1) && pattern.accepts(reel.buffer.codePointAt(reel.offset)!)
      ? this.next()
      : None;
  }

  override eat(literal: string): boolean {
    const reel = this.$reel;
    if (typeof literal === "string" && literal.length > 0 && reel.offset < reel.end) {
      const unit = reel.buffer.charCodeAt(reel.offset);
      if (unit !== literal.charCodeAt(0)) return this.missed(literal);
      if (literal.length === 1 && unit < 0xd800) return (reel.offset++, true);
    }
    return super.eat(literal);
  }

  override nextWhile(test: CharTest): string {
    const reel = this.$reel;
    const { buffer, offset: start, end } = reel;
    if (typeof test !== "function") {
      const stop = endOfAscii(testOf("nextWhile", test).ascii, buffer, start, end);
      if (stop >= end || buffer.charCodeAt(stop) >= 128) return super.nextWhile(test);
      return buffer.slice(start, (reel.offset = stop));
    }
    if (reel instanceof StreamReel) return super.nextWhile(test);
    // The offset stays in its field, because the predicate may look at the cursor.
    while (reel.offset < reel.end) {
      const unit = buffer.charCodeAt(reel.offset);
      const char = unit < 0xd800 ? String.fromCharCode(unit) : wideCharAt(buffer, reel.offset);
      if (!test(char)) break;
      reel.offset += unit < 0xd800 ? 1 : char.length;
    }
    return buffer.slice(start, reel.offset);
  }

  override skipWhile(test: CharTest): number {
    if (typeof test === "function") return super.skipWhile(test);
    const reel = this.$reel;
    const { buffer, offset: start, end } = reel;
    const stop = endOfAscii(testOf("skipWhile", test).ascii, buffer, start, end);
    if (stop >= end || buffer.charCodeAt(stop) >= 128) return super.skipWhile(test);
    return (reel.offset = stop) - start;
  }

  override nextUntil(literal: string): string {
    const reel = this.$reel;
    const { buffer, offset: start } = reel;
    if (typeof literal === "string" && start < reel.end && !mayCutPair(literal)) {
      const stop = buffer.indexOf(literal, start);
      if (stop >= 0) return buffer.slice(start, (reel.offset = stop));
    }
    return super.nextUntil(literal);
  }

  /**
   * Demands a literal or a match, and gives its text. `name` is what the error calls it. The error also
   * lists what `eat` and `expect` had already missed here.
   *
   * @example
   * ```ts
   * const digits = (input: CharsIter) => input.eat("-") || input.expect(/\d+/, "a number");
   * chars("x").parse(digits).unwrapErr().message; // => '1:1: expected "-" or a number, found "x"'
   * ```
   */
  expect(wanted: string | RegExp, name?: string): string {
    if (typeof wanted !== "string") {
      const end = this.endOfMatch(
        "expect",
        patternOf("expect", wanted, "literal", "a string or a RegExp"),
      );
      if (end >= 0) return this.takeUpTo(end);
      throw this.unmet("", name ?? String(wanted));
    }
    const reel = this.$reel;
    const unit = wanted.length === 1 && reel.offset < reel.end ? wanted.charCodeAt(0) : 0xd800;
    if (unit < 0xd800 && unit === reel.buffer.charCodeAt(reel.offset)) reel.offset++;
    else if (!this.consume(wanted)) throw this.unmet(wanted, name);
    return wanted;
  }

  /**
   * Consumes what `regex` matches right here. It needs no `^` or `y` flag, and may have them. A
   * match that would end inside a surrogate pair takes the whole pair.
   *
   * @example
   * ```ts
   * const input = chars("x12");
   * input.match(/\d+/); // => None
   * input.match(/[a-z]\d/); // => Some("x1")
   * ```
   */
  match(regex: RegExp): Option<string> {
    const end = this.endOfMatch("match", patternOf("match", regex));
    return end < 0 ? None : Some(this.takeUpTo(end));
  }

  /**
   * `match`, with the numbered groups after the match, and the named ones in `groups`.
   *
   * @example
   * ```ts
   * const found = chars("x=1").captures(/(\w)=(?<value>\d)/).unwrap();
   * [found[1], found.groups.value]; // => ["x", "1"]
   * ```
   */
  captures(regex: RegExp): Option<Captures> {
    const pattern = patternOf("captures", regex);
    const end = this.endOfMatch("captures", pattern);
    if (end < 0) return None;
    const found = pattern.exec(this.$reel.buffer, this.$reel.offset)!;
    const all = [this.takeUpTo(end), ...found.slice(1)];
    return Some(Object.assign(all, { groups: { ...found.groups } }));
  }

  /**
   * A cursor over the tokens that `fn` lexes, for the second stage of a parser. `fn` gives `None` for
   * what it skipped, and must consume something. The new cursor owns this one.
   *
   * @example
   * ```ts
   * const words = chars("to be").tokens((input) => (input.eat(" ") ? None : input.match(/\w+/)));
   * words.peek(1); // => Some("be")
   * ```
   */
  tokens<T>(fn: (input: this) => Option<T>): TokensIter<T, E> {
    return new TokensIter(this, fn as (input: CharsIter<E>) => Option<T>);
  }

  /** @internal */
  $look(n: number): string | End {
    const reel = this.$reel;
    const { position } = reel;
    const resumed = this.looked?.from === position && this.looked.n <= n ? this.looked : undefined;
    let distance = resumed?.distance ?? 0;
    for (let passed = resumed?.n ?? 0; passed < n; passed++) {
      if (!reel.has(distance + 1)) return END;
      distance += splitsPair(reel.buffer, reel.offset + distance + 1) ? 2 : 1;
    }
    if (n > 8) this.looked = { from: position, n, distance };
    return reel.has(distance + 1) ? charAt(reel.buffer, reel.offset + distance) : END;
  }

  /** @internal */
  $step(): string | End {
    return this.$reel.offset < this.$reel.end || this.refill() ? this.advance() : END;
  }

  /**
   * The location of a position that has been reached, unless it is forgotten.
   *
   * @internal
   */
  $locate(position: number): Location | undefined {
    const reel = this.$reel;
    // Whether a CR has ended the line depends on whether an LF follows.
    if (position === reel.base + reel.end && reel.buffer.endsWith("\r")) reel.glance(true);
    const { locator } = this;
    if (locator?.covers(position, reel.base + reel.buffer.length)) return locator.locate(position);
    const page = reel.pageAt(position);
    return page && (this.locator = new Locator(page, this.settings.columns)).locate(position);
  }

  /** @internal */
  protected $site(from: number, to: number): Site | undefined {
    const reel = this.$reel;
    const rest = (): string => reel.buffer.slice(Math.max(0, from - reel.base));
    while (rest().length <= CONTEXT && !/[\r\n]/.test(rest()) && reel.glance());
    const location = this.$locate(from);
    if (location === undefined) return undefined;
    const { data, start } = reel.pageAt(from)!;
    const at = from - start;
    const found = to > from ? data.slice(at, to - start) : at < data.length && charAt(data, at);
    const excerpt = textExcerpt(data, at, to - start, location.line);
    return { ...location, found: found ? quote(found) : undefined, excerpt };
  }

  /** @internal */
  protected $literal(method: string, literal: string): string {
    return checkString(undefined, method, "literal", literal);
  }

  /** @internal */
  protected $show(literal: string): string {
    return quote(literal);
  }

  /** @internal */
  protected $keep(text: string): string {
    return text;
  }

  /** @internal */
  protected $scanner(method: string, test: CharTest): () => number {
    const reel = this.$reel;
    const pattern = typeof test === "function" ? undefined : testOf(method, test);
    return () => {
      let count = 0;
      for (; reel.offset < reel.end; count++) {
        const code = reel.buffer.codePointAt(reel.offset)!;
        const passes =
          pattern?.accepts(code) ??
          (test as (char: string) => unknown)(charAt(reel.buffer, reel.offset));
        if (!passes) break;
        reel.offset += code > 0xffff ? 2 : 1;
      }
      return count;
    };
  }

  /** @internal */
  protected $advance(count: number): number {
    const reel = this.$reel;
    let passed = 0;
    for (; passed < count && reel.offset < reel.end; passed++) {
      reel.offset += reel.buffer.codePointAt(reel.offset)! > 0xffff ? 2 : 1;
    }
    return passed;
  }

  private advance(): string {
    const reel = this.$reel;
    const char = charAt(reel.buffer, reel.offset);
    reel.offset += char.length;
    return char;
  }

  private endOfMatch(method: string, pattern: Pattern): number {
    const reel = this.$reel;
    const { buffer, offset, end } = reel;
    if (pattern.runOf >= 0) {
      const stop = endOfAscii(pattern.ascii, buffer, offset, end);
      if (stop < end && buffer.charCodeAt(stop) < 128)
        return stop - offset < pattern.runOf ? -1 : stop;
    }
    if (end < 0) return -1;
    if (!(reel instanceof StreamReel)) return pattern.endOfMatch(buffer, offset);
    return (this.matcher ??= new StreamMatcher(reel)).endOfMatch(method, pattern);
  }

  private takeUpTo(end: number): string {
    const reel = this.$reel;
    const { buffer, offset } = reel;
    return buffer.slice(offset, (reel.offset = splitsPair(buffer, end) ? end + 1 : end));
  }
}

/** Whether `literal` could be found with one end inside a surrogate pair. */
function mayCutPair(literal: string): boolean {
  return !(literal.charCodeAt(0) < 0xd800 && literal.charCodeAt(literal.length - 1) < 0xd800);
}

/**
 * A cursor over the code points of a text, for lexers and parsers. The input is a string, or bytes or
 * chunks, which are decoded as `lines` decodes them. Of chunks it holds only what it needs.
 *
 * @example
 * ```ts
 * const input = chars(["le", "t x"]);
 * input.eat("let"); // => true
 * input.peek(); // => Some(" ")
 * ```
 */
export function chars<Input extends TextInput>(
  input: Input,
  options?: CharsOptions,
): CharsIter<TextInputError<Input>>;
export function chars(text: string): CharsIter<never>;
export function chars(input: TextInput, options?: CharsOptions): CharsIter {
  // As the callback of `map` or `flatMap`, it gets an index.
  return new CharsIter(input, typeof options === "number" ? undefined : options);
}

type TextInputError<Input> = Input extends string
  ? never
  : Input extends Binary
    ? TextError
    : TextError | ReadError<ChunkError<Input>>;
