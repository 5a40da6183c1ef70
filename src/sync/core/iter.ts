import { mixIn } from "../../contract/mix-in.js";
import { Bridging } from "../methods/bridging.js";
import { Buffering } from "../methods/buffering.js";
import { Combining } from "../methods/combining.js";
import { Deciding } from "../methods/deciding.js";
import { Failing } from "../methods/failing.js";
import { Gathering } from "../methods/gathering.js";
import { Reducing } from "../methods/reducing.js";
import { Searching } from "../methods/searching.js";
import { Selecting } from "../methods/selecting.js";
import { Slicing } from "../methods/slicing.js";
import { Transforming } from "../methods/transforming.js";
import { Protocol } from "./protocol.js";

/**
 * An iterator with every adapter and consumer as a method.
 *
 * To write your own, extend it with `next()`, and with `close()` if it holds something.
 *
 * @example
 * ```ts
 * class Countdown extends Iter<number> {
 *   constructor(private left: number) {
 *     super();
 *   }
 *   next(): Option<number> {
 *     return this.left > 0 ? Some(this.left--) : None;
 *   }
 * }
 * new Countdown(3).map((n) => n * 10).collect(); // => [30, 20, 10]
 * ```
 */
export abstract class Iter<out T> extends Protocol<T> {
  static {
    // prettier-ignore
    mixIn(this, [
      Transforming, // map, filter, flatMap, scan…
      Slicing,      // take, drop, stepBy…
      Combining,    // chain, zip, chunks, windows…
      Selecting,    // unique, dedup, intersect…
      Buffering,    // sorted, reverse, tee…
      Failing,      // mapOk, orThrow, tryCollect…
      Bridging,     // peekable, byRef, onClose, toNative…
      Gathering,    // collect, groupBy, join…
      Reducing,     // fold, forEach, sum…
      Searching,    // find, first, min…
      Deciding,     // some, every, equals…
    ]);
  }
}

export interface Iter<out T>
  extends
    Transforming<T>,
    Slicing<T>,
    Combining<T>,
    Selecting<T>,
    Buffering<T>,
    Failing<T>,
    Bridging<T>,
    Gathering<T>,
    Reducing<T>,
    Searching<T>,
    Deciding<T> {}
