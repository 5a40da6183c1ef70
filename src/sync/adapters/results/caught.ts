import { quietly } from "../../../contract/closing.js";
import { canCloseAfter } from "../../../contract/depth.js";
import { END, type End, type Sink } from "../../../contract/signals.js";
import type { Source } from "../../../contract/types.js";
import { Err, Ok, type Result } from "../../../values/index.js";
import { Adapter } from "../../core/adapter.js";

/**
 * The iterator of {@link Iter.caught}.
 *
 * @example
 * ```ts
 * new CaughtIter([1]).collect(); // => [Ok(1)]
 * ```
 */
export class CaughtIter<out T> extends Adapter<T, Result<T, unknown>> {
  constructor(source: Source<T>) {
    super("caught", source);
  }

  /** @internal */
  $step(): Result<T, unknown> | End {
    try {
      const item = this.source.$next();
      return item === END ? END : Ok(item);
    } catch (error) {
      if (!canCloseAfter(error)) throw error;
      return Err(error);
    }
  }

  /** @internal */
  override $drive(sink: Sink<Result<T, unknown>>): boolean {
    let downstream = false;
    try {
      const ranOut = this.source.$drive((item) => {
        downstream = true;
        const wanted = sink(Ok(item));
        downstream = !wanted;
        return wanted;
      });
      if (ranOut) this.source.$close();
      return ranOut;
    } catch (error) {
      if (downstream || !canCloseAfter(error)) throw error;
      quietly(() => this.source.$close());
      return sink(Err(error));
    }
  }
}
