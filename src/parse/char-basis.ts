import { checkString } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import { CONTEXT, quote, textExcerpt } from "./errors/excerpt.js";
import { type Location, Locator } from "./errors/locator.js";
import type { Site } from "./errors/parse-error.js";
import { splitsPair } from "./input/units.js";
import { patternOf } from "./patterns/cache.js";
import { Scanner } from "./scanner.js";

/** A test of one character: a predicate, or a RegExp that is tried on the character alone. */
export type CharTest = ((char: string) => unknown) | RegExp;

/** The code point that starts at `offset`, which must be inside the text. */
export function charAt(text: string, offset: number): string {
  const unit = text.charCodeAt(offset);
  return unit < 0xd800 ? String.fromCharCode(unit) : wideCharAt(text, offset);
}

function wideCharAt(text: string, offset: number): string {
  return String.fromCodePoint(text.codePointAt(offset)!);
}

export const TEST = "predicate must be a function or a RegExp";

/** What makes a {@link Scanner} one of text: code points, lines and columns. */
export abstract class CharBasis<out E> extends Scanner<string, string, string, CharTest, E> {
  private locator: Locator | undefined;
  /** The latest far `peek`, so that scanning ahead need not count from the cursor each time. */
  private looked: { from: number; n: number; distance: number } | undefined;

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
    const pattern = typeof test === "function" ? undefined : patternOf(method, test, TEST);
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

  /** @internal */
  protected advance(): string {
    const reel = this.$reel;
    const char = charAt(reel.buffer, reel.offset);
    reel.offset += char.length;
    return char;
  }
}
