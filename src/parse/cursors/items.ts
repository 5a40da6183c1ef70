import {
  checkFunction,
  checkNumber,
  checkObject,
  checkString,
  INTEGER,
  type Owner,
} from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { adopt, isPlainArray } from "../../sync/index.js";
import { None, type Option, Some } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import { InputBuffer } from "../buffer/input-buffer.js";
import { ItemIntake, ITEMS } from "../buffer/item-medium.js";
import type { Medium } from "../buffer/medium.js";
import { openWhole } from "../buffer/open.js";
import { PageStore, type Supply } from "../buffer/page-store.js";
import { WholeStore } from "../buffer/store.js";
import { TEXT } from "../buffer/text-medium.js";
import type { Level } from "../diagnostics/levels.js";
import type { Location } from "../diagnostics/locator.js";
import { Doubt } from "../diagnostics/site.js";
import { type CursorSettings, type ItemsOptions, resolveOptions } from "../options.js";
import { TokenRing } from "./token-ring.js";
import type { TokenSource } from "./token-source.js";
import { TokensIter } from "./tokens.js";

type Items = readonly unknown[];

/** Items whose errors are those of a lexer on `text`. */
function itemsIn(text: string, { columns }: CursorSettings): Medium<Items> {
  const { site, locate } = TEXT[columns];
  const { held } = new WholeStore(TEXT[columns], 0, text, text.length);
  return {
    ...ITEMS,
    site: (_, from, to) => site(held, from, to),
    doubt: () => Doubt.None,
    locate: (_, offset) => locate!(held.pageAt(offset), offset),
  };
}

/** Passes the items of a source to a token cursor as they are. The one at position `n` has the number `n + 1`. */
export class ItemSource<T> implements TokenSource<T> {
  readonly buffer: InputBuffer<Items>;
  readonly ring: TokenRing<T>;
  readonly skipped = 0;
  readonly textLength: number | undefined;
  private readonly spanOf: ((token: never) => readonly number[]) | undefined;

  constructor(
    owner: Owner,
    private readonly method: string,
    input: Items | Supply,
    options: ItemsOptions<T> = {},
  ) {
    const { text, spanOf } = checkObject(owner, method, "options", options);
    const settings = resolveOptions(owner, method, { ...options, origin: 0 });
    const hasText = text !== undefined || spanOf !== undefined;
    const medium = hasText ? itemsIn(checkString(owner, method, "text", text!), settings) : ITEMS;
    this.spanOf = hasText ? checkFunction(owner, method, "spanOf", spanOf!) : undefined;
    this.textLength = text?.length;
    this.ring = new TokenRing(!hasText);
    this.buffer = Array.isArray(input)
      ? openWhole(medium, settings, input, input.length)
      : new InputBuffer(
          medium,
          settings,
          new PageStore(medium, 0, new ItemIntake(method), input as Supply),
        );
    // An empty token stands for the one that was consumed last, until there is one.
    this.ring.push(undefined as T, 0, 0);
  }

  get endOffset(): number {
    return this.textLength ?? this.buffer.position;
  }

  canLex(): boolean {
    const { buffer, ring } = this;
    if (buffer.offset < buffer.end) return true;
    // Plain tokens are taken with `dropNext`, so the ring shrinks here, once for each window.
    ring.shrink();
    buffer.tokenStart = ring.first;
    // The buffer would name a position, which need not be an offset.
    if (buffer.position >= buffer.limit) throw buffer.errors.tooLong(ring.endOf(ring.end - 1));
    return buffer.fill(1);
  }

  lexOne(): void {
    const { buffer, ring } = this;
    const { data, offset } = buffer;
    if (ring.isPlain) ring.add(data[offset] as T);
    else this.pushSpanned(data[offset] as T);
    buffer.offset = offset + 1;
  }

  lexEarly(): void {
    this.lexOne();
  }

  lexOrSkip(): void {
    this.lexOne();
  }

  dropTo(number: number): void {
    this.ring.dropTo(number);
  }

  forgetFrom(): never {
    throw new TypeError(
      `relex: ${this.method} has no lexer to run again; use chars(text).tokens(lexer)`,
    );
  }

  positionBefore(number: number): number {
    return number - 1;
  }

  // The ring outlasts a run that stalls, so it is undone with the buffer.
  beginRun(number: number, restart: (number: number) => void): void {
    const { buffer, ring } = this;
    if (!buffer.runs.isRepeatable) return;
    const restore = ring.save();
    buffer.onUndo(() => {
      restore();
      restart(number);
    });
  }

  locate(offset: number): Option<Location> {
    checkNumber(undefined, "locate", "offset", offset, INTEGER);
    const isKnown = offset >= 0 && offset <= (this.textLength ?? this.buffer.position);
    return isKnown ? Some(this.locationOf(offset)) : None;
  }

  locationOf(offset: number): Location {
    const inText = this.buffer.medium.locate?.(undefined as never, offset);
    return inText ?? { offset, line: offset + 1, column: 1 };
  }

  levelAtEnd(name: string, outer: Level | undefined): Level {
    return { name, offset: this.endOffset, page: undefined, outer };
  }

  close(): void {
    this.buffer.close();
  }

  private pushSpanned(token: T): void {
    const span = this.spanOf!.call(undefined, token as never);
    const [start, end] = Array.isArray(span) ? span : [];
    const fits = Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end;
    if (!fits || end > this.textLength!)
      throw invalid(RangeError, this.method, "spanOf's result", "[start, end] in the text", span);
    this.ring.push(token, start, end);
  }
}

/**
 * A token cursor over any items: an array, another library's lexer, lines or rows. It pulls only as far as it is
 * peeked, and closes its source. Offsets count items, unless `text` and `spanOf` say where each stands.
 *
 * @example
 * ```ts
 * const pair = (t: TokensInput<string>) => [t.expect("("), t.expect(")")];
 * tokens(["(", "x"]).parseAll(pair).unwrapErr().message; // => 'item 1: expected ")", found "x"'
 * ```
 */
export function tokens<T>(
  source: readonly T[],
  options?: ItemsOptions<NoInfer<T>>,
): TokensIter<T, never>;
export function tokens<T>(
  source: Source<T>,
  options?: ItemsOptions<NoInfer<T>>,
): TokensIter<T, Error>;
export function tokens<T>(source: Source<T>, options?: ItemsOptions<T>): TokensIter<T, Error> {
  if (isPlainArray(source))
    return new TokensIter(new ItemSource<T>(undefined, "tokens", source, options));
  const items = adopt("tokens", source);
  const supply: Supply = { source: items, isAsync: false, keepsAll: false };
  return new TokensIter(new ItemSource(items, "tokens", supply, options));
}
