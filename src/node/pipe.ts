import fs from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import { promisify } from "node:util";
import { ignore } from "../contract/closing.js";
import { None, type Option, Some } from "../values/index.js";
import type { ByteRange } from "./range.js";

/**
 * Bun and Deno cannot make a socket of a descriptor. On macOS one would never end, because kqueue does
 * not report that the last writer of a named pipe has gone.
 */
const canPoll = (): boolean =>
  !process.versions.bun && !process.versions.deno && process.platform !== "darwin";

/**
 * A named pipe being read. Opening or reading one as a file would block one of the four threads that
 * all async file calls share, for as long as the writer is silent. A socket waits in the event loop.
 * It takes nothing out of the pipe before it is asked to, and no more than its range has left.
 */
export class OpenPipe {
  private readonly socket: Socket;
  private readonly closed: Promise<unknown>;
  private pending: { resolve(chunk: Option<Buffer>): void; reject(error: Error): void } | undefined;

  private constructor(
    fd: number,
    chunkSize: number,
    private readonly range: ByteRange,
  ) {
    const buffer = Buffer.allocUnsafe(chunkSize);
    const onread = {
      // It is asked for after each read, for the next one.
      buffer: () => buffer.subarray(0, range.limit(chunkSize)),
      callback: (size: number) => {
        range.advance(size);
        this.pending?.resolve(Some(buffer.subarray(0, size)));
        return false;
      },
    };
    const options = { fd, readable: true, writable: false, pauseOnCreate: true, onread };
    this.socket = new Socket(options as SocketConstructorOpts);
    this.socket.on("error", (error) => this.pending?.reject(error));
    this.closed = new Promise((resolve) => this.socket.on("close", resolve));
    void this.closed.then(() => this.pending?.resolve(None));
  }

  /** `undefined` if `path` is something else, or if it has to be read as a file here. */
  static async open(
    path: string,
    chunkSize: number,
    range: ByteRange,
  ): Promise<OpenPipe | undefined> {
    const stats = canPoll() ? await fs.promises.stat(path).catch(ignore) : undefined;
    if (!stats?.isFIFO()) return undefined;
    if (range.position || range.needsAligning) {
      throw Object.assign(new Error(`ESPIPE: a pipe cannot be read at an offset, ${path}`), {
        code: "ESPIPE",
      });
    }
    const fd = await promisify(fs.open)(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    return new OpenPipe(fd, chunkSize, range);
  }

  /** A view of one buffer, good until the next is asked for. */
  async next(): Promise<Option<Buffer>> {
    if (this.range.limit(1) === 0 || this.socket.destroyed) return None;
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      this.socket.resume();
    });
  }

  async close(): Promise<void> {
    this.socket.destroy();
    await this.closed;
  }
}
