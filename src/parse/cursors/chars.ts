import { checkTest } from "../../contract/callbacks.js";
import { checkNumber, checkString, INDEX, INTEGER, type Owner } from "../../contract/checks.js";
import { type End, END, toOption } from "../../contract/signals.js";
import { Iter } from "../../sync/index.js";
import type { Binary } from "../../text/bytes.js";
import type { ChunkError, TextInput } from "../../text/input.js";
import { find } from "../../text/strings.js";
import type { TextError } from "../../text/text-error.js";
import { type Effect, holds } from "../../values/answers.js";
import { None, type Option, Some } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import type { SomeOf } from "../../values/option.js";
import { FarLook } from "../buffer/far-look.js";
import { InputBuffer } from "../buffer/input-buffer.js";
import { openText } from "../buffer/open.js";
import { readItems, skipItems, takeUntil } from "../buffer/scanning.js";
import { cutOut, unshared } from "../buffer/text-medium.js";
import { Expectations, Named } from "../diagnostics/expectations.js";
import type { Location } from "../diagnostics/locator.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { CharsOptions, ReadError, TokensOptions } from "../options.js";
import type { Place } from "../place.js";
import { endOfKnownRun, patternOf } from "../regex/cache.js";
import { endOfMatch, isCutShort, takeMatch, takeUpTo } from "../regex/matching.js";
import type { Placer } from "../runs/located.js";
import type { EndTest } from "../runs/records.js";
import {
  charAtCursor,
  type CharPredicate,
  type CharTest,
  comesNext,
  eatLiteral,
  locate,
  skipWhile,
  takePassing,
  takeWhile,
  TEST,
} from "./char-steps.js";
import type { CharsInput } from "./inputs.js";
import { outOfLine } from "../buffer/out-of-line.js";
import { TextPlacer } from "./placer.js";
import { TokensIter } from "./tokens.js";
import { UnitCursor } from "./unit-cursor.js";

/** A match, then its numbered groups, and in `groups` its named ones. As in `exec`, one that took no part is `undefined`. */
export type Captures = string[] & { groups: Record<string, string> };

const REGEX = "regex must be a RegExp";
const LITERAL = "literal must be a string or a RegExp";

/**
 * The cursor of {@link chars}. `E` is what its input can fail with.
 *
 * @example
 * ```ts
 * new CharsIter("ab").collect(); // => ["a", "b"]
 * ```
 */
export class CharsIter<out E = unknown> extends UnitCursor<
  string,
  E,
  string,
  string,
  Place,
  CharsInput<E>
> {
  /** @internal */
  readonly $buffer: InputBuffer<string>;
  /** @internal */
  readonly $missed = new Expectations();
  /**
   * While a lexer runs: has its token cursor keep an `onUndo` too, and gives what to call in its place.
   *
   * @internal
   */
  $keepForRelex: ((fn: () => Effect) => () => void) | undefined = undefined;
  private farLook: FarLook | undefined = undefined;

  constructor(input: TextInput, options?: CharsOptions);
  /** @internal */
  constructor(input: InputBuffer<string>);
  constructor(input: TextInput | InputBuffer<string>, options?: CharsOptions) {
    super();
    this.$buffer = input instanceof InputBuffer ? input : openText("chars", input, options);
  }

  /**
   * The offset of the cursor from the start of the input, in UTF-16 units, as `slice` takes them.
   *
   * @example
   * ```ts
   * const input = chars("😀!");
   * input.next();
   * input.position; // => 2
   * ```
   */
  get position(): number {
    return this.$buffer.position;
  }

  /**
   * The line and column of the cursor. It is cheap enough to read at every token. Just after a CR it is a
   * read, because an LF may follow.
   *
   * @example
   * ```ts
   * const input = chars("a\r\nb");
   * input.seekTo(3);
   * input.location; // => { offset: 3, line: 2, column: 1 }
   * ```
   */
  get location(): Location {
    return locate(this.$buffer, this.position);
  }

  /**
   * The line and column of any offset that is held, which on whole input is all of them. On a stream, that is
   * the last million characters of the record or more.
   *
   * @example
   * ```ts
   * chars("a\nb").locate(2); // => Some({ offset: 2, line: 2, column: 1 })
   * ```
   */
  locate(offset: number): Option<Location> {
    checkNumber(undefined, "locate", "offset", offset, INTEGER);
    const buffer = this.$buffer;
    const isHeld =
      offset <= this.position + buffer.maxLength &&
      buffer.reaches(offset) &&
      offset >= Math.max(buffer.pages.start, buffer.pages.origin);
    return isHeld ? Some(locate(buffer, offset)) : None;
  }

  // The short paths read the mirror, and leave to a fallback whatever is not there or is from U+D800 up.
  // Each is written out, because a helper that the engine does not inline costs as much as the step.

  override next(): Option<string> {
    const buffer = this.$buffer;
    const { offset, mirror } = buffer;
    const unit = offset < mirror.end ? mirror.units[offset + mirror.shift] : 0xd800;
    if (unit >= 0xd800) return toOption(this.$next(undefined, "ended"));
    buffer.offset = offset + 1;
    return Some(String.fromCharCode(unit));
  }

  override peek(n = 0): Option<string> {
    const { offset, mirror } = this.$buffer;
    const unit = n === 0 && offset < mirror.end ? mirror.units[offset + mirror.shift] : 0xd800;
    return unit < 0xd800 ? Some(String.fromCharCode(unit)) : outOfLine(peekAny, this, n);
  }

  /**
   * Whether a literal, or a match of a RegExp, comes next. It consumes nothing. With a `name`, a miss is listed in the next error here.
   *
   * @example
   * ```ts
   * chars("=> x").at("=>"); // => true
   * ```
   */
  at(literal: string | RegExp, name?: string): boolean {
    const buffer = this.$buffer;
    const { offset, mirror } = buffer;
    if (offset < mirror.end && typeof literal === "string" && literal.length === 1) {
      const unit = mirror.units[offset + mirror.shift];
      if (unit < 0xd800 && name === undefined) return String.fromCharCode(unit) === literal;
    }
    return outOfLine(atAny, this, literal, name);
  }

  /**
   * Consumes a literal, or a match of a RegExp, if it comes next, and tells whether it did. An error
   * lists a RegExp that was missed only if it has a `name`.
   *
   * @example
   * ```ts
   * chars("=> x").eat("=>"); // => true
   * ```
   */
  eat(regex: RegExp, name?: string): boolean;
  eat(literal: string | RegExp): boolean;
  eat(literal: string | RegExp, name?: string): boolean {
    const buffer = this.$buffer;
    const { offset, mirror } = buffer;
    if (offset < mirror.end && typeof literal === "string" && literal !== "") {
      const unit = mirror.units[offset + mirror.shift];
      if (unit !== literal.charCodeAt(0)) return this.$missed.add(buffer.base + offset, literal);
      if (unit < 0xd800 && literal.length === 1) {
        buffer.offset = offset + 1;
        return true;
      }
    }
    return outOfLine(eatAny, this, literal, name);
  }

  /**
   * Demands a literal or a match, and gives its text. `name` is what the error calls it. The error also
   * lists what `eat` and `expect` had already missed here.
   *
   * @example
   * ```ts
   * const digits = (input: CharsInput) => input.eat("-") || input.expect(/\d+/, "a number");
   * chars("x").parseAll(digits).unwrapErr().message; // => '1:1: expected "-" or a number, found "x"'
   * ```
   */
  expect(wanted: string | RegExp, name?: string): string {
    const buffer = this.$buffer;
    const { offset, mirror } = buffer;
    if (offset < mirror.end && typeof wanted === "string" && wanted.length === 1) {
      const unit = mirror.units[offset + mirror.shift];
      if (String.fromCharCode(unit) === wanted && unit < 0xd800) {
        buffer.offset = offset + 1;
        return wanted;
      }
    }
    return outOfLine(expectAny, this, wanted, name);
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
    const text = takeMatch("match", this.$buffer, patternOf("match", regex, REGEX));
    return text === undefined ? None : Some(text);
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
    const buffer = this.$buffer;
    const pattern = patternOf("captures", regex, REGEX);
    const stop = endOfMatch("captures", buffer, pattern);
    if (stop < 0) return None;
    const found = pattern.plain.exec(buffer.data, buffer.offset)!;
    const kept = (text: string): string => (buffer.slides ? text && unshared(text) : text);
    const groups = { ...found.groups };
    for (const name in groups) groups[name] = kept(groups[name]);
    return Some(Object.assign([takeUpTo(buffer, stop), ...found.slice(1).map(kept)], { groups }));
  }

  /**
   * Consumes the next character only if it passes `test`. A RegExp is tried on that character alone,
   * though a lookaround in it sees the neighbours. A type guard narrows it.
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
    const buffer = this.$buffer;
    const pattern = patternOf("nextIf", test, TEST);
    const char = charAtCursor(buffer);
    if (char === END) return None;
    const passes = pattern.looksAround
      ? endOfMatch("nextIf", buffer, pattern) > buffer.offset
      : pattern.chars.has(char.codePointAt(0)!);
    return passes ? this.next() : None;
  }

  /**
   * Consumes characters while they pass `test`. The first rejected one stays. A RegExp that can take
   * several characters, such as `/\s|#.+/`, is matched again and again.
   *
   * @example
   * ```ts
   * chars("42px").nextWhile(/\d/); // => "42"
   * ```
   */
  nextWhile(test: CharTest): string {
    const buffer = this.$buffer;
    if (typeof test === "function")
      return nextPassing(buffer, checkTest(undefined, "nextWhile", test));
    const start = buffer.offset;
    const stop = endOfKnownRun(buffer, test, false);
    if (stop < 0) return outOfLine(takeWhile, buffer, test);
    buffer.offset = stop;
    return cutOut(buffer, start, stop);
  }

  /**
   * Skips what `nextWhile` would take, and counts the characters. Its text is not put together, so on
   * sync input it can be longer than `maxLength`.
   *
   * @example
   * ```ts
   * chars(" # note\nx").skipWhile(/\s|#.+/); // => 8
   * ```
   */
  skipWhile(test: CharTest): number {
    const buffer = this.$buffer;
    const start = buffer.offset;
    const stop = endOfKnownRun(buffer, test, true);
    if (stop < 0) return outOfLine(skipWhile, buffer, test);
    buffer.offset = stop;
    return stop - start;
  }

  /**
   * Consumes all before `literal`, which stays, or all to the end.
   *
   * @example
   * ```ts
   * chars("a b --> c").nextUntil("-->"); // => "a b "
   * ```
   */
  nextUntil(literal: string): string {
    const buffer = this.$buffer;
    const { data, offset } = buffer;
    checkString(undefined, "nextUntil", "literal", literal);
    if (offset >= buffer.end || !hasWholeEnds(literal)) return takeUntil(buffer, literal);
    const found = find(data, literal, offset);
    if (found < 0 && buffer.slides) return takeUntil(buffer, literal);
    const stop = found < 0 ? buffer.end : found;
    buffer.offset = stop;
    return cutOut(buffer, offset, stop);
  }

  /**
   * Demands exactly `count` code points. More than `maxLength` are refused at once.
   *
   * @example
   * ```ts
   * chars("😀ab").read(2); // => "😀a"
   * ```
   */
  read(count: number): string {
    return readItems(this.$buffer, count);
  }

  /**
   * Demands exactly `count` code points, and drops them. If sync input in chunks ends more than 1,024
   * units into them, the cursor is left at the end. An async parser holds them, as part of its record.
   *
   * @example
   * ```ts
   * const input = chars("abc");
   * input.skip(2);
   * input.next(); // => Some("c")
   * ```
   */
  skip(count: number): void {
    skipItems(this.$buffer, count);
  }

  /**
   * A cursor over the tokens that `fn` lexes, for the second stage of a parser. `fn` gives `None` for
   * what it skipped, and must consume something, unless `zeroWidth` is set. The new cursor owns this one.
   *
   * @example
   * ```ts
   * const words = chars("to be").tokens((input) => (input.eat(" ") ? None : input.match(/\w+/)));
   * words.peek(1); // => Some("be")
   * ```
   */
  tokens<T>(fn: (input: CharsInput<E>) => Option<T>, options?: TokensOptions): TokensIter<T, E>;
  tokens<O extends Option<unknown>>(
    fn: (input: CharsInput<E>) => O,
    options?: TokensOptions,
  ): TokensIter<SomeOf<O>, E>;
  tokens<T>(fn: (input: CharsInput<E>) => Option<T>, options?: TokensOptions): TokensIter<T, E> {
    return new TokensIter(this, fn, options);
  }

  /** @internal */
  override get $builtIn(): Iter<unknown> {
    return CharsIter.prototype;
  }

  /** @internal */
  $look(n: number): string | End {
    const char = charAtCursor(this.$buffer);
    if (n === 0 || char === END) return char;
    this.farLook ??= new FarLook(this.$buffer);
    return this.farLook.charAhead(n) ?? END;
  }

  /** @internal */
  $step(): string | End {
    const buffer = this.$buffer;
    const char = buffer.offset < buffer.end || this.$refill() ? charAtCursor(buffer) : END;
    if (char !== END) buffer.offset += char.length;
    return char;
  }

  override onUndo(fn: () => Effect): void {
    checkTest(undefined, "onUndo", fn, "fn");
    super.onUndo(this.$buffer.runs.lexers > 0 ? this.$keepForRelex!(fn) : fn);
  }

  /** @internal */
  protected $placer(owner: Owner): Placer<string, Place> {
    return new TextPlacer(owner, this.$buffer);
  }

  /** @internal */
  override $endTest(end: unknown): EndTest<never> {
    if (typeof end === "string") return () => this.eat(end);
    if (typeof end === "function") return super.$endTest(end);
    throw invalid(TypeError, "recordsUntil", "end", "a string or a function", end);
  }

  /** @internal */
  override $unmet(literal: unknown, name: string | undefined): ParseError {
    // The alternatives that a lexer tries are no advice to the input's author.
    if (this.$buffer.runs.lexers > 0) this.$missed.clear();
    return super.$unmet(literal, name);
  }
}

function peekAny(input: CharsIter, n: number): Option<string> {
  checkNumber(undefined, "peek", "n", n, INDEX);
  return toOption(input.$lookChecked(n));
}

function atAny(input: CharsIter, literal: string | RegExp, name: string | undefined): boolean {
  const buffer = input.$buffer;
  if (name !== undefined) return input.$named(input.at(literal), name);
  if (typeof literal === "string") return comesNext(buffer, literal);
  return endOfMatch("at", buffer, patternOf("at", literal, LITERAL)) >= 0;
}

function eatAny(input: CharsIter, literal: string | RegExp, name: string | undefined): boolean {
  const buffer = input.$buffer;
  if (typeof literal === "string") {
    return eatLiteral(buffer, literal) || input.$missed.add(buffer.position, literal);
  }
  const pattern = patternOf("eat", literal, LITERAL);
  if (name !== undefined) checkString(undefined, "eat", "name", name);
  if (takeMatch("eat", buffer, pattern) !== undefined) return true;
  return name !== undefined && input.$missed.add(buffer.position, new Named(name));
}

function expectAny(input: CharsIter, wanted: string | RegExp, name: string | undefined): string {
  const buffer = input.$buffer;
  if (typeof wanted === "string") {
    if (eatLiteral(buffer, wanted)) return wanted;
    throw input.$unmet(wanted, name);
  }
  const pattern = patternOf("expect", wanted, LITERAL);
  const text = takeMatch("expect", buffer, pattern);
  if (text !== undefined) return text;
  if (isCutShort(buffer, pattern)) buffer.meetEnd();
  throw input.$unmet(wanted, name ?? String(wanted));
}

/**
 * The short path of `nextWhile` for a predicate, which may itself look at the cursor. It is kept small,
 * because the engine can inline the predicate only where it has inlined this.
 */
function nextPassing(buffer: InputBuffer<string>, predicate: CharPredicate): string {
  const { mirror, position: start } = buffer;
  try {
    while (buffer.offset < mirror.end) {
      const unit = mirror.units[buffer.offset + mirror.shift];
      if (unit >= 0xd800) break;
      if (!holds("nextWhile", predicate(String.fromCharCode(unit))))
        return textSince(buffer, start);
      buffer.offset++;
    }
  } catch (error) {
    buffer.moveTo(start);
    throw error;
  }
  return outOfLine(takePassing, buffer, predicate, start);
}

function textSince(buffer: InputBuffer<string>, position: number): string {
  const start = position - buffer.base;
  return start < 0 ? buffer.since(position) : cutOut(buffer, start, buffer.offset);
}

/** Whether `literal` could never be found with an end inside a surrogate pair. */
function hasWholeEnds(literal: string): boolean {
  return (
    literal !== "" &&
    literal.charCodeAt(0) < 0xd800 &&
    literal.charCodeAt(literal.length - 1) < 0xd800
  );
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
): CharsIter<TextInputError<Input>> {
  return new CharsIter(input, options);
}

export type TextInputError<Input> = Input extends string
  ? never
  : Input extends Binary
    ? TextError
    : TextError | ReadError<ChunkError<Input>>;
