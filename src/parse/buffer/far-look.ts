import { charAt } from "../../text/strings.js";
import type { InputBuffer } from "./input-buffer.js";

/** Finds the nth character ahead. It goes on from its last answer, so that scanning ahead is linear. */
export class FarLook {
  /** From that position, `count` characters take `distance` units. */
  private from = 0;
  private count = 0;
  private distance = 0;

  constructor(private readonly buffer: InputBuffer<string>) {}

  charAhead(n: number): string | undefined {
    const { position } = this.buffer;
    if (position !== this.from || n < this.count) {
      this.from = position;
      this.count = 0;
      this.distance = 0;
    }
    for (;;) {
      const char = this.charAtDistance();
      if (char === undefined || this.count === n) return char;
      this.count++;
      this.distance += char.length;
    }
  }

  private charAtDistance(): string | undefined {
    const { buffer, distance } = this;
    const offset = buffer.offset + distance;
    if (offset < buffer.end) return charAt(buffer.data, offset);
    if (!buffer.holds(distance + 1)) return undefined;
    const { data, start } = buffer.pages.pageAt(this.from + distance);
    return charAt(data, this.from + distance - start);
  }
}
