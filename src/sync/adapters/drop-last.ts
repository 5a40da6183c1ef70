import { Queue } from "../../collections/queue.js";
import { checkNumber, LIMIT, type Owner } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { endsReader } from "../../values/tag.js";
import { type Rule, Transform } from "../core/transform.js";

export function dropLastRule<T>(owner: Owner, count: number): Rule<T, T> {
  checkNumber(owner, "dropLast", "count", count, LIMIT);
  const held = new Queue<T>();
  return {
    accept(item) {
      held.push(item);
      return held.size > count ? held.shift() : SKIP;
    },
    flush() {
      while (held.size > 0 && !endsReader(held.at(0))) held.shift();
      return held.size > 0 ? held.shift() : END;
    },
  };
}

/**
 * The iterator of {@link Iter.dropLast}.
 *
 * @example
 * ```ts
 * new DropLastIter([1, 2], 1).collect(); // => [1]
 * ```
 */
export class DropLastIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, count: number) {
    super("dropLast", source);
    this.$rule = dropLastRule(this, count);
  }
}
