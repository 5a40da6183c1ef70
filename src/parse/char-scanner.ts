import { None, type Option, Some } from "../values/index.js";
import { charAt, CharBasis, type CharTest, TEST } from "./char-basis.js";
import { patternOf } from "./patterns/cache.js";
import type { Pattern } from "./patterns/pattern.js";

/** Where the characters from `offset` stop passing `pattern`. At a surrogate it gives up, with `end`. */
export function endOfRun(pattern: Pattern, text: string, offset: number, end: number): number {
  const { ascii } = pattern;
  for (; offset < end; offset++) {
    const unit = text.charCodeAt(offset);
    if (unit < 128) {
      if (ascii[unit] === 0) break;
    } else if (unit >= 0xd800) return end;
    else if (!pattern.accepts(unit)) break;
  }
  return offset;
}

/** Whether `literal` could be found with one end inside a surrogate pair. */
function mayCutPair(literal: string): boolean {
  return !(literal.charCodeAt(0) < 0xd800 && literal.charCodeAt(literal.length - 1) < 0xd800);
}

/**
 * The methods that a parser of text lives in. Each settles the usual case inside the buffer, in code
 * small enough to be inlined, and leaves the rest to the general form in {@link Scanner}.
 */
export abstract class CharScanner<out E> extends CharBasis<E> {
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
    const [pattern, reel] = [patternOf("nextIf", test, TEST), this.$reel];
    return reel.has(1) && pattern.accepts(reel.buffer.codePointAt(reel.offset)!)
      ? this.next()
      : None;
  }

  override at(literal: string): boolean {
    const reel = this.$reel;
    if (typeof literal === "string" && literal !== "" && reel.offset < reel.end) {
      if (reel.buffer.charCodeAt(reel.offset) !== literal.charCodeAt(0)) return false;
    }
    return super.at(literal);
  }

  override eat(literal: string): boolean {
    const reel = this.$reel;
    const { offset } = reel;
    if (typeof literal === "string" && literal.length > 0 && offset < reel.end) {
      const unit = reel.buffer.charCodeAt(offset);
      if (unit !== literal.charCodeAt(0)) return this.missed(literal);
      if (literal.length === 1 && unit < 0xd800) return ((reel.offset = offset + 1), true);
    }
    return super.eat(literal);
  }

  override nextWhile(test: CharTest): string {
    return typeof test === "function" ? this.nextPassing(test) : this.nextIn(test);
  }

  override skipWhile(test: CharTest): number {
    if (typeof test === "function") return super.skipWhile(test);
    const reel = this.$reel;
    const { buffer, offset: start, end } = reel;
    const stop = endOfRun(patternOf("skipWhile", test, TEST), buffer, start, end);
    return stop < end ? (reel.offset = stop) - start : super.skipWhile(test);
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

  private nextPassing(predicate: (char: string) => unknown): string {
    const reel = this.$reel;
    if (reel.streamed) return super.nextWhile(predicate);
    const { buffer, offset: start } = reel;
    // The offset stays in its field, because the predicate may look at the cursor.
    while (reel.offset < reel.end) {
      const unit = buffer.charCodeAt(reel.offset);
      if (unit >= 0xd800) return buffer.slice(start, reel.offset) + super.nextWhile(predicate);
      if (!predicate(String.fromCharCode(unit))) break;
      reel.offset++;
    }
    return buffer.slice(start, reel.offset);
  }

  private nextIn(test: RegExp): string {
    const reel = this.$reel;
    const { buffer, offset: start, end } = reel;
    const stop = endOfRun(patternOf("nextWhile", test, TEST), buffer, start, end);
    return stop < end ? buffer.slice(start, (reel.offset = stop)) : super.nextWhile(test);
  }
}
