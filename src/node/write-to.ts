import fs from "node:fs";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { adoptAsync, type AsyncIter, closeAndThrow } from "../async/index.js";
import type { AsyncSource } from "../contract/async-types.js";
import { ignore } from "../contract/closing.js";
import { isBytes } from "../text/bytes.js";
import { asChunks } from "../text/input.js";
import { invalid } from "../values/invalid.js";
import { checkPath } from "./file.js";

type Content = string | Uint8Array;

/** Writes every item, and waits until the stream has taken them all. */
async function copy(source: AsyncIter<Content>, stream: Writable): Promise<void> {
  const failed = new AbortController();
  let unflushed = 0;
  let onFlushed = ignore;
  const fail = (error: unknown): void => {
    failed.abort(error);
    onFlushed();
  };
  const onClose = (): void =>
    fail(stream.errored ?? new Error("writeTo: the stream closed before all was written"));
  const onWritten = (error?: Error | null): void => {
    if (error) fail(stream.errored ?? error);
    else if (--unflushed === 0) onFlushed();
  };
  const flushed = (): Promise<void> | undefined =>
    unflushed > 0 && !failed.signal.aborted
      ? new Promise((resolve) => (onFlushed = resolve))
      : undefined;

  stream.on("error", fail).on("close", onClose);
  try {
    // The signal interrupts a source that is silent while the stream fails.
    await source.withSignal(failed.signal).forEach((item) => {
      if (typeof item !== "string" && !isBytes(item)) {
        throw invalid(TypeError, "writeTo", "each item", "a string or a Uint8Array", item);
      }
      unflushed++;
      // Bytes are copied: the write is queued, and the source may reuse its buffer.
      return (
        stream.write(typeof item === "string" ? item : Buffer.from(item), onWritten) || flushed()
      );
    });
  } finally {
    await flushed();
    stream.off("close", onClose);
    // After a failed write the "error" event may be yet to come, and must find a listener.
    if (!failed.signal.aborted) stream.off("error", fail);
  }
  failed.signal.throwIfAborted();
}

/**
 * Writes strings or bytes from a sync or async source, with backpressure, and closes the source. A
 * path is created or emptied, and closed at the end. A stream is left open.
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
  target: string | URL | NodeJS.WritableStream,
  source: Content | AsyncSource<Content>,
): Promise<void> {
  const items = adoptAsync<Content>("writeTo", asChunks(source));
  if (typeof (target as Writable | null)?.write === "function")
    return copy(items, target as Writable);

  let file: fs.WriteStream;
  try {
    file = fs.createWriteStream(
      checkPath("writeTo", "target", target, "a path, a file: URL or a writable stream"),
    );
  } catch (error) {
    return closeAndThrow(items, error);
  }
  const closeFile = (): Promise<void> => finished(file.end());
  await copy(items, file).catch((error) => closeAndThrow({ $close: closeFile }, error));
  await closeFile();
}
