import type { WebStream } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import type { Foreign } from "../../contract/foreign.js";

// Streams as iterators whose close() acts on the stream itself, and so interrupts a read.

/** The part of Node's `Readable` that is used. This entry imports nothing from Node. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly closed?: boolean;
  readonly readableFlowing?: boolean | null;
  readonly _readableState?: { readonly emitClose?: boolean };
  on(event: string, listener: (error: Error) => void): unknown;
  destroy(): unknown;
}

export function readNodeStream(stream: NodeStream): Foreign {
  // An error before the first pull must not crash the process. The stream keeps it for that pull.
  stream.on("error", ignore);
  // When a child process exits, Node throws away its output unless someone listens for it. Such a
  // socket is reading already, so listening pulls nothing more.
  if ("ref" in stream && stream.readableFlowing === null) stream.on("readable", ignore);

  let iterator: Foreign | undefined;
  return {
    next: () => (iterator ??= stream[Symbol.asyncIterator]()).next(),
    close: () =>
      new Promise<void>((resolve, reject) => {
        stream.on("error", (error) => error.name === "AbortError" || reject(error));
        stream.on("close", () => resolve());
        if (stream.closed !== false || stream._readableState?.emitClose === false) resolve();
        stream.destroy();
      }),
  };
}

export function readWebStream(stream: WebStream<unknown>): Foreign {
  let reader: ReturnType<typeof stream.getReader> | undefined;
  return {
    next: () => (reader ??= stream.getReader()).read(),
    async close() {
      try {
        await (reader ?? stream).cancel();
      } finally {
        reader?.releaseLock();
      }
    },
  };
}
