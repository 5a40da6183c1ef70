import fs from "node:fs";
import { promisify } from "node:util";
import { END, type End } from "../contract/signals.js";
import type { Skipped } from "../contract/skipped.js";
import { NO_BYTES } from "../text/bytes.js";
import type { Decoder } from "../text/decoder.js";
import type { Settings } from "../text/options.js";
import type { TextReader } from "../text/reader.js";
import { lineReader } from "../text/readers.js";
import type { TextError } from "../text/text-error.js";
import type { Result } from "../values/index.js";
import { type FileError, OwnedDescriptor, unlessMissing, WITHOUT_WAITING } from "./file.js";
import { trueSize } from "./file-size.js";
import { identify, identifyAsync, idOf } from "./identity.js";
import { LineFinder, runSearch, runSearchAsync, type Search } from "./line-search.js";

// One of the files that `followLines` reads in turn.

export type Line = Result<string, TextError | FileError> | Skipped;

export const METHOD = "followLines";
const CHUNK_SIZE = 65_536;
/** So many of the latest bytes are read again each time. If they have changed, the file has been truncated. */
const OVERLAP = 1024;

/** Where following is to begin. It holds nothing open. */
export interface Bookmark {
  /** The file's path, without links. */
  readonly path: string;
  readonly stats: fs.BigIntStats;
  readonly position: number;
  /** The bytes just before the position. */
  readonly latest: Uint8Array;
  /** Whether a line that has begun before the position is given. */
  readonly wantsBegunLine: boolean;
}

function sizeOf(fd: number, stats: fs.BigIntStats, file: string): Search<number> {
  return trueSize(fd, stats, { method: METHOD, file, advice: "read it with readLinesAsync" });
}

function* bytesBefore(position: number): Search<Uint8Array> {
  const length = Math.min(position, OVERLAP);
  return yield [position - length, length];
}

/** Marks `start`, or else the end of the file as it is now. A `start` past the end means that there was a truncation. */
export function bookmark(path: string, start: number | undefined): Bookmark {
  const fd = fs.openSync(path, WITHOUT_WAITING);
  try {
    const stats = identify(fd);
    const size = runSearch(fd, sizeOf(fd, stats, path));
    const position = start === undefined ? size : start > size ? 0 : start;
    const latest = runSearch(fd, bytesBefore(position));
    return {
      path: fs.realpathSync.native(path),
      stats,
      position,
      latest,
      wantsBegunLine: start === undefined,
    };
  } finally {
    fs.closeSync(fd);
  }
}

/** How far one open file has been read, and the line that is unfinished there. */
export class Tail {
  private position = 0;
  private latest = NO_BYTES;
  private reader: TextReader<never>;
  /** Whether the unfinished line is one that is not given. */
  private dropsLine = false;

  private constructor(
    private readonly file: OwnedDescriptor,
    /** As they were when it was opened. */
    readonly stats: fs.BigIntStats,
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {
    this.reader = lineReader(METHOD, settings);
  }

  /** Gives `undefined` if there is no such file. */
  static async open(
    path: string,
    settings: Settings,
    signal: AbortSignal,
  ): Promise<Tail | undefined> {
    const fd = await promisify(fs.open)(path, WITHOUT_WAITING).catch(unlessMissing);
    if (fd === undefined) return undefined;
    const file = new OwnedDescriptor(fd);
    try {
      const stats = await identifyAsync(fd);
      await runSearchAsync(fd, sizeOf(fd, stats, path), signal);
      return new Tail(file, stats, settings, signal);
    } catch (error) {
      file.close();
      throw error;
    }
  }

  get hasFailed(): boolean {
    return this.reader.failed;
  }

  /** Goes to a bookmark if it is of this file, and the bytes before it are still there. It says whether it did. */
  async goTo(mark: Bookmark): Promise<boolean> {
    if (idOf(this.stats) !== idOf(mark.stats)) return false;
    // A new file may get the number of a deleted one. With no bytes to know it by, its time of birth must do.
    if (mark.position === 0) return this.stats.birthtimeNs === mark.stats.birthtimeNs;
    return runSearchAsync(this.file.fd, this.enter(mark), this.signal);
  }

  /** The lines that the next chunk completes, or `undefined` if there is no chunk. */
  read(): Promise<Line[] | undefined> {
    return runSearchAsync(this.file.fd, this.readChunk(), this.signal);
  }

  /** Whether it has lost its last name. */
  async isDeleted(): Promise<boolean> {
    return this.stats.nlink > 0n && (await identifyAsync(this.file.fd)).nlink === 0n;
  }

  /** Closes the file, and gives its last line if that has no end. */
  finish(): Line[] {
    this.close();
    return this.cut(END);
  }

  close(): void {
    this.file.close();
  }

  private *enter({ position, latest, wantsBegunLine }: Bookmark): Search<boolean> {
    const finder = yield* LineFinder.open(this.settings);
    // An LF may yet follow a CR. So reading begins at the CR, whose line is then empty, and is dropped.
    const cr = yield* finder.crBefore(position);
    const start = cr ?? (yield* finder.startOfLineAt(position));
    const beforeStart = yield* bytesBefore(start);
    if (Buffer.compare(yield* bytesBefore(position), latest) !== 0) return false;
    this.dropsLine = cr !== undefined || (!wantsBegunLine && start < position);
    if (start === finder.first) return true;
    this.latest = beforeStart;
    this.position = start;
    (this.reader.decoder as Decoder).enterAt(finder.entryAt(start));
    return true;
  }

  private *readChunk(): Search<Line[] | undefined> {
    const { length } = this.latest;
    // The new bytes come in one read with some of the old. A second read could find the file written anew.
    const bytes = yield [this.position - length, length + CHUNK_SIZE, Math.max(length, 1)];
    if (Buffer.compare(bytes.subarray(0, length), this.latest) !== 0) return this.restart();
    if (bytes.length === length) return undefined;
    this.position += bytes.length - length;
    this.latest = bytes.subarray(-OVERLAP);
    return this.cut(bytes.subarray(length));
  }

  private cut(chunk: Uint8Array | End): Line[] {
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
