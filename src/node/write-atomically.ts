import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { onExit, signals } from "signal-exit";
import { ignore, quietly } from "../contract/closing.js";
import { type FileError, fileError, isDenied } from "./file.js";
import { copyToFile, type Items } from "./write-file.js";
import type { WriteCall } from "./write-order.js";

/** Has `path` removed if the process ends, by `process.exit()` or by a signal, until the result is called. */
function removeAtExit(path: string): () => void {
  // Node ignores this one, so that a write past a limit only fails. signal-exit would end the process.
  if (signals.includes("SIGXFSZ") && !process.listenerCount("SIGXFSZ"))
    process.on("SIGXFSZ", ignore);
  const others = signals.map((signal) => process.listeners(signal));
  const cancel = onExit(() => quietly(() => fs.unlinkSync(path)));
  // It ends the process if it finds no other listener, so it has to look before one of `once` is taken off.
  for (const [i, signal] of signals.entries()) {
    const added = process.listeners(signal).find((listener) => !others[i].includes(listener));
    if (added && others[i].length > 0) process.off(signal, added).prependListener(signal, added);
  }
  return cancel;
}

function irreplaceable(target: string, why: string, cause: FileError): FileError {
  const advice =
    "to write it in place, pass { atomic: false }, and collect() first if the source reads it";
  return fileError(
    "writeTo",
    cause.code!,
    `${target} cannot be replaced, because ${why}; ${advice}`,
    cause,
  );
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
  try {
    await copyToFile(items, fs.createWriteStream("", { fd, autoClose: false }));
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

/** Windows cannot replace a file that is open, but an editor or a virus scanner soon closes it. */
async function rename(temporary: string, target: string): Promise<void> {
  const deadline = performance.now() + IN_USE_PATIENCE;
  for (let pause = 1; ; pause = Math.min(2 * pause, 100)) {
    const error = await fs.promises.rename(temporary, target).catch((error: FileError) => error);
    if (error === undefined) return;
    if (!isDenied(error)) throw error;
    if (process.platform !== "win32") {
      const why = error.code === "EBUSY" ? "it is a mount point" : "its folder does not allow that";
      throw irreplaceable(target, why, error);
    }
    if (performance.now() >= deadline) throw irreplaceable(target, "it is in use", error);
    await sleep(pause);
  }
}

/** Writes a new file beside `target`, and then renames it, which the system does in one step. `old` is the file that is there. */
export async function writeAtomically(
  items: Items,
  target: string,
  old: fs.Stats | undefined,
  call: WriteCall,
): Promise<void> {
  if (old) await checkWritable(target);
  // A name may have 255 bytes.
  const name = [...basename(target)].slice(0, 50).join("");
  const temporary = join(dirname(target), `.${name}.${crypto.randomUUID().slice(0, 13)}.tmp`);
  const cancelRemoval = removeAtExit(temporary);
  try {
    await fill(items, temporary, old).catch((error: FileError) => {
      if (error?.path !== temporary || error.syscall !== "open") throw error;
      if (old) throw irreplaceable(target, "no file can be made beside it", error);
      throw fileError("writeTo", error.code!, `${target} cannot be made: ${error.code}`, error);
    });
    await call.inTurn(target, () => rename(temporary, target));
  } finally {
    await fs.promises.unlink(temporary).catch(ignore);
    cancelRemoval();
  }
  // The file is in place, and some systems cannot open or flush a folder.
  await flushFolder(dirname(target)).catch(ignore);
}
