import fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { finished } from "node:stream/promises";
import { type AsyncIter, closeAndThrow } from "../async/index.js";
import { ignore } from "../contract/closing.js";
import { copyToStream } from "./copy-to-stream.js";
import type { FileError } from "./file.js";

type Items = AsyncIter<string | Uint8Array>;

/** The most links that are followed, as on Linux. */
const MOST_LINKS = 40;

async function copyToFile(items: Items, file: fs.WriteStream): Promise<void> {
  const closeFile = (): Promise<void> => finished(file.end());
  await copyToStream(items, file).catch((error) => closeAndThrow({ $close: closeFile }, error));
  await closeFile();
}

/** Empties the file only once the source has given an item or ended, so an early failure leaves it alone. */
export async function writeInPlace(source: Items, path: string): Promise<void> {
  const items = source.peekable();
  // With no folder, opening fails at once and harms nothing. That need not wait for a silent source.
  const hasFolder = await fs.promises.stat(dirname(path)).then(
    () => true,
    () => false,
  );
  if (hasFolder) await items.peek();
  await copyToFile(items, fs.createWriteStream(path));
}

/** The file that `path` stands for, past any links, whether or not it exists. */
async function followLinks(path: string): Promise<{ target: string; stats?: fs.Stats }> {
  let next = path;
  for (let links = 0; links <= MOST_LINKS; links++) {
    const folder = await fs.promises.realpath(dirname(next));
    const target = join(folder, basename(next));
    const stats = await fs.promises.lstat(target).catch((error: FileError) => {
      if (error.code !== "ENOENT") throw error;
      return undefined;
    });
    if (!stats?.isSymbolicLink()) return { target, stats };
    const link = await fs.promises.readlink(target);
    // Not `join`, which would cancel a ".." against a link before it.
    next = isAbsolute(link) ? link : folder + sep + link;
  }
  throw Object.assign(new Error(`writeTo: too many links at ${path}`), { code: "ELOOP" });
}

async function fillTemporary(items: Items, path: string, old: fs.Stats | undefined): Promise<void> {
  // Until it has the owner and the mode of the old file, nobody else can read it.
  await copyToFile(items, fs.createWriteStream(path, { flags: "wx", mode: old ? 0o600 : 0o666 }));
  const handle = await fs.promises.open(path, "r+");
  try {
    // Only root may give a file away, but its group can often be kept.
    if (old)
      await handle
        .chown(old.uid, old.gid)
        .catch(() => handle.chown(-1, old.gid))
        .catch(ignore);
    if (old) await handle.chmod(old.mode & 0o7777);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** A rename would replace a file that is read-only. Not `access`, which needs one more permission on Deno. */
async function checkWritable(path: string): Promise<void> {
  const handle = await fs.promises.open(path, fs.constants.O_WRONLY).catch((error: FileError) => {
    // A program that is running cannot be opened, but it may be replaced.
    if (error.code !== "ETXTBSY") throw error;
  });
  await handle?.close();
}

/** Writes a new file beside the target, and then renames it, which the system does in one step. */
export async function writeAtomically(items: Items, path: string): Promise<void> {
  const { target, stats } = await followLinks(path);
  if (stats && !stats.isFile()) {
    throw new TypeError(`writeTo: atomic needs a regular file, and ${path} is not one`);
  }
  if (stats) await checkWritable(target);
  const temporary = join(dirname(target), `.${crypto.randomUUID()}.tmp`);
  try {
    await fillTemporary(items, temporary, stats);
    await fs.promises.rename(temporary, target);
  } catch (error) {
    await fs.promises.unlink(temporary).catch(ignore);
    throw error;
  }
}
