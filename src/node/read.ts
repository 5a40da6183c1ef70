import fs from "node:fs";
import { checkNumber, checkObject, SIZE } from "../contract/checks.js";
import { quietly } from "../contract/closing.js";
import { END, type End } from "../contract/signals.js";
import { type Ticket, ticketFor } from "../contract/tracking.js";
import { type Iter, LinesIter, Stage } from "../sync/index.js";
import type { LinesOptions } from "../text/options.js";
import { Err, Ok, type Result } from "../values/index.js";
import {
  checkFile,
  type FileError,
  type FileLike,
  isEndOfPipe,
  isTransient,
  OwnedDescriptor,
  retryDelay,
} from "./file.js";
import { ByteRange, type RangeOptions } from "./range.js";
import { noteReading } from "./readers.js";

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
class FileChunks extends Stage<Result<Buffer, FileError>> {
  private owned: OwnedDescriptor | undefined;
  private buffer: Buffer | undefined;
  private ticket: Ticket | undefined;
  private readonly file: string | number;
  private readonly range: ByteRange;
  private readonly unlist: () => void;

  constructor(
    private readonly method: string,
    file: FileLike,
    private readonly chunkSize: number,
    options: RangeOptions | undefined,
  ) {
    super();
    this.file = checkFile(method, file);
    this.range = new ByteRange(method, options);
    this.ticket = ticketFor(method);
    this.unlist = noteReading(this, this.file, this.range);
  }

  $step(): Result<Buffer, FileError> | End {
    try {
      const fd = this.descriptor();
      const buffer = (this.buffer ??= Buffer.allocUnsafe(this.chunkSize));
      const size = readSome(fd, buffer, this.range);
      this.range.advance(size);
      return size > 0 ? Ok(buffer.subarray(0, size)) : END;
    } catch (error) {
      quietly(() => this.$close());
      return Err(error as FileError);
    }
  }

  /** @internal */
  override $release(): void {
    this.unlist();
    this.buffer = undefined;
    this.ticket?.closed();
    this.owned?.close();
  }

  private descriptor(): number {
    if (typeof this.file === "number") return this.file;
    if (this.owned === undefined) {
      this.owned = new OwnedDescriptor(fs.openSync(this.file, "r"));
      (this.ticket ??= ticketFor(this.method))?.opened();
    }
    return this.owned.fd;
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
  return new FileChunks("readBytes", file, chunkSizeOf("readBytes", options), options).mapOk(
    (view) => Buffer.from(view),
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
  return new LinesIter(
    new FileChunks("readLines", file, CHUNK_SIZE, options),
    options,
    "readLines",
  );
}
