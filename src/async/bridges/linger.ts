import type { NodeStream } from "./node-stream.js";

// Destroying a connection drops what has been written to it and not yet sent. If the peer is still
// sending, it also resets the connection, and the peer may never read the reply that it did get.

/** How often a connection that is being closed is looked at, in milliseconds. */
const INTERVAL = 20;
/** After so many looks that found nothing more sent, it is given up. */
const MOST_LOOKS = 50;

/** Whether what is written to `stream` goes to a peer, and does not come out at its own reading end. */
export function isConnection(stream: NodeStream): boolean {
  return stream.writableLength !== undefined && !("_transform" in stream);
}

/** Whether a connection has data, or its end, still to send. */
export function isSending(stream: NodeStream): boolean {
  if (!isConnection(stream) || stream.destroyed) return false;
  return stream.writableLength! > 0 || (stream.writableEnded === true && !stream.writableFinished);
}

/** Drops what comes in, until the reply has gone out and the peer is quiet, or a second brings no progress. */
export function linger(stream: NodeStream): Promise<void> {
  return new Promise((resolve) => {
    let unsent = stream.writableLength!;
    let looks = 0;
    let hasHeard = false;
    const drop = (): void => {
      while (stream.read!() !== null) hasHeard = true;
    };
    const finish = (): void => {
      clearInterval(timer);
      stream.off!("readable", drop);
      resolve();
    };
    const timer = setInterval(() => {
      looks = stream.writableLength! < unsent ? 0 : looks + 1;
      unsent = stream.writableLength!;
      if (looks === MOST_LOOKS || !(hasHeard || isSending(stream))) finish();
      hasHeard = false;
    }, INTERVAL);
    stream.on("readable", drop);
    stream.on("close", finish);
    drop();
  });
}
