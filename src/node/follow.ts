import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { type AsyncIter, readHandle } from "../async/index.js";
import { checkNumber, INDEX, type NumberKind } from "../contract/checks.js";
import { ignore } from "../contract/closing.js";
import { END, type End } from "../contract/signals.js";
import { type Skipped, unlessSkipped } from "../contract/skipped.js";
import { NO_BYTES } from "../text/bytes.js";
import type { Decoder } from "../text/decoder.js";
import { type LinesOptions, resolveTextOptions, type Settings } from "../text/options.js";
import type { TextReader } from "../text/reader.js";
import { lineReader } from "../text/readers.js";
import type { TextError } from "../text/text-error.js";
import { Err, None, type Option, Result, Some } from "../values/index.js";
import { checkPath, type FileError, OwnedDescriptor, WITHOUT_WAITING } from "./file.js";
import { checkLineStarts, LineFinder, runSearchAsync, type Search } from "./line-search.js";

/** Options of {@link followLines}. */
export interface FollowOptions extends LinesOptions {
  /** The offset of the first byte, which moves on to where a line starts. Default: the end of the file, at the call. */
  start?: number;
  /** How long it waits before it looks at a quiet or missing file again. Default 250. */
  intervalMs?: number;
}

type Line = Result<string, TextError | FileError> | Skipped;

const METHOD = "followLines";
const CHUNK_SIZE = 65_536;
/** So many of the latest bytes are read again each time. If they have changed, the file has been truncated. */
const OVERLAP = 1024;
const INTERVAL: NumberKind = ["a positive number below 2^31", (n) => n > 0 && n < 2 ** 31];

const isSameFile = (a: fs.BigIntStats, b: fs.BigIntStats): boolean =>
  a.ino === b.ino && a.dev === b.dev;

function unlessMissing(error: FileError): undefined {
  if (error.code !== "ENOENT") throw error;
}

/** How far one open file has been read, and the line that is unfinished there. */
class Tail {
  private position = 0;
  private latest = NO_BYTES;
  private reader: TextReader<never>;
  /** Whether the unfinished line has begun before `start`, and so is not given. */
  private dropsLine = false;

  constructor(
    readonly file: OwnedDescriptor,
    readonly stats: fs.BigIntStats,
    private readonly settings: Settings,
  ) {
    this.reader = lineReader(METHOD, settings);
  }

  get hasFailed(): boolean {
    return this.reader.failed;
  }

  /** Goes to the start of the line that `position` is in. A position past the end means that there was a truncation. */
  *enter(position: number, wantsThatLine: boolean): Search<void> {
    if (position === 0 || position > this.stats.size) return;
    const finder = yield* LineFinder.open(this.settings);
    const start = (yield* finder.atOrBefore(position))!;
    this.dropsLine = !wantsThatLine && start < position;
    if (start === finder.first) return;
    const length = Math.min(start, OVERLAP);
    this.latest = yield [start - length, length];
    this.position = start;
    (this.reader.decoder as Decoder).enterAt(finder.entryAt(start));
  }

  /** The lines that the next chunk completes, or `undefined` if there is no chunk. */
  *read(): Search<Line[] | undefined> {
    const { length } = this.latest;
    const bytes = yield [this.position - length, length + CHUNK_SIZE];
    if (Buffer.compare(bytes.subarray(0, length), this.latest) !== 0) return this.restart();
    if (bytes.length === length) return undefined;
    this.position += bytes.length - length;
    this.latest = bytes.subarray(-OVERLAP);
    return this.cut(bytes.subarray(length));
  }

  cut(chunk: Uint8Array | End): Line[] {
    const { reader } = this;
    const lines = reader.itemsAfter(chunk);
    if (!this.dropsLine || lines.length === 0) return lines;
    this.dropsLine = false;
    return reader.failed && lines.length === 1 ? lines : lines.slice(1);
  }

  /** The unfinished line is dropped, because its end is gone. */
  private restart(): Line[] {
    this.position = 0;
    this.latest = NO_BYTES;
    this.reader = lineReader(METHOD, this.settings);
    this.dropsLine = false;
    return [];
  }
}

/** Follows a path from one file to the next. */
class Follower {
  private tail: Tail | undefined = undefined;
  private reading: Promise<unknown> | undefined = undefined;
  private hasFailed = false;

  constructor(
    private readonly path: string,
    private readonly settings: Settings,
    private readonly intervalMs: number,
    /** Where to begin in the first file that is opened: at an offset, or at the end that this very file once had. */
    private start: number | fs.BigIntStats,
  ) {}

  /** The next few lines, which may be none. */
  async next(signal: AbortSignal): Promise<Option<Line[]>> {
    if (this.hasFailed || this.tail?.hasFailed) return None;
    const reading = this.look(signal).catch((error: FileError) => {
      this.hasFailed = true;
      return [Err(error)];
    });
    this.reading = reading;
    const lines = await reading;
    if (lines === undefined) await sleep(this.intervalMs, undefined, { signal }).catch(ignore);
    return Some(lines ?? []);
  }

  async close(): Promise<void> {
    // Closed under a read, the descriptor's number could go to another file before that read runs.
    await this.reading;
    this.tail?.file.close();
  }

  /** Gives `undefined` if there is nothing new. */
  private async look(signal: AbortSignal): Promise<Line[] | undefined> {
    const tail = this.tail ?? (await this.open(signal));
    if (tail === undefined) return undefined;
    const read = (): Promise<Line[] | undefined> =>
      runSearchAsync(tail.file.fd, tail.read(), signal);
    const lines = await read();
    if (lines !== undefined) return lines;
    // A writer goes on with the old file until it has opened the new one, so an empty one is no reason to leave.
    const now = await fs.promises.stat(this.path, { bigint: true }).catch(unlessMissing);
    if (now === undefined || now.size === 0n || isSameFile(now, tail.stats)) return undefined;
    return (await read()) ?? this.leave(tail);
  }

  private leave(tail: Tail): Line[] {
    this.tail = undefined;
    tail.file.close();
    return tail.cut(END);
  }

  private async open(signal: AbortSignal): Promise<Tail | undefined> {
    const { start } = this;
    this.start = 0;
    const fd = await promisify(fs.open)(this.path, WITHOUT_WAITING).catch(unlessMissing);
    if (fd === undefined) return undefined;
    const file = new OwnedDescriptor(fd);
    const stats = await promisify(fs.fstat)(fd, { bigint: true }).catch((error: unknown) => {
      file.close();
      throw error;
    });
    const tail = new Tail(file, stats, this.settings);
    this.tail = tail;
    if (typeof start === "number") await runSearchAsync(fd, tail.enter(start, false), signal);
    else if (isSameFile(start, stats))
      await runSearchAsync(fd, tail.enter(Number(start.size), true), signal);
    return tail;
  }
}

/**
 * The lines that are added to a file, each once it is whole, as `tail -F` shows them. It finishes a file that was
 * renamed away before it opens the new one, starts again after a truncation, and waits for a file that is missing.
 * It ends only when it is closed, or with an `Err` for a failure to read or a line past `maxLength`.
 *
 * @example
 * ```ts
 * import { appendFileSync } from "node:fs";
 * appendFileSync("server.log", "old\n");
 * const added = followLines("server.log");
 * appendFileSync("server.log", "new\n");
 * await added.first(); // => Some(Ok("new"))
 * ```
 */
export function followLines(
  path: string | URL,
  options: FollowOptions = {},
): AsyncIter<Result<string, TextError | FileError>> {
  const file = checkPath(METHOD, "path", path);
  const settings = resolveTextOptions(undefined, METHOD, options);
  const { start, intervalMs = 250 } = options;
  checkLineStarts(METHOD, settings);
  checkNumber(undefined, METHOD, "intervalMs", intervalMs, INTERVAL);
  // The end is taken now, so that a line which is added before the first pull is not missed.
  const first =
    start === undefined
      ? Result.try(() => fs.statSync(file, { bigint: true })).unwrapOr(0)
      : checkNumber(undefined, METHOD, "start", start, INDEX);
  const all = readHandle<Follower, Line[]>(METHOD, {
    open: () => new Follower(file, settings, intervalMs, first),
    next: (follower, signal) => follower.next(signal),
    close: (follower) => follower.close(),
  }).flatten();
  const lines = settings.onSkip ? all.filter(unlessSkipped(settings.onSkip)) : all;
  return lines as AsyncIter<Exclude<Line, Skipped>>;
}
