import { mixIn } from "../../contract/mix-in.js";
import { AsyncBridging } from "../methods/bridging.js";
import { AsyncBuffering } from "../methods/buffering.js";
import { AsyncCombining } from "../methods/combining.js";
import { AsyncDeciding } from "../methods/deciding.js";
import { AsyncFailing } from "../methods/failing.js";
import { AsyncGathering } from "../methods/gathering.js";
import { AsyncReducing } from "../methods/reducing.js";
import { AsyncSearching } from "../methods/searching.js";
import { AsyncSelecting } from "../methods/selecting.js";
import { AsyncSlicing } from "../methods/slicing.js";
import { AsyncTiming } from "../methods/timing.js";
import { AsyncTransforming } from "../methods/transforming.js";
import { AsyncProtocol } from "./protocol.js";

/**
 * An async iterator with its adapters and consumers as methods. Their callbacks may be async.
 *
 * To write your own, extend it with `next()`, and with `close()` if it holds something.
 *
 * @example
 * ```ts
 * class Ticks extends AsyncIter<number> {
 *   private ticks = 0;
 *   async next(): Promise<Option<number>> {
 *     return Some(this.ticks++);
 *   }
 * }
 * await new Ticks().take(2).collect(); // => [0, 1]
 * ```
 */
export abstract class AsyncIter<out T> extends AsyncProtocol<T> {
  static {
    // prettier-ignore
    mixIn(this, [
      AsyncTransforming, // map, filter, flatMap, scan…
      AsyncSlicing,      // take, drop, stepBy…
      AsyncCombining,    // chain, zip, chunks, windows…
      AsyncSelecting,    // unique, dedup, intersect…
      AsyncBuffering,    // sorted, reverse, tee…
      AsyncFailing,      // mapOk, orThrow, tryCollect…
      AsyncBridging,     // peekable, byRef, onClose, toNative…
      AsyncTiming,       // mapConcurrent, throttle, timeout…
      AsyncGathering,    // collect, groupBy, join…
      AsyncReducing,     // fold, forEach, sum…
      AsyncSearching,    // find, first, min…
      AsyncDeciding,     // some, every, equals…
    ]);
  }
}

export interface AsyncIter<out T>
  extends
    AsyncTransforming<T>,
    AsyncSlicing<T>,
    AsyncCombining<T>,
    AsyncSelecting<T>,
    AsyncBuffering<T>,
    AsyncFailing<T>,
    AsyncBridging<T>,
    AsyncTiming<T>,
    AsyncGathering<T>,
    AsyncReducing<T>,
    AsyncSearching<T>,
    AsyncDeciding<T> {}
