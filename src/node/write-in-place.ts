import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { once } from "node:events";
import { finished } from "node:stream/promises";
import type { AsyncPeekableIter } from "../async/index.js";
import { ignore } from "../contract/closing.js";
import { readersOf } from "./readers.js";
import { copyToFile, followLinks, type Items } from "./write-file.js";
import type { WriteCall } from "./write-order.js";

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
  stats: fs.Stats,
): Promise<void> {
  const before = new Map(readersOf(stats).map((reader) => [reader, reader.taken]));
  for (let count = 0, size = 0; size < LOOK_AHEAD; count++) {
    const item = await items.peek(count);
    if (item.isNone()) return;
    const readers = readersOf(stats);
    const unfinished = readers.filter((reader) => !reader.hasAll(stats.size));
    if (unfinished.length === 0) return readers.forEach((reader) => reader.stop());
    if (unfinished.some((reader) => reader.taken > (before.get(reader) ?? 0))) {
      throw new Error(
        `writeTo: the source is still reading ${path}, which writing would empty; pass { atomic: true } to rewrite a file`,
      );
    }
    size += item.value.length + ITEM_COST;
  }
}

/** Empties the file only once the source has given an item or ended, so an early failure leaves it alone. */
export async function writeInPlace(source: Items, path: string, call: WriteCall): Promise<void> {
  const items = source.peekable();
  const stats = await fs.promises.stat(path).catch(ignore);
  // With no folder, opening fails at once and harms nothing. That need not wait for a silent source.
  const hasFolder = stats ?? (await fs.promises.stat(dirname(path)).catch(ignore));
  if (stats?.isFile() && stats.size > 0) await checkSource(items, path, stats);
  else if (hasFolder) await items.peek();
  // A pipe or a device has no contents for one call to replace.
  if (stats && !stats.isFile()) return copyToFile(items, fs.createWriteStream(path));

  const file = (await followLinks(path).catch(ignore))?.target ?? resolve(path);
  let stream: fs.WriteStream | undefined;
  let isStopped = false;
  await call.takeOver(file, async () => {
    const opened = fs.createWriteStream(path).on("error", ignore);
    await once(opened, "open");
    // Only now, so that a failure to open leaves them writing.
    await call
      .stopOthers(file, () => fs.promises.truncate(path))
      .catch((error: unknown) => {
        opened.destroy();
        throw error;
      });
    stream = opened;
    const stop = async (): Promise<void> => {
      isStopped = true;
      if (opened.writableEnded) await finished(opened).catch(ignore);
      else await new Promise((flushed) => opened.write("", flushed));
    };
    call.writing = { file, stop };
  });
  // What a later call has replaced is still read to its end, as if it had been written first.
  const wanted = items.filter(() => !isStopped);
  await (stream ? copyToFile(wanted, stream) : items.forEach(ignore));
}
