import fs from "node:fs";
import type { FileHandle } from "node:fs/promises";
import type { Writable } from "node:stream";
import { adoptAsync, closeAndThrow, copyToWeb, ToWrite, type WebSink } from "../async/index.js";
import type { AsyncSource } from "../contract/async-types.js";
import { checkBoolean, checkObject } from "../contract/checks.js";
import { hasMethod } from "../contract/foreign.js";
import type { Binary } from "../text/bytes.js";
import { asChunks } from "../text/input.js";
import { copyToStream } from "./copy-to-stream.js";
import { checkPath } from "./file.js";
import { writeAtomically } from "./write-atomically.js";
import { copyToFile, followLinks, type Items } from "./write-file.js";
import { WriteCall } from "./write-order.js";

/** Options of {@link writeTo}. */
export interface WriteOptions {
  /**
   * Whether a file is replaced in one step at the end, so that it is either as it was, or complete. It keeps its mode, a
   * symbolic link stays a link, and the source may be reading it. With `false` it is emptied at the first item, and can be read as it grows. Default `true`.
   */
  atomic?: boolean;
}

const TARGETS = "a path, a file: URL, a FileHandle or a writable stream";

/** How much text is joined for one write to a file. A stream may take each item for a message, and so gets them as they are. */
const BATCH = 2 ** 16;

type Content = string | Binary;

/** `call` is missing if the write is not to be atomic. */
async function writeToPath(source: Items, path: string, call?: WriteCall): Promise<void> {
  // On Windows, that is how the name of a pipe or a device starts.
  const isDevice = /^\\\\\.\\(?![a-z]:\\)/i.test(path);
  const { target, stats, fd } = isDevice ? { target: path } : await followLinks(path);
  if (fd === 1 || fd === 2) return copyToStream(source, fd === 1 ? process.stdout : process.stderr);
  // A source that lists the folder has done so by its first item, and does not meet the new file.
  const items = source.peekable();
  await items.peek();
  if (call && !isDevice && fd === undefined && (stats?.isFile() ?? true))
    return writeAtomically(items, target, stats, call);
  return copyToFile(items, fs.createWriteStream(path, { flags: fd === undefined ? "w" : "a" }));
}

function isAtomic(options: WriteOptions, isPath: boolean): boolean {
  const { atomic = isPath, ...others } = checkObject(undefined, "writeTo", "options", options);
  const [unknown] = Object.keys(others);
  if (unknown === undefined) return checkBoolean(undefined, "writeTo", "atomic", atomic);
  throw new TypeError(
    `writeTo: there is no option ${unknown}; to append, or for another encoding, write to a stream`,
  );
}

/**
 * Writes strings or bytes from a sync or async source, with backpressure, and closes the source. A
 * file is replaced only when all is written, so after a failure it is as it was. Of calls that overlap on one file, the latest wins.
 *
 * A pipe, a device, a stream or a `FileHandle` gets what came before a failure. The last two are left open.
 *
 * @example
 * ```ts
 * await writeTo("numbers.json", jsonArray(range(3)));
 * readLines("numbers.json").collect(); // => [Ok("[0,1,2]")]
 * ```
 */
export async function writeTo(
  target: string | URL | NodeJS.WritableStream | WebSink | FileHandle,
  source: Content | AsyncSource<Content>,
  options: WriteOptions = {},
): Promise<void> {
  const isPath = typeof target === "string" || target instanceof URL;
  const given = adoptAsync<Content>("writeTo", asChunks(source));
  const has = (method: string): boolean => hasMethod(target, method);
  const batch = isPath || has("appendFile") ? BATCH : 0;
  const items = new ToWrite(given, batch, isPath ? target : undefined);
  let call: WriteCall | undefined;
  try {
    if (isAtomic(options, isPath)) {
      call = new WriteCall();
      await writeToPath(items, checkPath("writeTo", "an atomic target", target), call);
    } else if (has("appendFile"))
      await items.forEach((item) => (target as FileHandle).appendFile(item));
    else if (has("getWriter")) await copyToWeb(items, target as WebSink);
    else if (has("write") && has("on")) await copyToStream(items, target as Writable);
    else await writeToPath(items, checkPath("writeTo", "target", target, TARGETS));
  } catch (error) {
    await closeAndThrow(items, error);
  } finally {
    call?.end();
  }
}
