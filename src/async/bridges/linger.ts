import type { NodeStream } from "./node-stream.js";

// Destroying a connection drops what has been written to it and not yet sent. If the peer sends anything
// more, it also resets the connection, and the peer may never read the reply that it did get.

/** How often a connection that is being closed is looked at, in milliseconds. */
const INTERVAL = 25;
/** After so many looks that found nothing more sent, it is given up. */
const PATIENT_LOOKS = 200;
/** The same for a socket that had sent everything, and whose peer has been silent since. */
const BRIEF_LOOKS = 10;

/** Whether what is written to `stream` goes to a peer, and does not come out at its own reading end. */
export function isConnection(stream: NodeStream): boolean {
  return stream.writableLength !== undefined && !("_transform" in stream);
}

/** Whether a connection has data, or its end, still to send. */
function isSending(stream: NodeStream): boolean {
  return stream.writableLength! > 0 || (stream.writableEnded! && !stream.writableFinished);
}

/** Whether destroying it now could cost the peer of a socket, or of an HTTP/2 stream, something that was written. */
export function isOwing(stream: NodeStream): boolean {
  if (
    !isConnection(stream) ||
    !("remoteAddress" in stream || "session" in stream) ||
    stream.destroyed
  )
    return false;
  return isSending(stream) || (stream.bytesWritten! > 0 && !stream.readableEnded);
}

/**
 * Numbers of which one falls whenever something is sent. During one large write, only the queue of the
 * handle moves, or under TLS that of the handle beneath, or for HTTP/2 the count of the session's socket.
 */
function backlog({ writableLength, _handle: handle, session }: NodeStream): (number | undefined)[] {
  const sent = (handle ?? session?.socket)?.bytesWritten;
  return [writableLength, handle?.writeQueueSize, handle?._parent?.writeQueueSize, -sent!];
}

/** Whether a socket has a write under way whose progress cannot be seen, as none can on Deno and on Windows. */
export function isSendingUnseen({
  destroyed,
  writableLength,
  _handle: handle,
}: NodeStream): boolean {
  const { process } = globalThis as { process?: { platform?: string } };
  if (destroyed || !writableLength || !handle) return false;
  return handle.writeQueueSize === undefined || process?.platform === "win32";
}

/** Drops all that comes in from now on. */
export function drain(stream: NodeStream, onData?: () => void): () => void {
  const drop = (): void => {
    while (stream.read!() !== null) onData?.();
  };
  stream.on("readable", drop);
  drop();
  return drop;
}

/** Sends what is left and then the end, and waits for the peer to end its side too. */
export function linger(stream: NodeStream): Promise<void> {
  return new Promise((resolve) => {
    let before = backlog(stream);
    let looks = 0;
    let mostLooks = stream.writableLength ? PATIENT_LOOKS : BRIEF_LOOKS;
    const finish = (): void => {
      clearInterval(timer);
      stream.off!("readable", drop);
      stream.off!("close", finish);
      resolve();
    };
    // Not sooner: a write after the end is an error, which would destroy what is waiting before it.
    const endIfSent = (): unknown =>
      stream.bytesWritten && !stream.writableLength && !stream.writableEnded && stream.end!();
    const timer = setInterval(() => {
      const now = backlog(stream);
      looks = now.some((size, i) => size! < before[i]!) ? 0 : looks + 1;
      before = now;
      if (looks >= mostLooks || !isOwing(stream)) finish();
      else endIfSent();
    }, INTERVAL);
    const drop = drain(stream, () => {
      mostLooks = PATIENT_LOOKS;
    });
    stream.on("close", finish);
    endIfSent();
  });
}
