import { Bridging } from "./methods/bridging.js";

/**
 * An iterator with every adapter and consumer as a method. The methods are declared in layers,
 * one group to a class, which this class tops.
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
export abstract class Iter<out T> extends Bridging<T> {}
