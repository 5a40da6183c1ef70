import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { adoptAsync, type AsyncIter, readHandle, splitLines } from "../async/index.js";
import type { AsyncSource } from "../contract/async-types.js";
import { ignore } from "../contract/closing.js";
import type { Binary } from "../text/bytes.js";
import type { LinesOptions } from "../text/options.js";
import type { TextError } from "../text/text-error.js";
import { None, type Option, type Result, Some } from "../values/index.js";
import {
  checkFile,
  type FileError,
  type FileLike,
  isEndOfPipe,
  isTransient,
  OwnedDescriptor,
  retryDelay,
} from "./file.js";

/** Each read is a trip through the thread pool, so they are larger than the sync reader's. */
const CHUNK_SIZE = 262_144;

/**
 * A file being read. Each chunk is a view of one of two buffers, good until the next is asked for.
 */
class OpenFile {
  private readonly buffers = [Buffer.allocUnsafe(CHUNK_SIZE), Buffer.allocUnsafe(CHUNK_SIZE)];
  private ahead: Promise<Buffer> | undefined;
  private reading: Promise<unknown> | undefined;
  private closed = false;

  /** Only a regular file of our own is read ahead: a pipe could block, and a lent one is shared. */
  constructor(
    private readonly fd: number,
    private readonly owned?: OwnedDescriptor,
    private readonly readsAhead = false,
  ) {}

  static async open(file: string | number): Promise<OpenFile> {
    if (typeof file === "number") return new OpenFile(file);
    const owned = new OwnedDescriptor(await promisify(fs.open)(file, "r"));
    const stats = await promisify(fs.fstat)(owned.fd).catch(ignore);
    return new OpenFile(owned.fd, owned, stats?.isFile());
  }

  async next(): Promise<Option<Buffer>> {
    const chunk = await (this.ahead ?? this.startRead());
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
    const chunk = this.readInto(buffer).then((size) => buffer.subarray(0, size));
    this.reading = chunk.catch(ignore);
    return chunk;
  }

  private async readInto(buffer: Buffer): Promise<number> {
    for (let tries = 0; !this.closed; tries++) {
      try {
        return await new Promise<number>((resolve, reject) => {
          fs.read(this.fd, buffer, 0, CHUNK_SIZE, null, (error, size) =>
            error ? reject(error) : resolve(size),
          );
        });
      } catch (error) {
        if (isEndOfPipe(error)) break;
        if (!isTransient(error)) throw error;
        await sleep(retryDelay(tries));
      }
    }
    return 0;
  }
}

function chunksOf(input: FileLike | AsyncSource<string | Binary>): AsyncIter<string | Binary> {
  if (typeof input === "object" && !(input instanceof URL))
    return adoptAsync("readLinesAsync", input, "file");
  const file = checkFile("readLinesAsync", input);
  return readHandle("readLinesAsync", {
    open: () => OpenFile.open(file),
    next: (opened) => opened.next(),
    close: (opened) => opened.close(),
  });
}

/**
 * The lines of {@link readLines}, from a file or a stream, without blocking. It holds 512 kB, of
 * which half is read ahead, and one line. A failure of the file or stream is one last `Err`.
 * Closing it destroys a stream.
 *
 * A blocked read of a named pipe or a descriptor cannot be interrupted. For standard input, pass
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
  options?: LinesOptions,
): AsyncIter<Result<string, TextError | FileError>> {
  const chunks = chunksOf(file).caught() as AsyncIter<Result<string | Binary, FileError>>;
  return splitLines<FileError>("readLinesAsync", chunks, options);
}
