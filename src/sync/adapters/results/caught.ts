import { quietly } from "../../../contract/closing.js";
import { canCloseAfter } from "../../../contract/depth.js";
import { noteEnd } from "../../../contract/fate.js";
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
  private hasCaught = false;

  constructor(source: Source<T>) {
    super("caught", source);
  }

  /** @internal */
  $step(): Result<T, unknown> | End {
    if (this.hasCaught) return END;
    try {
      const item = this.source.$next(this);
      return item === END ? END : Ok(item);
    } catch (error) {
      if (!canCloseAfter(error)) throw error;
      this.hasCaught = true;
      return Err(error);
    }
  }

  /** @internal */
  override $drive(sink: Sink<Result<T, unknown>>): boolean {
    if (this.hasCaught) return true;
    let downstream = false;
    try {
      const ranOut = this.source.$drive((item) => {
        downstream = true;
        const wanted = sink(Ok(item));
        downstream = !wanted;
        return wanted;
      });
      if (!ranOut) return false;
      noteEnd(this.source, this);
      this.source.$close();
      return true;
    } catch (error) {
      if (downstream || !canCloseAfter(error)) throw error;
      this.hasCaught = true;
      quietly(() => this.source.$close());
      return sink(Err(error));
    }
  }
}
