import fs from "node:fs";
import type { FileHandle } from "node:fs/promises";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { adoptAsync, type AsyncIter, closeAndThrow } from "../async/index.js";
import type { AsyncSource } from "../contract/async-types.js";
import { hasMethod } from "../contract/foreign.js";
import type { Binary } from "../text/bytes.js";
import { asChunks, checkContent } from "../text/input.js";
import { copyToStream } from "./copy-to-stream.js";
import { checkPath } from "./file.js";

type Content = string | Binary;

/** The part of a web `WritableStream` that is used. */
interface WebSink {
  getWriter(): { write(chunk: never): Promise<void>; releaseLock(): void };
}

/** An item to write. Bytes are copied: a write may be queued, and the source may reuse its buffer. */
function toWritable(item: unknown): string | Uint8Array {
  const content = checkContent("writeTo", "each item", item);
  return typeof content === "string" ? content : Buffer.from(content);
}

async function copyToWeb(items: AsyncIter<string | Uint8Array>, sink: WebSink): Promise<void> {
  const writer = sink.getWriter();
  await items.forEach((item) => writer.write(item as never)).finally(() => writer.releaseLock());
}

async function copyToPath(items: AsyncIter<string | Uint8Array>, path: unknown): Promise<void> {
  const wanted = "a path, a file: URL, a FileHandle or a writable stream";
  const file = fs.createWriteStream(checkPath("writeTo", "target", path, wanted));
  const closeFile = (): Promise<void> => finished(file.end());
  await copyToStream(items, file).catch((error) => closeAndThrow({ $close: closeFile }, error));
  await closeFile();
}

/**
 * Writes strings or bytes from a sync or async source, with backpressure, and closes the source. A
 * path is created or emptied, and closed at the end. A stream or a `FileHandle` is left open.
 *
 * It rejects with the error of a failed write, or with the source's own, after what came before
 * that is written.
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
): Promise<void> {
  const items = adoptAsync<Content>("writeTo", asChunks(source)).map(toWritable);
  const has = (method: string): boolean => hasMethod(target, method);
  try {
    if (has("appendFile")) await items.forEach((item) => (target as FileHandle).appendFile(item));
    else if (has("getWriter")) await copyToWeb(items, target as WebSink);
    else if (has("write") && has("on")) await copyToStream(items, target as Writable);
    else await copyToPath(items, target);
  } catch (error) {
    await closeAndThrow(items, error);
  }
}
