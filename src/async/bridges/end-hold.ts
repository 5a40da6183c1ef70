import type { NodeStream } from "./node-stream.js";

/**
 * A stream emits "end" once its input is over and its buffer is empty, and can then take nothing back.
 * This puts that off, by having the stream count one unit more than it holds.
 */
export class EndHold {
  isOn = false;
  private ownRead: PropertyDescriptor | undefined = undefined;

  constructor(private readonly stream: NodeStream) {}

  start(): void {
    const { stream } = this;
    // Whoever reads meanwhile must find the true count.
    const read = (size?: number): unknown => {
      this.stop();
      try {
        return stream.read!(size);
      } finally {
        this.start();
      }
    };
    this.isOn = true;
    this.ownRead = Object.getOwnPropertyDescriptor(stream, "read");
    stream.read = read;
    stream._readableState!.length!++;
  }

  /** Unless it is given something back in this tick, the stream then ends. */
  stop(): void {
    const { stream, ownRead } = this;
    if (!this.isOn) return;
    this.isOn = false;
    if (ownRead) Object.defineProperty(stream, "read", ownRead);
    else delete stream.read;
    stream._readableState!.length!--;
    stream.read!(0);
  }
}
