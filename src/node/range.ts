import { checkBoolean, checkNumber, checkObject, INDEX, LIMIT } from "../contract/checks.js";
import type { Decoder } from "../text/decoder.js";
import { type LinesOptions, resolveTextOptions, type Settings } from "../text/options.js";
import type { TextReader } from "../text/reader.js";
import { lineReader, type ReaderMaker } from "../text/readers.js";
import { checkLineStarts, LineFinder, type Search } from "./line-search.js";

/** The part of a file to read. */
export interface RangeOptions {
  /** The offset of the first byte. By default reading starts where the file or descriptor stands. */
  start?: number;
  /**
   * The offset of the first byte that is not read. Without `start`, it counts from where the descriptor
   * stands. Default: the end of the file.
   */
  end?: number;
  /**
   * Whether `start` and `end` move on to where a line starts, so that ranges which meet give each line once. Both
   * then count from the start of the file, whose byte-order mark holds for the range too. Default `false`.
   */
  wholeLines?: boolean;
}

/** What is left to read of a file. */
export class ByteRange {
  /** Where the next read starts, or `null` for where the descriptor stands, which a pipe needs. */
  position: number | null;
  hasRead = false;
  /** Whether it has yet to be moved to whole lines. */
  needsAligning: boolean;
  private left: number;
  /** If lines are read from it: their settings, and what reads them. */
  text: { settings: Settings; reader: TextReader<unknown> } | undefined = undefined;

  constructor(
    readonly method: string,
    options: RangeOptions = {},
  ) {
    const {
      start,
      end = Infinity,
      wholeLines = false,
    } = checkObject(undefined, method, "options", options);
    const first = start === undefined ? 0 : checkNumber(undefined, method, "start", start, INDEX);
    checkNumber(undefined, method, "end", end, LIMIT);
    checkNumber(undefined, method, "end", end, [`at least start (${first})`, (n) => n >= first]);
    this.position = start ?? null;
    this.left = end - first;
    this.needsAligning =
      checkBoolean(undefined, method, "wholeLines", wholeLines) && (first > 0 || end < Infinity);
  }

  /** Makes the reader of this range's lines. */
  readonly lineReader: ReaderMaker = <E>(method: string, settings: Settings) => {
    const reader = lineReader<E>(method, settings);
    this.text = { settings, reader };
    return reader;
  };

  /** Moves both ends on to where a line starts, and gives what has found those. */
  *align(
    settings = this.text?.settings ?? resolveTextOptions(undefined, this.method),
  ): Search<LineFinder> {
    const start = this.position ?? 0;
    const end = start + this.left;
    const lines = yield* LineFinder.open(settings);
    const from = start > 0 ? yield* lines.atOrAfter(start) : 0;
    const to = end > 0 && end < Infinity ? yield* lines.atOrAfter(end) : end;
    if (from > 0) (this.text?.reader.decoder as Decoder | undefined)?.enterAt(lines.entryAt(from));
    this.position = from;
    this.left = Math.max(0, to - from);
    this.needsAligning = false;
    return lines;
  }

  /** Whether it has been given no `start`, and has yet to read `file`. A descriptor may stand anywhere. */
  startsFile(file: string | number): boolean {
    return typeof file === "string" && this.position === null && !this.hasRead;
  }

  /** How much the next read may take, if there is `room` for that much. */
  limit(room: number): number {
    return Math.min(room, this.left);
  }

  advance(size: number): void {
    this.hasRead = true;
    this.left = Math.max(0, this.left - size);
    if (this.position !== null) this.position += size;
  }
}

/** The range of `method`, which reads lines. */
export function lineRange(
  method: string,
  options: (LinesOptions & RangeOptions) | undefined,
): ByteRange {
  const range = new ByteRange(method, options);
  if (options?.wholeLines) checkLineStarts(method, resolveTextOptions(undefined, method, options));
  return range;
}
