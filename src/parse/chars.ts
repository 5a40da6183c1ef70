import { checkFunction, checkNumber, checkString, INTEGER } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import { attempt, Cursor, type Outcome, type SeekError, seekFailure } from "../sync/index.js";
import { None, Ok, type Option, type Result, Some } from "../values/index.js";
import { type Location, Locator, splitsPair } from "./locator.js";
import { patternOf } from "./patterns/pattern.js";

/** The code point that starts at `offset`, which must be inside the text. */
function charAt(text: string, offset: number): string {
  const unit = text.charCodeAt(offset);
  return unit < 0xd800 ? String.fromCharCode(unit) : wideCharAt(text, offset);
}

function wideCharAt(text: string, offset: number): string {
  return String.fromCodePoint(text.codePointAt(offset)!);
}

/**
 * The cursor of {@link chars}.
 *
 * @example
 * ```ts
 * new CharsIter("ab").collect(); // => ["a", "b"]
 * ```
 */
export class CharsIter extends Cursor<string> {
  private offset = 0;
  /** Where reading stops: the length of the text, or -1 once closed. */
  private end: number;
  private locator: Locator | undefined;
  private readonly text: string;

  constructor(text: string) {
    super();
    this.text = checkString(undefined, "chars", "text", text);
    this.end = text.length;
  }

  /**
   * The offset of the cursor in UTF-16 units, as `text.slice` takes it.
   *
   * @example
   * ```ts
   * const input = chars("😀!");
   * input.next();
   * input.position; // => 2
   * ```
   */
  get position(): number {
    return this.offset;
  }

  /**
   * The line and column of the cursor. It is cheap enough to read at every token: the first read
   * starts an index with one number per line and per surrogate pair.
   *
   * @example
   * ```ts
   * const input = chars("a\r\nb");
   * input.seekTo(3);
   * input.location; // => { offset: 3, line: 2, column: 1 }
   * ```
   */
  get location(): Location {
    return (this.locator ??= new Locator(this.text)).locate(this.offset);
  }

  // A lexer lives in next, peek and nextWhile. They go through no shared code, so they can be
  // inlined.

  override next(): Option<string> {
    return this.offset < this.end ? Some(this.advance()) : None;
  }

  override peek(n = 0): Option<string> {
    if (n !== 0) return super.peek(n);
    return this.offset < this.end ? Some(charAt(this.text, this.offset)) : None;
  }

  /**
   * Consumes characters while `predicate` holds. The first rejected one stays.
   *
   * @example
   * ```ts
   * chars("42px").nextWhile((char) => char >= "0" && char <= "9"); // => "42"
   * ```
   */
  nextWhile(predicate: (char: string) => unknown): string {
    // The type test and charAt are spelled out, because calls here are not reliably inlined.
    if (typeof predicate !== "function")
      checkFunction(undefined, "nextWhile", "predicate", predicate);
    const { text, offset: start } = this;
    while (this.offset < this.end) {
      const unit = text.charCodeAt(this.offset);
      const char = unit < 0xd800 ? String.fromCharCode(unit) : wideCharAt(text, this.offset);
      if (!predicate(char)) break;
      this.offset += unit < 0xd800 ? 1 : char.length;
    }
    return text.slice(start, this.offset);
  }

  /**
   * Consumes `literal` if it comes next, and tells whether it did.
   *
   * @example
   * ```ts
   * chars("=> x").eat("=>"); // => true
   * ```
   */
  eat(literal: string): boolean {
    const after = this.offset + checkString(undefined, "eat", "literal", literal).length;
    if (after > this.end || !this.text.startsWith(literal, this.offset)) return false;
    if (splitsPair(this.text, after)) return false;
    this.offset = after;
    return true;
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
    const { text, offset: start } = this;
    const end = patternOf("match", regex).endOfMatch(text, start);
    if (end < 0 || this.$closed) return None;
    this.offset = end + (splitsPair(text, end) ? 1 : 0);
    return Some(text.slice(start, this.offset));
  }

  /**
   * Moves to a UTF-16 offset. One past the end is an `Err`, and the cursor stops at the end. One
   * inside a surrogate pair is an `Err`, and the cursor stays.
   *
   * @example
   * ```ts
   * chars("abc").seekTo(2); // => Ok(2)
   * ```
   */
  seekTo(position: number): Result<number, SeekError> {
    checkNumber(undefined, "seekTo", "position", position, INTEGER);
    if (this.$closed) return seekFailure("CLOSED", position);
    if (position < 0) return seekFailure("BEFORE_START", position);
    if (splitsPair(this.text, position)) return seekFailure("SPLIT_CHARACTER", position);
    this.offset = Math.min(position, this.end);
    return position > this.end ? seekFailure("PAST_END", position) : Ok(position);
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest.
   *
   * @example
   * ```ts
   * const input = chars("1e");
   * input.attempt((c) => c.match(/\de/).andThen(() => c.match(/\d+/))); // => None
   * input.position; // => 0
   * ```
   */
  attempt<R extends Outcome>(fn: (cursor: this) => R): R {
    const start = this.offset;
    return attempt(this, fn, () => (this.offset = start));
  }

  /** @internal */
  $look(n: number): string | End {
    let { offset } = this;
    for (; n > 0 && offset < this.end; n--) offset += charAt(this.text, offset).length;
    return offset < this.end ? charAt(this.text, offset) : END;
  }

  /** @internal */
  $step(): string | End {
    return this.offset < this.end ? this.advance() : END;
  }

  /** @internal */
  override $release(): void {
    this.end = -1;
  }

  private advance(): string {
    const char = charAt(this.text, this.offset);
    this.offset += char.length;
    return char;
  }
}

/**
 * A cursor over the code points of `text`, for lexers and parsers. It buffers nothing.
 *
 * @example
 * ```ts
 * const input = chars("let x");
 * input.eat("let"); // => true
 * input.peek(); // => Some(" ")
 * ```
 */
export function chars(text: string): CharsIter {
  return new CharsIter(text);
}
