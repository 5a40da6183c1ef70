import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { checkNumber, INDEX } from "../contract/checks.js";
import { quietly } from "../contract/closing.js";
import { hasMethod } from "../contract/foreign.js";
import { invalid } from "../values/invalid.js";

/** A path, a `file:` URL, or an open descriptor, which stays yours to close. */
export type FileLike = string | URL | number;

/** An error from the file system, with Node's `code`. */
export type FileError = NodeJS.ErrnoException;

/** The flags to open a file for reading, in case it is a named pipe that has no writer. */
export const WITHOUT_WAITING = fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0);

export function checkPath(
  method: string,
  name: string,
  path: unknown,
  wanted = "a path or a file: URL",
): string {
  if (typeof path === "string") return path;
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  const error = invalid(TypeError, method, name, wanted, path instanceof URL ? path.href : path);
  if (name === "file" && hasMethod(path, "createReadStream")) error.message += "; pass its .fd";
  throw error;
}

export function checkFile(method: string, file: unknown): string | number {
  if (typeof file === "number") return checkNumber(undefined, method, "file", file, INDEX);
  return checkPath(method, "file", file, "a path, a file: URL or a descriptor");
}

/** The safety net: closes the descriptor of a reader that was dropped unclosed. */
const dropped = /* @__PURE__ */ new FinalizationRegistry<number>((fd) =>
  quietly(() => fs.closeSync(fd)),
);

/** A descriptor that the library opened, and so must close. */
export class OwnedDescriptor {
  constructor(readonly fd: number) {
    dropped.register(this, fd, this);
  }

  close(): void {
    dropped.unregister(this);
    fs.closeSync(this.fd);
  }
}

/** One read, which gives how many bytes it has got. */
export function readAt(
  fd: number,
  buffer: Uint8Array,
  offset: number,
  length: number,
  position: number | null,
): Promise<number> {
  return new Promise((resolve, reject) => {
    fs.read(fd, buffer, offset, length, position, (error, size) =>
      error ? reject(error) : resolve(size),
    );
  });
}

/** A pipe or terminal in non-blocking mode has nothing yet, or a signal broke in: read again. */
export function isTransient(error: unknown): boolean {
  const { code } = error as FileError;
  return code === "EAGAIN" || code === "EINTR";
}

/** There is no permission, or on Windows another program has the file open or is deleting it. */
export function isDenied(error: unknown): boolean {
  const { code } = error as FileError;
  return code === "EACCES" || code === "EPERM" || code === "EBUSY";
}

export function unlessMissing(error: unknown): undefined {
  if ((error as FileError).code !== "ENOENT") throw error;
}

export function fileError(
  method: string,
  code: string,
  problem: string,
  cause?: unknown,
): FileError {
  return Object.assign(new Error(`${method}: ${problem}`, cause ? { cause } : {}), { code });
}

/** Windows reports the end of a pipe as an error. */
export function isEndOfPipe(error: unknown): boolean {
  return (error as FileError).code === "EOF";
}

/** How long to wait before trying a read again, in milliseconds: brief at first, then up to 32. */
export function retryDelay(tries: number): number {
  return 2 ** Math.min(tries - 3, 5);
}
