import fs from "node:fs";
import { type AsyncRandomAccess, closeAndThrow } from "../async/index.js";
import { quietly } from "../contract/closing.js";
import { ASYNC_DISPOSE, DISPOSE } from "../contract/symbols.js";
import { ticketFor } from "../contract/tracking.js";
import type { RandomAccess } from "../parse/buffer/blocks.js";
import { checkPath, OwnedDescriptor, WITHOUT_WAITING } from "./file.js";
import { trueSize } from "./file-size.js";
import { identify, identifyAsync } from "./identity.js";
import { runSearch, runSearchAsync } from "./line-search.js";

type OpenedFile = RandomAccess & Disposable & { close(): void };
type AsyncOpenedFile = AsyncRandomAccess &
  AsyncDisposable & {
    readAt(position: number, length: number): Promise<Uint8Array>;
    close(): Promise<void>;
  };

/**
 * Opens a file for `bytes` to read at any position. It throws if the file cannot be opened. The cursor
 * closes it.
 *
 * @example
 * ```ts
 * await writeTo("tail.bin", Uint8Array.of(1, 2, 3));
 * using input = bytes(openFile("tail.bin"));
 * input.lookAt(input.size.unwrap() - 1, (tail) => tail.uint8()); // => 3
 * ```
 */
export function openFile(path: string | URL): OpenedFile {
  const file = checkPath("openFile", "path", path);
  const fd = fs.openSync(file, WITHOUT_WAITING);
  let owned: OwnedDescriptor | undefined = new OwnedDescriptor(fd);
  const ticket = ticketFor("openFile")?.opened();

  function readAt(position: number, length: number): Uint8Array {
    // By now, the number of the descriptor may be another file's.
    if (owned === undefined) throw new Error(`openFile: ${file} is closed`);
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, fs.readSync(fd, buffer, 0, length, position));
  }

  function close(): void {
    const closing = owned;
    owned = undefined;
    ticket?.closed();
    closing?.close();
  }

  try {
    const need = { method: "openFile", file, advice: "read it with readBytes" };
    return {
      size: runSearch(fd, trueSize(fd, identify(fd), need)),
      readAt,
      close,
      [DISPOSE]: close,
    };
  } catch (error) {
    quietly(close);
    throw error;
  }
}

/**
 * {@link openFile} for `bytesAsync`, without blocking.
 *
 * @example
 * ```ts
 * await writeTo("tail.bin", Uint8Array.of(1, 2, 3));
 * await using input = bytesAsync(await openFileAsync("tail.bin"));
 * await input.parseNext((b) => b.lookAt(2, (tail) => tail.uint8())); // => Ok(3)
 * ```
 */
export async function openFileAsync(path: string | URL): Promise<AsyncOpenedFile> {
  const file = checkPath("openFileAsync", "path", path);
  const ticket = ticketFor("openFileAsync");
  const handle = await fs.promises.open(file, WITHOUT_WAITING);
  ticket?.opened();
  const { fd } = handle;

  async function readAt(position: number, length: number): Promise<Uint8Array> {
    const buffer = Buffer.allocUnsafe(length);
    const { bytesRead } = await handle.read(buffer, 0, length, position);
    return buffer.subarray(0, bytesRead);
  }

  function close(): Promise<void> {
    ticket?.closed();
    return handle.close();
  }

  try {
    const need = { method: "openFileAsync", file, advice: "read it with readBytesAsync" };
    const size = await runSearchAsync(fd, trueSize(fd, await identifyAsync(fd), need));
    return { size, readAt, close, [ASYNC_DISPOSE]: close };
  } catch (error) {
    return closeAndThrow({ $close: close }, error);
  }
}
