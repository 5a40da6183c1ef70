import { Queue } from "../../collections/queue.js";
import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import { END, type Poll } from "../../contract/signals.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";

export class PrefetchIter<T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  private readonly buffer = new Queue<T>();
  private readonly input = new ReadAhead(this, this.source, {
    hasRoom: () => this.buffer.size < this.size,
    put: (item) => this.buffer.push(item),
  });
  private readonly size: number;

  constructor(source: AsyncSource<T>, size: number) {
    super("prefetch", source);
    this.size = checkNumber(this, "prefetch", "size", size, SIZE);
  }

  /** @internal */
  $step(): Poll<T> {
    const { buffer, input } = this;
    if (buffer.size === 0) input.fill();
    if (buffer.size > 0) {
      const item = buffer.shift();
      input.fill();
      return item;
    }
    input.rethrow();
    return input.over ? END : this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    if (this.$drop) this.buffer.toArray().forEach(this.$drop);
    this.buffer.clear();
    return this.$lastingSources();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.input.$close();
  }
}
