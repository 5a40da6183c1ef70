import fs from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { ignore, quietly } from "../contract/closing.js";
import { type FileError, fileError, isDenied } from "./file.js";
import { identifyAsync, idOf } from "./identity.js";
import { copyToFile, followLinks, type Items } from "./write-file.js";
import { stopWritings, type WriteCall, writings } from "./write-order.js";

/** The temporary files that exist, which `process.exit()` must not leave behind. */
const temporaries = new Set<string>();

function removeTemporaries(): void {
  for (const path of temporaries) quietly(() => fs.unlinkSync(path));
}

function remember(path: string): void {
  if (temporaries.size === 0) process.on("exit", removeTemporaries);
  temporaries.add(path);
}

function forget(path: string): void {
  temporaries.delete(path);
  if (temporaries.size === 0) process.off("exit", removeTemporaries);
}

/** Not async: an exit during that call would miss the file. */
function create(path: string, old: fs.Stats | undefined): number {
  // Until it has the owner and the mode of the old file, nobody else can read it.
  const fd = fs.openSync(path, "wx", old ? 0o600 : 0o666);
  try {
    if (old) fs.chmodSync(path, 0o600);
    return fd;
  } catch {
    // Where a mode cannot be changed, a file can still be made with one.
    fs.closeSync(fd);
    fs.unlinkSync(path);
    return fs.openSync(path, "wx", old!.mode & 0o777);
  }
}

/** These go by the path, because Node's permission model refuses the forms that take a descriptor. */
async function copyOwnerAndMode(path: string, { uid, gid, mode }: fs.Stats): Promise<void> {
  const { chmod, chown } = fs.promises;
  // Only root may give a file away, but its group can often be kept.
  await chown(path, uid, gid)
    .catch(() => chown(path, -1, gid))
    .catch(ignore);
  await chmod(path, mode & 0o7777).catch(ignore);
}

/** The codes with which a file system, or Node's permission model, says that it does not flush. */
const NO_FLUSH = ["EINVAL", "ENOTSUP", "ENOSYS", "ERR_ACCESS_DENIED"];

async function flush(fd: number): Promise<void> {
  await promisify(fs.fsync)(fd).catch((error: FileError) => {
    if (!NO_FLUSH.includes(error.code!)) throw error;
  });
}

async function fill(items: Items, path: string, old: fs.Stats | undefined): Promise<void> {
  const fd = create(path, old);
  // The stream would close the descriptor, which is needed after it.
  const keepOpen = {
    write: fs.write,
    writev: fs.writev,
    close: (_: number, done: () => void) => done(),
  };
  try {
    await copyToFile(items, fs.createWriteStream("", { fd, fs: keepOpen }));
    if (old) await copyOwnerAndMode(path, old);
    await flush(fd);
  } finally {
    await promisify(fs.close)(fd);
  }
}

/** A rename is a change to the folder, which a power cut could undo. */
async function flushFolder(path: string): Promise<void> {
  const fd = await promisify(fs.open)(path, "r");
  await flush(fd).finally(() => promisify(fs.close)(fd));
}

/** A rename would replace a file that is read-only. Not `access`, which needs one more permission on Deno. */
async function checkWritable(path: string): Promise<void> {
  const handle = await fs.promises.open(path, fs.constants.O_WRONLY).catch((error: FileError) => {
    // A running program may be replaced, and so may a file that another program is about to close.
    if (error.code !== "ETXTBSY" && error.code !== "EBUSY") throw error;
  });
  await handle?.close();
}

/** How long Windows is given to let go of the target, in milliseconds. */
const IN_USE_PATIENCE = 3000;

/** Windows cannot replace a file that is open. An editor or a virus scanner soon closes it. */
async function renameOnWindows(temporary: string, target: string): Promise<void> {
  const deadline = performance.now() + IN_USE_PATIENCE;
  for (let pause = 1; ; pause = Math.min(2 * pause, 100)) {
    try {
      return await fs.promises.rename(temporary, target);
    } catch (error) {
      if (!isDenied(error)) throw error;
      if (performance.now() >= deadline) {
        const problem = `${target} cannot be replaced, because it is in use; close it there, or write it without atomic`;
        throw fileError("writeTo", (error as FileError).code!, problem, error);
      }
    }
    // Or an earlier call has it open.
    const stats = await identifyAsync(target).catch(ignore);
    await stopWritings(writings(), (stats && idOf(stats)) ?? target);
    await sleep(pause);
  }
}

async function rename(temporary: string, target: string): Promise<void> {
  await fs.promises.rename(temporary, target).catch((error: FileError) => {
    if (error.code !== "EBUSY") throw error;
    const problem = `${target} cannot be replaced, because it is a mount point, such as a file that a container was given; mount its folder, or write it without atomic`;
    throw fileError("writeTo", error.code, problem, error);
  });
}

/** Writes a new file beside the target, and then renames it, which the system does in one step. */
export async function writeAtomically(items: Items, path: string, call: WriteCall): Promise<void> {
  const found = await fs.promises.stat(path).catch(ignore);
  if (found && !found.isFile()) {
    throw new TypeError(`writeTo: atomic needs a regular file, and ${path} is not one`);
  }
  const { target, stats } = await followLinks(path);
  if (stats) await checkWritable(target);
  const temporary = join(dirname(target), `.${crypto.randomUUID()}.tmp`);
  remember(temporary);
  try {
    await fill(items, temporary, stats);
    const replace = process.platform === "win32" ? renameOnWindows : rename;
    await call.takeOver(target, () => replace(temporary, target));
  } finally {
    await fs.promises.unlink(temporary).catch(ignore);
    forget(temporary);
  }
  // The file is in place, and some systems cannot open or flush a folder.
  await flushFolder(dirname(target)).catch(ignore);
}
