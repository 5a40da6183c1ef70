import fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { ignore } from "../contract/closing.js";
import { WITHOUT_WAITING } from "./file.js";

// Which file is this? Inode numbers pass 2^53 on NTFS, so they are bigints. On Windows, some versions of Node give
// one `dev` for a path and another for a descriptor, so a regular file is always asked through a descriptor.

const EXACT = { bigint: true } as const;

/** The same text for all the names of one file. There is none where the file system does not number its files. */
export function idOf({ dev, ino }: fs.BigIntStats): string | undefined {
  return ino ? `${dev}:${ino}` : undefined;
}

/** The stats to give to {@link idOf}. */
export const identify = (fd: number): fs.BigIntStats => fs.fstatSync(fd, EXACT);

/** The same without blocking. A pipe or a device would notice being opened. That, and a file that cannot be, is known by its path. */
export async function identifyAsync(file: string | number): Promise<fs.BigIntStats> {
  if (typeof file === "number") return promisify(fs.fstat)(file, EXACT);
  const byPath = await fs.promises.stat(file, EXACT);
  if (!byPath.isFile()) return byPath;
  let handle: fs.promises.FileHandle | undefined;
  try {
    handle = await fs.promises.open(file, WITHOUT_WAITING);
    return await identifyAsync(handle.fd);
  } catch {
    return byPath;
  } finally {
    await handle?.close();
  }
}

/** The path that a file has now, if it is in `folder`. */
export async function findIn(folder: string, file: fs.BigIntStats): Promise<string | undefined> {
  const id = idOf(file);
  for (const name of (await fs.promises.readdir(folder).catch(ignore)) ?? []) {
    const path = join(folder, name);
    // Only one that could be it is opened.
    if ((await fs.promises.lstat(path, EXACT).catch(ignore))?.ino !== file.ino) continue;
    const stats = await identifyAsync(path).catch(ignore);
    if (id !== undefined && stats && idOf(stats) === id) return path;
  }
  return undefined;
}
