import type { NodeStream } from "./node-stream.js";

// When a child process exits, Node resumes its pipes, so that they close and the child can emit "close". With no
// listener, that throws away what has not been read. Node has no switch for it, so this knows two of Node's own
// functions by name. If those names change, a pipe that was borrowed is drained like any other.

/** A pipe that a grandchild goes on writing to is read no further ahead than this. */
const MOST_KEPT = 2 ** 24;

/** The part of a child's pipe that is used. */
interface ChildPipe extends Omit<NodeStream, "_handle"> {
  _handle: { close(): void } | null;
  _read(size: number): void;
  push?(chunk: unknown, encoding?: string): boolean;
  resume?(): unknown;
  listeners?(event: string): (() => void)[];
  listenerCount(event: string): number;
}

const hasReader = (pipe: ChildPipe): boolean =>
  pipe.readableFlowing === true || pipe.listenerCount("data") + pipe.listenerCount("readable") > 0;

/** Whether the caller's caller is Node's clean-up, and not the program, which may well want to drop the rest. */
function isNodeDraining(): boolean {
  const errors = Error as { stackTraceLimit?: number };
  const { stackTraceLimit } = errors;
  Reflect.set(errors, "stackTraceLimit", 3);
  const { stack } = new Error();
  Reflect.set(errors, "stackTraceLimit", stackTraceLimit);
  return /\bflushStdio\b/.test(String(stack));
}

/** Reads the rest into the stream's buffer. With no reader by then, it closes the pipe, and tells the child. */
function keepRest(pipe: ChildPipe, tellChild: () => void): void {
  const push = pipe.push!.bind(pipe);
  function closePipe(): void {
    delete pipe.push;
    if (hasReader(pipe) || !pipe.readableLength || pipe.destroyed) return;
    pipe._handle?.close();
    pipe._handle = null;
    pipe.off!("close", tellChild);
    tellChild();
  }
  if (pipe._readableState!.ended) return closePipe();
  pipe.push = (chunk, encoding) => {
    const wantsMore = push(chunk, encoding);
    if (chunk === null) closePipe();
    return wantsMore || pipe.readableLength! < MOST_KEPT;
  };
  pipe._read(0);
}

/** If `stream` is the output of a child process, keeps what is unread when the child exits. */
export function keepChildOutput(stream: NodeStream): void {
  const pipe = stream as ChildPipe;
  const tellChild = pipe.listeners?.("close").find((each) => /\bmaybeClose\b/.test(String(each)));
  if (tellChild === undefined || Object.hasOwn(pipe, "resume")) return;
  const resume = pipe.resume!.bind(pipe);
  pipe.resume = () => {
    if (!isNodeDraining()) return resume();
    delete pipe.resume;
    return pipe.listenerCount("data") > 0 ? resume() : keepRest(pipe, tellChild);
  };
}
