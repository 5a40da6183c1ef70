import fs from "node:fs";
import { Socket } from "node:net";
import { promisify } from "node:util";
import { type AsyncIter, fromAsync } from "../async/index.js";
import { ignore } from "../contract/closing.js";
import { None, type Option, Some } from "../values/index.js";
import type { ByteRange } from "./range.js";

/**
 * A named pipe being read. Opening or reading one as a file would block one of the four threads that
 * all async file calls share, for as long as the writer is silent. A socket waits in the event loop.
 */
export class OpenPipe {
  private readonly chunks: AsyncIter<Buffer>;
  private unread: Buffer = Buffer.alloc(0);

  private constructor(
    fd: number,
    private readonly chunkSize: number,
    private readonly range: ByteRange,
  ) {
    this.chunks = fromAsync(new Socket({ fd, readable: true, writable: false }));
  }

  /** `undefined` if `path` is something else, or if the runtime cannot make a socket of a descriptor. */
  static async open(
    path: string,
    chunkSize: number,
    range: ByteRange,
  ): Promise<OpenPipe | undefined> {
    if (process.versions.bun || process.versions.deno) return undefined;
    const stats = await fs.promises.stat(path).catch(ignore);
    if (!stats?.isFIFO()) return undefined;
    if (range.position) {
      throw Object.assign(new Error(`ESPIPE: a pipe has no start offset, ${path}`), {
        code: "ESPIPE",
      });
    }
    const fd = await promisify(fs.open)(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    return new OpenPipe(fd, chunkSize, range);
  }

  async next(): Promise<Option<Buffer>> {
    const size = this.range.limit(this.chunkSize);
    if (size > 0 && this.unread.length === 0) {
      this.unread = (await this.chunks.next()).unwrapOr(this.unread);
    }
    const chunk = this.unread.subarray(0, size);
    this.unread = this.unread.subarray(chunk.length);
    this.range.advance(chunk.length);
    return chunk.length > 0 ? Some(chunk) : None;
  }

  close(): Promise<void> {
    return this.chunks.close();
  }
}
