import fs from "node:fs";
import { checkNumber, checkObject, SIZE } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import { type Iter, LinesIter } from "../sync/index.js";
import type { LinesOptions } from "../text/options.js";
import { Ok, type Result } from "../values/index.js";
import { claimDescriptor } from "./descriptors.js";
import { type FileError, type FileLike, isEndOfPipe, isTransient, retryDelay } from "./file.js";
import { FileStage } from "./file-stage.js";
import { runSearch } from "./line-search.js";
import { ByteRange, lineRange, type RangeOptions } from "./range.js";

const CHUNK_SIZE = 65_536;
/** `readSync` takes its length as a 32-bit integer. */
const MAX_READ = 2 ** 31 - 1;

function readSome(fd: number, buffer: Buffer, range: ByteRange): number {
  for (let tries = 0; ; tries++) {
    try {
      return fs.readSync(fd, buffer, 0, range.limit(buffer.length), range.position);
    } catch (error) {
      if (isEndOfPipe(error)) return 0;
      if (!isTransient(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelay(tries));
    }
  }
}

/** The chunks of a file. Each is a view of one buffer, which the next pull overwrites. */
class FileChunks extends FileStage<Buffer> {
  private buffer: Buffer | undefined;

  constructor(
    method: string,
    file: FileLike,
    private readonly chunkSize: number,
    range: ByteRange,
  ) {
    super(method, file, range);
  }

  /** @internal */
  override $startsFile(): boolean {
    return this.range.startsFile(this.file);
  }

  /** @internal */
  override $cleanUp(): void {
    this.buffer = undefined;
    super.$cleanUp();
  }

  protected get seeks(): boolean {
    return this.range.position !== null || this.range.needsAligning;
  }

  protected readFrom(fd: number): Result<Buffer, never> | End {
    const { range } = this;
    if (range.needsAligning) runSearch(fd, range.align());
    const buffer = (this.buffer ??= Buffer.allocUnsafe(this.chunkSize));
    const claim = typeof this.file === "number" ? claimDescriptor(fd, range) : undefined;
    const chunk = buffer.subarray(0, readSome(fd, buffer, range));
    range.advance(chunk.length);
    claim?.(chunk);
    return chunk.length > 0 ? Ok(chunk) : END;
  }
}

/** Options of {@link readBytes}. */
export interface ReadBytesOptions extends RangeOptions {
  /** The most bytes in one chunk. Default 65,536. */
  chunkSize?: number;
}

export function chunkSizeOf(method: string, options: ReadBytesOptions = {}): number {
  const { chunkSize = CHUNK_SIZE } = checkObject(undefined, method, "options", options);
  return Math.min(checkNumber(undefined, method, "chunkSize", chunkSize, SIZE), MAX_READ);
}

/**
 * Reads a file synchronously, as chunks that are yours to keep. It opens the file at the first
 * pull. A failure to open or read is one last `Err`.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * writeFileSync("data.bin", "abcde");
 * readBytes("data.bin", { chunkSize: 2 }).oks().map(String).collect(); // => ["ab", "cd", "e"]
 * ```
 */
export function readBytes(
  file: FileLike,
  options?: ReadBytesOptions,
): Iter<Result<Buffer, FileError>> {
  const range = new ByteRange("readBytes", options);
  return new FileChunks("readBytes", file, chunkSizeOf("readBytes", options), range).mapOk((view) =>
    Buffer.from(view),
  );
}

/**
 * Reads the lines of a file synchronously, as `lines` splits them. It opens the file at the
 * first pull, and holds 64 kB and one line. A failure to open or read is one last `Err`. Descriptor
 * 0 is standard input.
 *
 * @example
 * ```ts
 * readLines("missing.txt").errs().map((error) => error.code).collect(); // => ["ENOENT"]
 * ```
 */
export function readLines(
  file: FileLike,
  options?: LinesOptions & RangeOptions,
): LinesIter<FileError> {
  const range = lineRange("readLines", options);
  const chunks = new FileChunks("readLines", file, CHUNK_SIZE, range);
  return new LinesIter(chunks, options, "readLines", range.lineReader);
}
