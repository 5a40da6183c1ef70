import type { Fate } from "../../contract/fate.js";
import type { Option } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import type { Page } from "../buffer/pages.js";
import type { Level } from "../diagnostics/levels.js";
import type { Location } from "../diagnostics/locator.js";
import type { TokenRing } from "./token-ring.js";

/**
 * What fills the ring of a token cursor from the window: a lexer on text, or the items of a source as they are. An
 * *offset* is what users and errors count. For a lexer that is a position in the buffer.
 */
export interface TokenSource<out T> {
  readonly buffer: InputBuffer<Data>;
  /** If it is plain, each unit of the window is a token as it is. */
  readonly ring: TokenRing<T>;
  /** How many times it has stepped over input that is no token. */
  readonly skipped: number;
  /** The offset of the end, once that has been reached. */
  readonly endOffset: number;
  /** The length of the text, if offsets are in one that the buffer does not hold. */
  readonly textLength?: number | undefined;

  canLex(): boolean;
  /** Adds what comes next to the ring. */
  lexOne(): void;
  /** The same ahead of the parser, which must meet a fault again when it gets there. */
  lexEarly(): void;
  /** The same, except that it steps over what is no token. */
  lexOrSkip(): unknown;
  /** Moves on to where a token starts, if anything else can stand between them. */
  stepOverFault?(): void;
  /** Says that the tokens up to the one of this number will not be wanted again. */
  dropTo(number: number): void;
  /** Goes back to before the token of this number, so that it is made again. */
  forgetFrom(number: number): void;
  /** The position in the buffer after the token that comes before the one of this number. */
  positionBefore(number: number): number;
  /** Readies a run that starts at the token of this number. If it is undone, `restart` is called with that. */
  beginRun?(number: number, restart: (number: number) => void): void;

  locate(offset: number): Option<Location>;
  /** The location of an offset that is known to be one. */
  locationOf(offset: number, page: Page<string> | undefined): Location;
  levelAtEnd(name: string, outer: Level | undefined): Level;
  /** `fate` is what this means for a cursor that it reads. */
  close(fate: Fate): void;
}
