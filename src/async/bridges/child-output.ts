import type { NodeStream } from "./node-stream.js";
import { unusedOf } from "./unused.js";

// When a child process exits, its pipes are resumed, so that they close and the child can emit "close". With no listener, that
// throws away what has not been read. A listener that held it back would keep the child from closing. So it is let through, and kept.

/** A pipe that gives more than this was resumed by the program, to drop the rest. */
const MOST_KEPT = 2 ** 24;

type Listener = (...args: never[]) => void;

/** The part of a child's pipe that is used. */
interface Pipe extends Omit<NodeStream, "on" | "off"> {
  readonly fd?: number;
  readonly remoteAddress?: string;
  on(event: string, listener: Listener): unknown;
  off(event: string, listener: Listener): unknown;
  emit(event: string): unknown;
}

const watched = /* @__PURE__ */ new WeakSet<object>();

/** If `stream` may be the output of a child process, keeps what is unread at its exit for the next reader, of any kind. */
export function keepChildOutput(stream: NodeStream): void {
  const pipe = stream as Pipe;
  const isPipe = "ref" in pipe && pipe.fd === undefined && pipe.remoteAddress === undefined;
  if (!isPipe || watched.has(pipe)) return;
  watched.add(pipe);
  const kept = unusedOf<string | Uint8Array>(pipe);
  let wasResumed = false;
  let size = 0;

  function keep(chunk: string | Uint8Array): void {
    if ((size += chunk.length) <= MOST_KEPT) kept.push(chunk);
    else kept.length = 0;
  }
  function keepIfUnread(): void {
    const readers = pipe.listenerCount!("data") + pipe.listenerCount!("readable");
    if (wasResumed && readers === 0) pipe.on("data", keep);
  }
  function handOver(event: string, listener: (chunk: unknown) => void): void {
    if (listener === keep || (event !== "data" && event !== "readable")) return;
    pipe.off("data", keep);
    size = 0;
    if (!pipe.readableEnded)
      while (kept.length > 0) pipe.unshift!(kept.pop(), pipe.readableEncoding);
    else if (event === "data" && kept.length > 0) {
      for (const chunk of kept.splice(0)) listener.call(pipe, chunk);
      queueMicrotask(() => pipe.emit("end"));
    }
  }

  pipe.on("resume", () => {
    wasResumed ||= pipe.listenerCount!("data") === 0;
    keepIfUnread();
  });
  pipe.on("removeListener", (event: string) => event === "readable" && keepIfUnread());
  pipe.on("newListener", handOver);
  const iterate = pipe[Symbol.asyncIterator].bind(pipe);
  pipe[Symbol.asyncIterator] = () => (pipe.readableEnded ? replay(kept) : iterate());
}

async function* replay<T>(kept: T[]): AsyncGenerator<T> {
  while (kept.length > 0) yield kept.shift()!;
}
