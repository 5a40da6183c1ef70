import type { Writable } from "node:stream";
import type { AsyncIter } from "../async/index.js";
import { ignore } from "../contract/closing.js";

/**
 * Whether `stream.write` can be trusted to call back. Middleware such as Express's `compression`
 * replaces it with a function that does not.
 */
function callsBack(stream: Writable): boolean {
  return stream.write.length >= 3 && !Object.hasOwn(stream, "write");
}

function closedEarly(options?: ErrorOptions): Error {
  const error = new Error("writeTo: the stream closed before all was written", options);
  return Object.assign(error, { code: "ERR_STREAM_PREMATURE_CLOSE" });
}

/** Whether `error` only says that the stream has been closed, or that the client of an HTTP response has left. */
function isDeparture(stream: Writable, error: unknown): boolean {
  const code = String((error as { code?: unknown } | undefined)?.code);
  if (/^ERR_(STREAM_DESTROYED|HTTP2_INVALID_STREAM)$/.test(code)) return true;
  return "writeHead" in stream && /^(ECONNRESET|EPIPE|ECANCELED)$/.test(code);
}

/** Writes every item with backpressure, and waits until the stream has taken them all. */
export async function copyToStream(
  source: AsyncIter<string | Uint8Array>,
  stream: Writable,
): Promise<void> {
  const failed = new AbortController();
  let trusted = callsBack(stream);
  let unflushed = 0;
  let awaitsDrain = false;
  let resume = ignore;
  const pause = (): Promise<void> | undefined =>
    failed.signal.aborted ? undefined : new Promise((resolve) => (resume = resolve));
  const onDrain = (): void => void (trusted || resume());
  const fail = (error: unknown): void => {
    failed.abort(isDeparture(stream, error) ? closedEarly({ cause: error }) : error);
    resume();
  };
  // A source that reads this same socket closes it when it fails, and that error is the one to report.
  let failing: NodeJS.Immediate | undefined;
  const onClose = (): void => {
    const error = stream.errored ?? closedEarly();
    failing ??= setImmediate(fail, error);
  };
  const onWritten = (error?: Error | null): void => {
    trusted ||= !awaitsDrain;
    if (error) fail(stream.errored ?? error);
    else if (--unflushed === 0) resume();
  };

  function write(item: string | Uint8Array): Promise<void> | undefined {
    unflushed++;
    if (stream.write(item, onWritten) !== false || unflushed === 0) return undefined;
    if (!trusted) {
      if (stream.destroyed || stream.writableEnded) onClose();
      // Added once and only at need, because `compression` cannot take a listener off again.
      if (!awaitsDrain) stream.on("drain", onDrain);
      awaitsDrain = true;
    }
    return pause();
  }

  stream.on("error", fail);
  stream.on("close", onClose);
  try {
    // The signal interrupts a source that is silent while the stream fails.
    await source.withSignal(failed.signal).forEach(write);
  } finally {
    if (trusted && unflushed > 0) await pause();
    clearImmediate(failing);
    stream.off("close", onClose).off("drain", onDrain);
    // After a failed write the "error" event may be yet to come, and must find a listener.
    if (!failed.signal.aborted) stream.off("error", fail);
  }
  failed.signal.throwIfAborted();
}
