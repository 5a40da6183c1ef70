// Writes the members of an archive into a folder, and nothing outside it.
import { randomUUID } from "node:crypto";
import { lstat, mkdir, open, rename, rm } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Result } from "nextiter";
import type { AsyncIter } from "nextiter/async";
import { writeTo } from "nextiter/node";

export interface Extractable {
  name: string;
  kind: "file" | "folder" | "other";
  mode: number;
  body: AsyncIter<Result<Uint8Array, unknown>>;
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

/** The file gets its name only when it is complete, so a failure leaves whatever had that name before. */
async function writeWhole(path: string, mode: number, body: Extractable["body"]): Promise<void> {
  const partial = join(dirname(path), `.${randomUUID()}.part`);
  const file = await open(partial, "wx", mode & 0o777);
  try {
    await writeTo(file, body.orThrow()).finally(() => file.close());
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw error;
  }
}

/** Writes the files and folders. It gives the names of what it left out: links, devices and pipes. */
export async function extract(archive: AsyncIter<Extractable>, folder: string): Promise<string[]> {
  const leftOut: string[] = [];
  for await (const { name, kind, mode, body } of archive) {
    const steps = stepsTo(folder, name);
    await mkdir(folder, { recursive: true });
    if (kind === "other") leftOut.push(name);
    else await makeFolders(folder, kind === "folder" ? steps : steps.slice(0, -1));
    if (kind !== "file") continue;
    if (steps.length === 0) throw new Error(`${JSON.stringify(name)} is no name for a file`);
    await writeWhole(join(folder, ...steps), mode, body);
  }
  return leftOut;
}
