// Writes the members of an archive into a folder, and nothing outside it.
import { randomUUID } from "node:crypto";
import { chmod, lstat, mkdir, open, rename, rm, utimes } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Result } from "nextiter";
import type { AsyncIter } from "nextiter/async";
import { writeTo } from "nextiter/node";

export interface Extractable {
  name: string;
  kind: "file" | "folder" | "other";
  mode: number;
  /** In seconds since 1970, or NaN. */
  mtime: number;
  body: AsyncIter<Result<Uint8Array, unknown>>;
}

/** After a colon comes a hidden stream of another file, a last dot or space is dropped, and NUL and the like are devices. */
const NOT_ON_WINDOWS = /[<>:"|?*]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** The steps from `folder` down to a member's place. */
function stepsTo(folder: string, name: string): string[] {
  // Two such names could be two files in the archive, and one here.
  if (name.includes("\ufffd"))
    throw new Error(`${JSON.stringify(name)} is not UTF-8, so it cannot be written as it is`);
  const path = relative(folder, resolve(folder, name));
  const steps = path.split(sep).filter(Boolean);
  if (isAbsolute(name) || isAbsolute(path) || steps[0] === "..") {
    throw new Error(`${JSON.stringify(name)} would leave the target folder`);
  }
  if (process.platform === "win32" && steps.some((step) => NOT_ON_WINDOWS.test(step)))
    throw new Error(`${JSON.stringify(name)} is no name that a file can have on Windows`);
  return steps;
}

/** Makes each folder in turn. A link that is already there could lead anywhere, so none is followed. */
async function makeFolders(folder: string, steps: string[], lastMode = 0o777): Promise<void> {
  let path = folder;
  for (const [i, step] of steps.entries()) {
    path = join(path, step);
    const found = await lstat(path).catch(() => undefined);
    if (found === undefined) await mkdir(path, i === steps.length - 1 ? lastMode : 0o777);
    else if (!found.isDirectory()) throw new Error(`${path} is a link or a file, not a folder`);
  }
}

async function setTime(path: string, mtime: number): Promise<void> {
  const date = new Date(1000 * mtime);
  if (!Number.isNaN(date.getTime())) await utimes(path, new Date(), date);
}

/** The file gets its name only when it is complete, so a failure leaves whatever had that name before. */
async function writeWhole(path: string, { mode, mtime, body }: Extractable): Promise<void> {
  const partial = join(dirname(path), `.${randomUUID()}.part`);
  const file = await open(partial, "wx", mode & 0o777);
  try {
    await writeTo(file, body.orThrow()).finally(() => file.close());
    await setTime(partial, mtime);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw error;
  }
}

/**
 * Writes the files and folders, with their times, and their modes as far as the umask allows. It gives the names
 * of what it left out: links, devices and pipes.
 */
export async function extract(archive: AsyncIter<Extractable>, folder: string): Promise<string[]> {
  const leftOut: string[] = [];
  const folders = new Map<string, Pick<Extractable, "mode" | "mtime">>();
  for await (const member of archive) {
    const { name, kind, mode, mtime } = member;
    const steps = stepsTo(folder, name);
    const path = join(folder, ...steps);
    await mkdir(folder, { recursive: true });
    if (kind === "other") leftOut.push(name);
    else if (kind === "folder") {
      await makeFolders(folder, steps, (mode & 0o777) | 0o700);
      if (steps.length > 0) folders.set(path, { mode, mtime });
    } else {
      if (steps.length === 0) throw new Error(`${JSON.stringify(name)} is no name for a file`);
      await makeFolders(folder, steps.slice(0, -1));
      await writeWhole(path, member);
    }
  }
  // Last, and from the inside out: writing into a folder changes its time, and its mode may forbid that.
  for (const [path, { mode, mtime }] of [...folders].sort(([a], [b]) => b.length - a.length)) {
    await setTime(path, mtime);
    await chmod(path, mode & 0o777 & ~process.umask());
  }
  return leftOut;
}
