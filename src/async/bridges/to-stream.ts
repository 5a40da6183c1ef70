import type { AsyncIter } from "../core/iter.js";
import type { NativeAsyncIterator } from "./native.js";

export function toReadableStream<T>(iterator: NativeAsyncIterator<T>): ReadableStream<T> {
  let cancelled = false;
  return new ReadableStream<T>(
    {
      async pull(controller) {
        const step = await iterator.next();
        if (cancelled) return;
        if (step.done) controller.close();
        else controller.enqueue(step.value);
      },
      async cancel() {
        cancelled = true;
        await iterator.return();
      },
    },
    // Nothing is pulled until the stream is read.
    { highWaterMark: 0 },
  );
}

/** The part of a web `WritableStream` that is used. */
export interface WebSink {
  getWriter(): {
    closed: Promise<unknown>;
    write(chunk: never): Promise<void>;
    releaseLock(): void;
  };
}

/** Writes every item with backpressure, and leaves `sink` open. */
export async function copyToWeb(items: AsyncIter<unknown>, sink: WebSink): Promise<void> {
  const writer = sink.getWriter();
  // The signal interrupts a source that is silent while the stream fails.
  const failed = new AbortController();
  writer.closed.catch((error) => failed.abort(error));
  const writing = items.withSignal(failed.signal).forEach((item) => writer.write(item as never));
  await writing.finally(() => writer.releaseLock());
}
