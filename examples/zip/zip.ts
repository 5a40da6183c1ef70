// Reads a ZIP archive from anything that can be read at a position: Zip.open(await openFileAsync(path))
import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { type BytesInput, type Option, type Result } from "nextiter";
import {
  type AsyncBytesIter,
  type AsyncIter,
  type AsyncRandomAccess,
  bytesAsync,
  fromAsync,
} from "nextiter/async";
import { type Directory, directory, type Entry, entry, toData } from "./zip-format.js";

const STORED = 0;
const DEFLATED = 8;

export class Zip implements AsyncDisposable {
  /** It owns the source. Each listing and each member reads through a fork of it. */
  readonly #file: AsyncBytesIter<Error>;
  readonly #directory: Directory;

  private constructor(file: AsyncBytesIter<Error>, found: Directory) {
    this.#file = file;
    this.#directory = found;
  }

  /** It owns `source`, and reads only the end of it. */
  static async open(source: AsyncRandomAccess, name?: string): Promise<Zip> {
    const file = bytesAsync(source, { name, endian: "little" });
    const found = await file.parseNext(directory);
    if (found.isErr()) await file.close();
    return new Zip(file, found.orThrow());
  }

  /** The members, from the directory alone. One that is damaged throws. */
  entries(): AsyncIter<Entry> {
    const { start, end, count } = this.#directory;
    let seen = 0;
    let packed = 0;

    function isLast(ahead: BytesInput): boolean {
      if (ahead.atEnd && (seen - count) % 0x10000 !== 0) {
        ahead.fail(`the directory has ${seen} members, but should have ${count}`);
      }
      return ahead.atEnd;
    }

    function counted(ahead: BytesInput): Option<Entry> {
      const found = entry(ahead);
      seen++;
      // Members that share their data are how a small archive fills a disk.
      packed += found.unwrap().packedSize;
      if (packed > start)
        ahead.fail("the members overlap, or are larger than the archive", found.unwrap().position);
      return found;
    }

    // Only the directory, so that no length in it can reach anything else.
    return this.#file.fork(start, end).recordsUntil(isLast, counted).orThrow();
  }

  /** The contents of a member. Several can be read at once. Its size and CRC are checked, and a fault is one last `Err`. */
  body(member: Entry): AsyncIter<Result<Uint8Array, unknown>> {
    return fromAsync(this.#checked(member)).caught();
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async *#checked(member: Entry): AsyncGenerator<Uint8Array> {
    const fault = (problem: string): Error =>
      new Error(`${JSON.stringify(member.name)} ${problem}`);
    if (member.isEncrypted) throw fault("is encrypted, and cannot be read here");
    if (member.method !== STORED && member.method !== DEFLATED) {
      throw fault(
        `is packed by method ${member.method}; only stored (0) and deflated (8) can be read`,
      );
    }
    const header = this.#file.fork(0);
    (await header.parseNext((input) => toData(input, this.#directory, member))).orThrow();
    const start = header.position;
    const packed = this.#file
      .fork(start, start + member.packedSize)
      .rest()
      .orThrow();
    const chunks: AsyncIterable<Uint8Array> =
      member.method === STORED
        ? packed
        : pipeline(
            Readable.from(packed, { highWaterMark: 1 }),
            createInflateRaw({ chunkSize: 65_536 }),
            () => {},
          );
    let size = 0;
    let crc = 0;
    try {
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > member.size)
          throw fault(`is larger than the ${member.size} bytes that it claims`);
        crc = crc32(chunk, crc);
        yield chunk;
      }
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw code?.startsWith("Z_") ? fault(`is damaged: ${message}`) : error;
    } finally {
      await packed.close();
    }
    if (size < member.size) throw fault(`has ${size} bytes, but claims ${member.size}`);
    if (crc !== member.crc) throw fault("is damaged: its CRC is wrong");
  }
}
