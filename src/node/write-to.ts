import type { FileHandle } from "node:fs/promises";
import type { Writable } from "node:stream";
import { adoptAsync, type AsyncIter, closeAndThrow, fromFnAsync } from "../async/index.js";
import type { AsyncSource } from "../contract/async-types.js";
import { checkBoolean, checkObject } from "../contract/checks.js";
import { isPartial } from "../contract/fate.js";
import { hasMethod } from "../contract/foreign.js";
import { type Binary, isHighSurrogate } from "../text/bytes.js";
import { asChunks, checkContent } from "../text/input.js";
import { None, type Option, Some } from "../values/index.js";
import { copyToStream } from "./copy-to-stream.js";
import { checkPath } from "./file.js";
import { noteStream } from "./readers.js";
import { writeAtomically } from "./write-atomically.js";
import { writeInPlace } from "./write-in-place.js";
import { WriteCall } from "./write-order.js";

/** Options of {@link writeTo}. */
export interface WriteOptions {
  /**
   * Whether a path is replaced in one step at the end, so that the file is either as it was, or complete.
   * It keeps its mode, a symbolic link stays a link, and the source may be reading it. Default `false`.
   */
  atomic?: boolean;
}

const TARGETS = "a path, a file: URL, a FileHandle or a writable stream";

type Content = string | Binary;

/** The part of a web `WritableStream` that is used. */
interface WebSink {
  getWriter(): {
    closed: Promise<unknown>;
    write(chunk: never): Promise<void>;
    releaseLock(): void;
  };
}

/**
 * The items to write. Each string is encoded alone, so none may end inside a surrogate pair. For a `file`, they end with
 * a throw if the source was stopped.
 */
function writableItems(source: AsyncIter<Content>, file: unknown): AsyncIter<string | Uint8Array> {
  let halfPair = "";
  function prepare(item: unknown): string | Uint8Array {
    const content = checkContent("writeTo", "each item", item);
    const before = halfPair;
    halfPair = "";
    // Bytes are copied: a write may be queued, and the source may use its buffer again.
    if (typeof content !== "string") return Buffer.concat([Buffer.from(before), content]);
    const text = before + content;
    if (isHighSurrogate(text.charCodeAt(text.length - 1))) halfPair = text.slice(-1);
    return text.slice(0, text.length - halfPair.length);
  }
  function leftOver(): Option<string> {
    if (file && isPartial(source))
      throw new Error(`writeTo: the source was closed before its end, so it is not all of ${file}`);
    const last = halfPair;
    halfPair = "";
    return last === "" ? None : Some(last);
  }
  return source.map(prepare).chain(fromFnAsync(leftOver));
}

async function copyToWeb(items: AsyncIter<string | Uint8Array>, sink: WebSink): Promise<void> {
  const writer = sink.getWriter();
  // The signal interrupts a source that is silent while the stream fails.
  const failed = new AbortController();
  writer.closed.catch((error) => failed.abort(error));
  const write = (item: unknown): Promise<void> => writer.write(item as never);
  await items
    .withSignal(failed.signal)
    .forEach(write)
    .finally(() => writer.releaseLock());
}

/**
 * Writes strings or bytes from a sync or async source, with backpressure, and closes the source. A
 * path is created or emptied once the source has given its first item, and closed at the end. A stream or a `FileHandle` is left open.
 *
 * It rejects with the error of a failed write, or with the source's own, after what came before
 * that is written. Of calls that overlap on one file, the latest wins.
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
  const items = writableItems(adoptAsync<Content>("writeTo", asChunks(source)), isPath && target);
  const has = (method: string): boolean => hasMethod(target, method);
  const call = new WriteCall();
  noteStream(source);
  try {
    const { atomic = false } = checkObject(undefined, "writeTo", "options", options);
    if (checkBoolean(undefined, "writeTo", "atomic", atomic)) {
      await writeAtomically(items, checkPath("writeTo", "an atomic target", target), call);
    } else if (has("appendFile"))
      await items.forEach((item) => (target as FileHandle).appendFile(item));
    else if (has("getWriter")) await copyToWeb(items, target as WebSink);
    else if (has("write") && has("on")) await copyToStream(items, target as Writable);
    else await writeInPlace(items, checkPath("writeTo", "target", target, TARGETS), call);
  } catch (error) {
    await closeAndThrow(items, error);
  } finally {
    call.end();
  }
}
