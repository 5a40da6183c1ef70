import type { Binary } from "../text/bytes.js";
import type { ChunkError, TextInput } from "../text/input.js";
import type { TextError } from "../text/text-error.js";
import { None, type Option, Some } from "../values/index.js";
import type { SomeOf } from "../values/option.js";
import { CharScanner, endOfRun } from "./char-scanner.js";
import { Opened, openText } from "./input/open.js";
import type { StreamReel } from "./input/stream-reel.js";
import { splitsPair } from "./input/units.js";
import type { CharsOptions, ReadError } from "./options.js";
import { patternOf } from "./patterns/cache.js";
import { StreamMatcher } from "./patterns/matcher.js";
import type { Pattern } from "./patterns/pattern.js";
import { TokensIter } from "./tokens.js";

/** A match, then its numbered groups, and in `groups` its named ones. As in `exec`, one that took no part is `undefined`. */
export type Captures = string[] & { groups: Record<string, string> };

/**
 * The cursor of {@link chars}. `E` is what its input can fail with.
 *
 * @example
 * ```ts
 * new CharsIter("ab").collect(); // => ["a", "b"]
 * ```
 */
export class CharsIter<out E = unknown> extends CharScanner<E> {
  private matcher: StreamMatcher | undefined;

  constructor(input: TextInput, options?: CharsOptions);
  /** @internal */
  constructor(input: Opened<string>);
  constructor(input: TextInput | Opened<string>, options?: CharsOptions) {
    const { reel, settings } = input instanceof Opened ? input : openText(input, options);
    super(reel, settings);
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
        patternOf("expect", wanted, "literal must be a string or a RegExp"),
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
  tokens<T>(fn: (input: this) => Option<T>): TokensIter<T, E>;
  tokens<O extends Option<unknown>>(fn: (input: this) => O): TokensIter<SomeOf<O>, E>;
  tokens<T>(fn: (input: this) => Option<T>): TokensIter<T, E> {
    return new TokensIter(this, fn as (input: CharsIter<E>) => Option<T>);
  }

  private endOfMatch(method: string, pattern: Pattern): number {
    const reel = this.$reel;
    const { buffer, offset, end } = reel;
    if (pattern.runOf >= 0) {
      const stop = endOfRun(pattern, buffer, offset, end);
      if (stop < end) return stop - offset < pattern.runOf ? -1 : stop;
    }
    if (end < 0) return -1;
    if (!reel.streamed) return pattern.endOfMatch(buffer, offset);
    return (this.matcher ??= new StreamMatcher(reel as StreamReel<string>)).endOfMatch(
      method,
      pattern,
    );
  }

  private takeUpTo(end: number): string {
    const reel = this.$reel;
    const { buffer, offset } = reel;
    return buffer.slice(offset, (reel.offset = splitsPair(buffer, end) ? end + 1 : end));
  }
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
