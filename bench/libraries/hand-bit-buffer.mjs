// The loop of the DEFLATE example, on a bit buffer that is written for it.
import { blocks } from "../../.build/bench/deflate/inflate.js";

class BitBuffer {
  at = 0;
  held = 0;
  count = 0;

  constructor(data) {
    this.data = data;
  }

  peek(count) {
    while (this.count < count) {
      this.held |= (this.at < this.data.length ? this.data[this.at] : 0) << this.count;
      this.at++;
      this.count += 8;
    }
    return this.held & ((1 << count) - 1);
  }

  /** Drops bits that have been peeked at. */
  skip(count) {
    this.held >>= count;
    this.count -= count;
  }

  read(count) {
    const value = this.peek(count);
    this.skip(count);
    return value;
  }

  align() {
    this.skip(this.count & 7);
  }
}

export const work = {
  inflate(data) {
    const bits = new BitBuffer(data);
    const read = (length) => data.subarray(bits.at, (bits.at += length));
    const fail = (message) => {
      throw new Error(message);
    };
    return blocks({ read, fail }, bits).length;
  },
};
