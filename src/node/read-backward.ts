import fs from "node:fs";
import { quietly } from "../contract/closing.js";
import { END, type End } from "../contract/signals.js";
import { Skipped, skipping } from "../contract/skipped.js";
import type { Iter } from "../sync/index.js";
import type { Decoder } from "../text/decoder.js";
import { type LinesOptions, resolveTextOptions, type Settings } from "../text/options.js";
import { tooLongAdvice } from "../text/reader.js";
import { lineReader } from "../text/readers.js";
import { TextError } from "../text/text-error.js";
import { Err, type Result } from "../values/index.js";
import type { FileError, FileLike } from "./file.js";
import { FileStage } from "./file-stage.js";
import { checkLineStarts, LineFinder, runSearch, type Search } from "./line-search.js";
import { ByteRange, type RangeOptions } from "./range.js";

const METHOD = "readLinesBackward";
/** About how many bytes of lines are cut at a time. */
const STRETCH = 2 ** 15;
/** No encoding takes more for one UTF-16 unit. */
const BYTES_PER_UNIT = 4;

/** Goes back by a stretch of whole lines at a time, and cuts that as `readLines` does. */
class LinesBackward extends FileStage<string, TextError> {
  private finder: LineFinder | undefined = undefined;
  /** The bytes that have yet to be cut. */
  private from = 0;
  private to = 0;
  /** The lines that have been cut and not given, in the order of the file. */
  private ready: (Result<string, TextError> | undefined)[] = [];
  private given = 0;

  constructor(
    file: FileLike,
    private readonly range: ByteRange,
    private readonly settings: Settings,
  ) {
    super(METHOD, file, range);
  }

  protected readFrom(fd: number): Result<string, TextError> | End {
    this.finder ??= runSearch(fd, this.open(fs.fstatSync(fd)));
    const { finder } = this;
    const { decoder } = finder.starts;
    if (decoder.unmarked) return this.fail("INVALID_ENCODING", decoder.unmarkedAdvice);
    while (this.ready.length === 0) {
      if (this.to <= this.from) return END;
      if (!runSearch(fd, this.cutStretch(finder))) this.ready = [undefined];
    }
    const line = this.ready.pop();
    const isTooLong = line === undefined || (line.isOk() && this.isTooLong(line.value));
    const { onSkip, maxLength } = this.settings;
    if (isTooLong && !onSkip) return this.fail("TOO_LONG", tooLongAdvice(maxLength));
    this.given++;
    if (!isTooLong && line.isOk()) return line;
    const failure = isTooLong
      ? this.errorAt(this.given, "TOO_LONG", tooLongAdvice(maxLength))
      : this.errorAt(this.given, "INVALID_ENCODING", decoder.invalidAdvice);
    return onSkip ? (new Skipped(failure.error as never) as never) : failure;
  }

  private *open(stats: fs.Stats): Search<LineFinder> {
    const { range, settings } = this;
    // Those of /proc claim to be empty.
    const hasNoSize = stats.isFile()
      ? stats.size === 0 && (yield [0, 1]).length > 0
      : !stats.isDirectory();
    if (hasNoSize) {
      const problem = `${METHOD}: this is no regular file, so it has no end to start at; use readLines and takeLast`;
      throw Object.assign(new Error(problem), { code: "ESPIPE" });
    }
    const aligner = range.needsAligning ? yield* range.align(settings) : undefined;
    const start = range.position ?? 0;
    this.to = Math.max(start, Math.min(stats.size, start + range.limit(Infinity)));
    const finder = aligner ?? (yield* LineFinder.open(settings, start, this.to));
    this.from = Math.max(start, finder.first);
    return finder;
  }

  /** Says whether it could. If not, the next line is far too long. */
  private *cutStretch(finder: LineFinder): Search<boolean> {
    const { settings, to } = this;
    const goal = Math.max(this.from, to - STRETCH);
    const later = yield* finder.atOrAfter(goal, to);
    const from =
      later < to ? later : yield* finder.atOrBefore(goal, BYTES_PER_UNIT * settings.maxLength);
    if (from === undefined) {
      if (settings.onSkip) this.to = (yield* finder.atOrBefore(goal))!;
      return false;
    }
    const bytes = yield [from, to - from];
    if (bytes.length < to - from)
      throw new Error(`${METHOD}: the file has become shorter while it was read`);
    const entry = finder.entryAt(from);
    // The lines after one that is too long come first, so the limit is checked as each is given.
    const reader = lineReader<never>(METHOD, {
      ...settings,
      encoding: entry.encoding,
      maxLength: Infinity,
      onSkip: undefined,
    });
    (reader.decoder as Decoder).enterAt(entry);
    this.ready = [...reader.itemsAfter(bytes), ...reader.itemsAfter(END)] as Result<
      string,
      TextError
    >[];
    this.to = from;
    this.range.taken += bytes.length;
    return true;
  }

  private isTooLong(line: string): boolean {
    const { maxLength, keepEnds, separator } = this.settings;
    if (line.length <= maxLength) return false;
    const end = (separator === undefined ? ["\r\n", "\n", "\r"] : [separator]).find((each) =>
      line.endsWith(each),
    );
    return !keepEnds || line.length - (end?.length ?? 0) > maxLength;
  }

  private fail(code: TextError["code"], problem: string): Err<TextError> {
    quietly(() => this.$close());
    return this.errorAt(this.given + 1, code, problem);
  }

  private errorAt(line: number, code: TextError["code"], problem: string): Err<TextError> {
    const error = new TextError(code, line, problem);
    error.message = `line ${line} from the end: ${problem}`;
    return Err(error);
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
