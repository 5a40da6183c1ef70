import { ignore } from "../contract/closing.js";
import { END, type End } from "../contract/signals.js";
import { Skipped, skipping } from "../contract/skipped.js";
import type { Iter } from "../sync/index.js";
import type { Decoder, Entry } from "../text/decoder.js";
import { type LinesOptions, resolveTextOptions, type Settings } from "../text/options.js";
import { tooLongAdvice } from "../text/reader.js";
import { lineReader } from "../text/readers.js";
import { TextError } from "../text/text-error.js";
import { Err, type Ok, type Result } from "../values/index.js";
import type { FileError, FileLike } from "./file.js";
import { trueSize } from "./file-size.js";
import { FileStage } from "./file-stage.js";
import { identify } from "./identity.js";
import { checkLineStarts, LineFinder, runSearch, type Search } from "./line-search.js";
import { ByteRange, type RangeOptions } from "./range.js";

const METHOD = "readLinesBackward";
/** About how many bytes of lines are cut at a time. */
const STRETCH = 2 ** 15;
/** How many are read at a time, so that a line which is too long is never held. */
const PIECE = 2 ** 20;
/** No encoding takes more for one UTF-16 unit. */
const BYTES_PER_UNIT = 4;

/** A line, or what is wrong with it. */
type Cut = Ok<string> | TextError["code"];

/** Goes back by a stretch of whole lines at a time, and cuts that as `readLines` does. */
class LinesBackward extends FileStage<string, TextError> {
  private finder: LineFinder | undefined = undefined;
  /** The bytes that have yet to be cut. */
  private from = 0;
  private to = 0;
  /** The lines that have been cut and not given, in the order of the file. */
  private ready: Cut[] = [];
  private given = 0;

  constructor(
    file: FileLike,
    range: ByteRange,
    private readonly settings: Settings,
  ) {
    super(METHOD, file, range);
  }

  protected get seeks(): boolean {
    return true;
  }

  protected readFrom(fd: number): Result<string, TextError> | End {
    this.finder ??= runSearch(fd, this.open(fd));
    const { finder } = this;
    const { decoder } = finder.starts;
    while (this.ready.length === 0) {
      if (this.to <= this.from) return END;
      this.ready = runSearch(fd, this.cutStretch(finder));
    }
    const line = this.ready.pop()!;
    this.given++;
    if (typeof line !== "string") return line;
    const { onSkip, maxLength } = this.settings;
    const problem = line === "TOO_LONG" ? tooLongAdvice(maxLength) : decoder.invalidAdvice;
    const error = new TextError(line, this.given, problem);
    error.message = `line ${this.given} from the end: ${problem}`;
    if (line === "TOO_LONG" && !onSkip) return this.endWith(error);
    return onSkip ? (new Skipped(error as never) as never) : Err(error);
  }

  private *open(fd: number): Search<LineFinder> {
    const { file, range, settings } = this;
    const need = { method: METHOD, file, advice: "use readLines and takeLast" };
    const size = yield* trueSize(fd, identify(fd), need);
    const aligner = range.needsAligning ? yield* range.align(settings) : undefined;
    const start = range.position ?? 0;
    this.to = Math.max(start, Math.min(size, start + range.limit(Infinity)));
    const finder = aligner ?? (yield* LineFinder.open(settings, start, this.to));
    this.from = Math.max(start, finder.first);
    return finder;
  }

  private *cutStretch(finder: LineFinder): Search<Cut[]> {
    const { settings, to } = this;
    const goal = Math.max(this.from, to - STRETCH);
    const later = yield* finder.atOrAfter(goal, to);
    const from =
      later < to ? later : yield* finder.atOrBefore(goal, BYTES_PER_UNIT * settings.maxLength);
    if (from === undefined) {
      if (settings.onSkip) this.to = (yield* finder.atOrBefore(goal))!;
      return ["TOO_LONG"];
    }
    this.to = from;
    return yield* this.cut(finder.entryAt(from), to);
  }

  private *cut(entry: Entry, to: number): Search<Cut[]> {
    // The lines after one that is too long come first, so this reader must go on past it.
    const settings = { ...this.settings, encoding: entry.encoding, onSkip: ignore };
    const reader = lineReader<never>(METHOD, settings);
    (reader.decoder as Decoder).enterAt(entry);
    let items: ReturnType<typeof reader.itemsAfter> = [];
    for (let from = entry.byte; from < to; from += PIECE) {
      const length = Math.min(PIECE, to - from);
      const bytes = yield [from, length];
      if (bytes.length < length)
        throw new Error(`${METHOD}: the file has become shorter while it was read`);
      items = items.concat(reader.itemsAfter(bytes));
    }
    return items
      .concat(reader.itemsAfter(END))
      .map((item) =>
        item instanceof Skipped ? (item.error as TextError).code : (item as Ok<string>),
      );
  }
}

/**
 * The lines of {@link readLines}, the last first. It reads only what it needs, and holds 32 kB and one line. The
 * `line` of a `TextError` counts from the end. ISO-2022-JP, which cannot be read backward, is refused.
 *
 * @example
 * ```ts
 * await writeTo("app.log", "one\ntwo\nthree\n");
 * readLinesBackward("app.log").take(2).tryCollect(); // => Ok(["three", "two"])
 * ```
 */
export function readLinesBackward(
  file: FileLike,
  options?: LinesOptions & RangeOptions,
): Iter<Result<string, TextError | FileError>> {
  const settings = resolveTextOptions(undefined, METHOD, options);
  checkLineStarts(METHOD, settings);
  return skipping<Iter<Result<string, TextError | FileError>>>(
    METHOD,
    new LinesBackward(file, new ByteRange(METHOD, options), settings),
    settings.onSkip,
  );
}
