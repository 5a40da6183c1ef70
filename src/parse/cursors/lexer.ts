import { Queue } from "../../collections/queue.js";
import { closeAll } from "../../contract/closing.js";
import type { Fate } from "../../contract/fate.js";
import type { Held } from "../../contract/types.js";
import type { Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Page } from "../buffer/pages.js";
import { allOrNothing } from "../buffer/scanning.js";
import type { Level } from "../diagnostics/levels.js";
import type { Location } from "../diagnostics/locator.js";
import { ParseError } from "../diagnostics/parse-error.js";
import { locate } from "./char-steps.js";
import type { CharsIter } from "./chars.js";
import type { CharsInput } from "./inputs.js";
import { TokenRing } from "./token-ring.js";
import type { TokenSource } from "./token-source.js";

/** The most tokens in a row that may consume nothing. */
const MOST_EMPTY = 10_000;

/** Calls a user's lexer, and keeps the tokens that it gives. */
export class Lexer<out T, out E> implements TokenSource<T> {
  readonly ring = new TokenRing<T>();
  skipped = 0;
  /** Whether the lexer may still have tokens to give at the end of the input. */
  private lexesAtEnd: boolean;
  private emptyInARow = 0;
  /** What it has given to `onUndo` for the tokens that are held, under the number of each. */
  private readonly undos = new Queue<{ readonly number: number; readonly undo: () => unknown }>();
  readonly buffer: InputBuffer<string>;
  /** The text's cursor, unless it is only borrowed. */
  private readonly owned: CharsIter<E> | undefined;
  /** Whether a page may be forgotten, so that a token has to keep those that it is on. */
  private readonly keepsPages: boolean;

  constructor(
    private readonly input: CharsIter<E>,
    private readonly fn: Held<[CharsInput<E>], Option<T>>,
    private readonly allowsEmpty: boolean,
  ) {
    this.buffer = input.$buffer;
    this.owned = input.$handOver();
    this.keepsPages = this.buffer.slides;
    this.lexesAtEnd = allowsEmpty;
    // An empty token stands for the one that was consumed last, until there is one.
    const { position } = this.buffer;
    this.keep(undefined as T, position, this.pageAt(position));
  }

  get endOffset(): number {
    return this.buffer.position;
  }

  positionBefore(number: number): number {
    return this.ring.endOf(number - 1);
  }

  locate(offset: number): Option<Location> {
    return this.input.locate(offset);
  }

  locationOf(offset: number, page: Page<string> | undefined): Location {
    return locate(this.buffer, offset, page);
  }

  levelAtEnd(name: string, outer: Level | undefined): Level {
    return this.input.$level(name, outer);
  }

  close(fate: Fate): void {
    this.owned?.$release(fate);
  }

  canLex(): boolean {
    const { buffer } = this;
    if (buffer.base + buffer.offset === 0 || buffer.state === "inSections") this.begin();
    return buffer.has(1) || this.lexesAtEnd;
  }

  /** Calls the lexer once. If that fails, the cursor is where it stopped. */
  lexOne(): void {
    const { input, fn, buffer } = this;
    const start = buffer.base + buffer.offset;
    const startPage = this.pageAt(start);
    const outer = input.$keepForRelex;
    let found: Option<T>;
    input.$keepForRelex = this.keepUndo;
    buffer.runs.lexers++;
    buffer.runs.enter();
    try {
      found = fn(input);
      buffer.runs.rethrow();
    } finally {
      buffer.runs.leave();
      if (--buffer.runs.lexers > 0) input.$keepForRelex = outer;
      input.$missed.clear();
    }
    if (found?.kind !== "some") checkOption("tokens", "fn's result", found);
    if (buffer.base + buffer.offset > start) this.emptyInARow = 0;
    else if (!buffer.isClosed) this.checkEmpty(found);
    else this.lexesAtEnd = false;
    if (found.kind === "some") this.keep(found.value, start, startPage);
  }

  lexEarly(): void {
    const { ring, buffer } = this;
    if (ring.end - ring.first > buffer.maxObjects)
      throw buffer.errors.tooLong(ring.endOf(ring.first));
    allOrNothing(buffer, () => this.lexOne());
  }

  /** Says whether it lexed. If not, it has moved to where the lexer stopped, or else by one character. */
  lexOrSkip(): boolean {
    const { buffer } = this;
    const { position } = buffer;
    try {
      this.lexOne();
      return true;
    } catch (error) {
      const isSyntax = error instanceof ParseError && error.code === "SYNTAX";
      if (!isSyntax || buffer.runs.interruption !== undefined) throw error;
      buffer.drafts?.dismiss(error);
      if (buffer.position <= position) buffer.moveTo(position);
      if (buffer.position === position && this.input.next().isNone()) this.lexesAtEnd = false;
      this.emptyInARow = 0;
      this.skipped++;
      return false;
    }
  }

  /** Moves on until the lexer takes something, so that a run of stray characters is one fault. */
  stepOverFault(): void {
    this.skipped++;
    while (this.canLex() && !this.lexOrSkip());
  }

  dropTo(number: number): void {
    this.ring.dropTo(number);
    while (this.undos.size > 0 && this.undos.at(0).number <= number) this.undos.shift();
  }

  /** Goes back to the end of the token before the one of this number, as if nothing had been lexed since. */
  forgetFrom(number: number): void {
    const { ring, buffer, undos } = this;
    const position = this.positionBefore(number);
    if (!buffer.isSureToHold(position)) {
      const problem =
        "relex cannot go back this far on a stream; call it sooner, or inside an attempt";
      throw buffer.errors.here({ problem, code: "TOO_LONG" });
    }
    ring.truncate(number);
    buffer.moveTo(position);
    this.lexesAtEnd = this.allowsEmpty;
    this.emptyInARow = 0;
    const undone = [];
    while (undos.size > 0 && undos.at(undos.size - 1).number >= number) undone.push(undos.pop());
    closeAll(undone.map(({ undo }) => undo));
  }

  // Both this and the buffer's log may come to call it, and only the first does.
  private readonly keepUndo = (fn: () => unknown): (() => void) => {
    let isUndone = false;
    const undo = (): void => {
      if (isUndone) return;
      isUndone = true;
      fn();
    };
    // A lexer that skips without end must not pile these up. `relex` could not go back that far.
    if (this.undos.size > this.buffer.maxObjects) this.undos.shift();
    this.undos.push({ number: this.ring.end, undo });
    return undo;
  };

  private begin(): void {
    if (this.buffer.reclaim() === 0) this.buffer.skipByteOrderMark();
  }

  private pageAt(position: number): Page<string> | undefined {
    return this.keepsPages ? this.buffer.pages.pageAt(position) : undefined;
  }

  private keep(token: T, start: number, startPage: Page<string> | undefined): void {
    const { ring, buffer } = this;
    const end = buffer.base + buffer.offset;
    const index = ring.push(token, start, end);
    if (startPage === undefined) return;
    ring.startPages[index] = startPage;
    ring.endPages[index] = this.pageAt(end);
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
      const lexer = `the lexer ${this.fn.name}`.trim();
      throw input.$error({
        problem: `${lexer} gave over ${MOST_EMPTY} tokens in a row and consumed nothing`,
      });
    }
  }
}
