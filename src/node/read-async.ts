import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { adoptAsync, type AsyncIter, readHandle, splitLines } from "../async/index.js";
import type { AsyncSource } from "../contract/async-types.js";
import { refuse } from "../contract/checks.js";
import { ignore } from "../contract/closing.js";
import type { Binary } from "../text/bytes.js";
import type { LinesOptions } from "../text/options.js";
import { lineReader } from "../text/readers.js";
import type { TextError } from "../text/text-error.js";
import { type Err, None, Ok, type Option, type Result, Some } from "../values/index.js";
import { markLast } from "../values/tag.js";
import { claimDescriptor } from "./descriptors.js";
import {
  checkFile,
  type FileError,
  type FileLike,
  isEndOfPipe,
  isTransient,
  OwnedDescriptor,
  readAt,
  retryDelay,
} from "./file.js";
import { OpenPipe } from "./pipe.js";
import { runSearchAsync } from "./line-search.js";
import { ByteRange, lineRange, type RangeOptions } from "./range.js";
import { chunkSizeOf, type ReadBytesOptions } from "./read.js";

/** Each read is a trip through the thread pool, so they are larger than the sync reader's. */
const CHUNK_SIZE = 262_144;

/**
 * A file being read. Each chunk is a view of one of two buffers, good until the next is asked for.
 */
class OpenFile {
  private readonly buffers: Buffer[];
  private ahead: Promise<Buffer> | undefined;
  private reading: Promise<unknown> | undefined;
  private closed = false;

  /** Only a regular file of our own is read ahead: a pipe could block, and a lent one is shared. */
  constructor(
    private readonly fd: number,
    chunkSize: number,
    private readonly range: ByteRange,
    private readonly owned?: OwnedDescriptor,
    private readonly readsAhead = false,
  ) {
    this.buffers = [Buffer.allocUnsafe(chunkSize), Buffer.allocUnsafe(chunkSize)];
  }

  static async open(
    file: string | number,
    chunkSize: number,
    range: ByteRange,
  ): Promise<OpenFile | OpenPipe> {
    if (typeof file === "number") return new OpenFile(file, chunkSize, range);
    const pipe = await OpenPipe.open(file, chunkSize, range);
    if (pipe) return pipe;
    const owned = new OwnedDescriptor(await promisify(fs.open)(file, "r"));
    const stats = await promisify(fs.fstat)(owned.fd).catch(ignore);
    return new OpenFile(owned.fd, chunkSize, range, owned, stats?.isFile());
  }

  async next(signal: AbortSignal): Promise<Option<Buffer>> {
    if (this.range.needsAligning) {
      const aligned = runSearchAsync(this.fd, this.range.align(), signal);
      this.reading = aligned.catch(ignore);
      await aligned;
    }
    const claim = this.owned ? undefined : claimDescriptor(this.fd, this.range);
    const chunk = await (this.ahead ?? this.startRead());
    claim?.(chunk);
    if (chunk.length === 0) return None;
    if (this.readsAhead) this.ahead = this.startRead();
    return Some(chunk);
  }

  async close(): Promise<void> {
    this.closed = true;
    if (this.owned === undefined) return;
    // Closed under a read, the descriptor's number could go to another file before that read runs.
    await this.reading;
    this.owned.close();
  }

  private startRead(): Promise<Buffer> {
    const [buffer] = this.buffers.reverse();
    const chunk = this.readInto(buffer).then((size) => {
      this.range.advance(size);
      return buffer.subarray(0, size);
    });
    this.reading = chunk.catch(ignore);
    return chunk;
  }

  private async readInto(buffer: Buffer): Promise<number> {
    for (let tries = 0; !this.closed; tries++) {
      try {
        return await readAt(
          this.fd,
          buffer,
          0,
          this.range.limit(buffer.length),
          this.range.position,
        );
      } catch (error) {
        if (isEndOfPipe(error)) break;
        if (!isTransient(error)) throw error;
        await sleep(retryDelay(tries));
      }
    }
    return 0;
  }
}

function fileChunks(
  method: string,
  input: unknown,
  chunkSize: number,
  range: ByteRange,
): AsyncIter<Buffer> {
  const file = checkFile(method, input);
  const chunks: AsyncIter<Buffer> = readHandle(method, {
    open: () => OpenFile.open(file, chunkSize, range),
    next: (opened, signal) => opened.next(signal),
    close: (opened) => opened.close(),
  });
  chunks.$startsFile = () => range.startsFile(file);
  return chunks;
}

/**
 * The chunks of {@link readBytes}, without blocking. They are yours to keep. It holds two chunks, of
 * which one is read ahead. A failure to open or read is one last `Err`.
 *
 * @example
 * ```ts
 * await writeTo("abc.bin", "abc");
 * await readBytesAsync("abc.bin", { chunkSize: 2 }).oks().map(String).collect(); // => ["ab", "c"]
 * ```
 */
export function readBytesAsync(
  file: FileLike,
  options?: ReadBytesOptions,
): AsyncIter<Result<Buffer, FileError>> {
  const chunks = fileChunks(
    "readBytesAsync",
    file,
    chunkSizeOf("readBytesAsync", options),
    new ByteRange("readBytesAsync", options),
  );
  return chunks
    .caught()
    .map((chunk) =>
      chunk.isOk() ? Ok(Buffer.from(chunk.value)) : markLast(chunk as Err<FileError>),
    );
}

/**
 * The lines of {@link readLines}, from a file or a stream, without blocking. It holds 512 kB, of
 * which half is read ahead, and one line. A failure of the file or stream is one last `Err`.
 * Closing it destroys a stream.
 *
 * A blocked read of a descriptor cannot be interrupted. For standard input, pass
 * `process.stdin`.
 *
 * @example
 * ```ts
 * import { Readable } from "node:stream";
 * await readLinesAsync(Readable.from(["a\nb", "c"])).tryCollect(); // => Ok(["a", "bc"])
 * ```
 */
export function readLinesAsync(
  file: FileLike | AsyncSource<string | Binary>,
  options?: LinesOptions & RangeOptions,
): AsyncIter<Result<string, TextError | FileError>> {
  const isStream = typeof file === "object" && !(file instanceof URL);
  const range = isStream ? undefined : lineRange("readLinesAsync", options);
  const source: AsyncIter<string | Binary> = range
    ? fileChunks("readLinesAsync", file, CHUNK_SIZE, range)
    : adoptAsync("readLinesAsync", file as AsyncSource<string | Binary>, "file");
  if (isStream && (options?.start ?? options?.end) !== undefined) {
    refuse(source, new TypeError("readLinesAsync: start and end need a file, not a stream"));
  }
  const chunks = source.caught() as AsyncIter<Result<string | Binary, FileError>>;
  // What the line reader gives back to a borrowed stream is bare, and no Result.
  chunks.$lender = () => source.$lender() as never;
  return splitLines<FileError>("readLinesAsync", chunks, options, range?.lineReader ?? lineReader);
}
