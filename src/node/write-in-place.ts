import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { once } from "node:events";
import { finished } from "node:stream/promises";
import { promisify } from "node:util";
import type { AsyncPeekableIter } from "../async/index.js";
import { ignore } from "../contract/closing.js";
import { identifyAsync, idOf } from "./identity.js";
import { readersOf } from "./readers.js";
import { copyToFile, followLinks, type Items } from "./write-file.js";
import { stopWritings, type WriteCall, writings } from "./write-order.js";

/** How much of a source is looked at, to learn whether a reader of the target is a part of it. */
const LOOK_AHEAD = 2 ** 22;
/** What holding an item costs, besides its length. */
const ITEM_COST = 64;

/**
 * Waits for the first item, and throws if the source needs more of the file that is about to be emptied.
 * An unfinished reader of that file may belong to someone else, so this looks on until the source moves it.
 */
async function checkSource(
  items: AsyncPeekableIter<string | Uint8Array>,
  path: string,
  id: string,
  size: number,
): Promise<void> {
  const taken = new Map(readersOf(id).map((reader) => [reader, reader.taken]));
  /** Whether the source has moved a reader that is unfinished. It may yet end without reading more. */
  let isReading = false;
  for (let count = 0, held = 0; held < LOOK_AHEAD; count++) {
    const item = await items.peek(count);
    if (item.isNone()) return;
    const readers = readersOf(id);
    const moved = readers.filter((reader) => reader.taken > (taken.get(reader) ?? 0));
    if (isReading && moved.length > 0) break;
    if (readers.every((reader) => reader.hasAll(size)))
      return readers.forEach((reader) => reader.stop());
    isReading ||= moved.some((reader) => !reader.hasAll(size));
    for (const reader of moved) taken.set(reader, reader.taken);
    held += item.value.length + ITEM_COST;
  }
  if (!isReading) return;
  throw new Error(
    `writeTo: the source is still reading ${path}, which writing would empty; pass { atomic: true } to rewrite a file`,
  );
}

/** A file that is being written, and that a later call can take away. */
class Output {
  readonly stream: fs.WriteStream;
  isStopped = false;
  private fd: number | undefined = undefined;

  constructor(path: string) {
    const close = (_fd: number, done: (error?: unknown) => void): void =>
      void this.closeFile().then(() => done(), done);
    const { open, write, writev } = fs;
    this.stream = fs.createWriteStream(path, { fs: { open, write, writev, close } });
    this.stream.on("error", ignore).on("open", (fd: number) => {
      this.fd = fd;
    });
  }

  /** Closes the file without ending the stream, which its own call goes on to do. Windows cannot replace an open file. */
  async stop(): Promise<void> {
    const { stream, isStopped } = this;
    this.isStopped = true;
    if (stream.writableEnded) await finished(stream).catch(ignore);
    else if (!isStopped) await new Promise((flushed) => stream.write("", flushed));
    await this.closeFile().catch(ignore);
  }

  private async closeFile(): Promise<void> {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) await promisify(fs.close)(fd);
  }
}

/** Empties the file, and stops the calls that are writing to it. */
async function openOutput(path: string, file: string, call: WriteCall): Promise<Output> {
  // Before the file is emptied, since one of them may write its last and end just after.
  const others = writings();
  const output = new Output(path);
  const [fd] = (await once(output.stream, "open")) as [number];
  try {
    const id = idOf(await identifyAsync(fd)) ?? file;
    // Only now, so that a failure to open leaves them writing. What they wrote last must go too.
    if (await stopWritings(others, id)) await fs.promises.truncate(path);
    call.writing = { file: id, stop: () => output.stop() };
    return output;
  } catch (error) {
    output.stream.destroy();
    throw error;
  }
}

/** Empties the file only once the source has given an item or ended, so an early failure leaves it alone. */
export async function writeInPlace(source: Items, path: string, call: WriteCall): Promise<void> {
  const items = source.peekable();
  const stats = await identifyAsync(path).catch(ignore);
  const id = stats && idOf(stats);
  // With no folder, opening fails at once and harms nothing. That need not wait for a silent source.
  const hasFolder = stats ?? (await fs.promises.stat(dirname(path)).catch(ignore));
  if (id && stats.isFile() && stats.size > 0n)
    await checkSource(items, path, id, Number(stats.size));
  else if (hasFolder) await items.peek();
  // A pipe or a device has no contents for one call to replace.
  if (stats && !stats.isFile()) return copyToFile(items, fs.createWriteStream(path));

  const file = (await followLinks(path).catch(ignore))?.target ?? resolve(path);
  let output: Output | undefined;
  const open = async (): Promise<void> => {
    output = await openOutput(path, file, call);
  };
  // Other calls may know the file by another hard link, so it is also taken over by its id, if that still holds.
  await call.takeOver(file, async () => {
    const now = id && (await identifyAsync(path).catch(ignore));
    await (now && idOf(now) === id ? call.takeOver(id, open) : open());
  });
  // What a later call has replaced is still read to its end, as if it had been written first.
  const wanted = items.filter(() => !output!.isStopped);
  await (output ? copyToFile(wanted, output.stream) : items.forEach(ignore));
}
