// Opens a .tar or .tar.gz file, and extracts it without writing outside the target folder.
import { createReadStream } from "node:fs";
import { lstat, mkdir, open, rm } from "node:fs/promises";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { AsyncIter } from "nextiter/async";
import { writeTo } from "nextiter/node";
import { type Member, members } from "./tar.js";

export const isArchive = (path: string): boolean => /\.(tar|tar\.gz|tgz)$/i.test(path);

export function openArchive(path: string): AsyncIter<Member> {
  const file = createReadStream(path);
  // `pipeline` passes a failure of the file on to the reader, and a close back to the file.
  return members(/gz$/i.test(path) ? pipeline(file, createGunzip(), () => {}) : file, path);
}

/** The steps from `folder` down to a member's place. */
function stepsTo(folder: string, name: string): string[] {
  const path = relative(folder, resolve(folder, name));
  const steps = path.split(sep).filter(Boolean);
  if (isAbsolute(name) || isAbsolute(path) || steps[0] === "..") {
    throw new Error(`${JSON.stringify(name)} would leave the target folder`);
  }
  return steps;
}

/** Makes each folder in turn. A link that is already there could lead anywhere, so none is followed. */
async function makeFolders(folder: string, steps: string[]): Promise<void> {
  let path = folder;
  for (const step of steps) {
    path = join(path, step);
    const found = await lstat(path).catch(() => undefined);
    if (found === undefined) await mkdir(path);
    else if (!found.isDirectory()) throw new Error(`${path} is a link or a file, not a folder`);
  }
}

/** Writes the files and folders. It gives the names of what it left out: links, devices and pipes. */
export async function extract(archive: AsyncIter<Member>, folder: string): Promise<string[]> {
  const leftOut: string[] = [];
  for await (const { name, kind, mode, body } of archive) {
    const steps = stepsTo(folder, name);
    await mkdir(folder, { recursive: true });
    if (kind === "other") leftOut.push(name);
    else await makeFolders(folder, kind === "folder" ? steps : steps.slice(0, -1));
    if (kind !== "file") continue;
    const path = join(folder, ...steps);
    await rm(path, { force: true });
    const file = await open(path, "wx", mode & 0o777);
    await writeTo(file, body.orThrow()).finally(() => file.close());
  }
  return leftOut;
}
