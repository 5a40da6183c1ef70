import type { StreamReel } from "../input/stream-reel.js";
import { PADDING } from "./partial.js";
import type { Pattern } from "./pattern.js";

/** A match that is this long, and not yet settled, is not tried again for every chunk. */
const LONG = 4096;

/** Matches patterns at a cursor on streamed text, as they would match on the whole of it. */
export class StreamMatcher {
  private buffer = "";
  private padded = PADDING;

  constructor(private readonly reel: StreamReel<string>) {}

  /** The offset at which the match ends, or -1. On return the buffer has all that it depends on. */
  endOfMatch(method: string, pattern: Pattern): number {
    const { reel } = this;
    if (reel.whole) reel.has(1);
    for (let ended = reel.final; ;) {
      if (!(ended && reel.whole)) {
        pattern.checkStreamable(method, reel.buffer, reel.offset, reel.base > 0);
      }
      if (ended) return pattern.endOfMatch(reel.buffer, reel.offset);
      if (this.buffer !== reel.buffer)
        this.padded = [(this.buffer = reel.buffer), PADDING].join("");
      const end = pattern.endOfMatch(this.padded, reel.offset, true);
      if (end <= reel.end) return end;
      const ahead = reel.end - reel.offset;
      ended = !reel.fill(ahead + 1, ahead + 1 + (ahead < LONG ? 0 : ahead >> 2));
    }
  }
}
