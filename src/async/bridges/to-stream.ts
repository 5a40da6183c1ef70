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
import type { NativeAsyncIterator } from "./native.js";
