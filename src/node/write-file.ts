import fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { finished } from "node:stream/promises";
import { type AsyncIter, closeAndThrow } from "../async/index.js";
import { copyToStream } from "./copy-to-stream.js";
import { fileError, unlessMissing } from "./file.js";

export type Items = AsyncIter<string | Uint8Array>;

/** The most links that are followed, as on Linux. */
const MOST_LINKS = 40;

export async function copyToFile(items: Items, file: fs.WriteStream): Promise<void> {
  const closeFile = (): Promise<void> => finished(file.end());
  await copyToStream(items, file).catch((error) => closeAndThrow({ $close: closeFile }, error));
  await closeFile();
}

/** What a path leads to. */
interface Destination {
  readonly target: string;
  readonly stats?: fs.Stats;
  /** If it names a descriptor, as /dev/stdout does: its number, or `NaN` for that of another process. */
  readonly fd?: number;
}

/** The file that `path` stands for, past any links, whether or not it exists. */
export async function followLinks(path: string): Promise<Destination> {
  let next = path;
  for (let links = 0; links <= MOST_LINKS; links++) {
    if (next.endsWith("/") || next.endsWith(sep)) {
      throw fileError(
        "writeTo",
        "EISDIR",
        `${next} ends with a slash, so it names a folder and not a file`,
      );
    }
    const folder = await fs.promises.realpath(dirname(next));
    const target = join(folder, basename(next));
    if (/^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd$/.test(folder)) {
      const isOwn = !folder.startsWith("/proc") || folder.startsWith(`/proc/${process.pid}/`);
      return { target, fd: isOwn ? Number(basename(next)) : NaN };
    }
    const stats = await fs.promises.lstat(target).catch(unlessMissing);
    if (stats === undefined) return { target };
    // Where case does not count, this gives one spelling for all.
    if (!stats.isSymbolicLink())
      return { target: await fs.promises.realpath(target).catch(() => target), stats };
    const link = await fs.promises.readlink(target);
    // Not `join`, which would cancel a ".." against a link before it.
    next = isAbsolute(link) ? link : folder + sep + link;
  }
  throw fileError("writeTo", "ELOOP", `too many links at ${path}`);
}
