import { Queue } from "../../collections/queue.js";
import { checkNumber, type Owner, SIZE } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { passOver } from "../../values/tag.js";
import { type Rule, Transform } from "../core/transform.js";

export function windowsRule<T>(owner: Owner, size: number): Rule<T, T[]> {
  checkNumber(owner, "windows", "size", size, SIZE);
  const window = new Queue<T>();
  return {
    accept(item) {
      if (window.size === size) window.shift();
      window.push(item);
      return window.size < size ? SKIP : window.toArray();
    },
    flush() {
      if (window.size < size) window.toArray().forEach(passOver);
      return END;
    },
  };
}

/**
 * The iterator of {@link Iter.windows}.
 *
 * @example
 * ```ts
 * new WindowsIter([1, 2, 3], 2).collect(); // => [[1, 2], [2, 3]]
 * ```
 */
export class WindowsIter<out T> extends Transform<T, T[]> {
  constructor(source: Source<T>, size: number) {
    super("windows", source);
    this.$rule = windowsRule(this, size);
  }
}
