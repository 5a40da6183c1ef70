import { ArrayBuilder } from "../../collections/array-builder.js";
import { checkKey, checkTest } from "../../contract/callbacks.js";
import { checkString, type Owner } from "../../contract/checks.js";
import { quietly } from "../../contract/closing.js";
import type { Fated } from "../../contract/fate.js";
import { readerOf } from "../../contract/overrides.js";
import { holds } from "../../values/answers.js";
import { invalid } from "../../values/invalid.js";
import type { Protocol } from "../core/protocol.js";
import { consumeSteps, Ending, fillFromLoneMap, lastStepOf } from "../fused/loops.js";
import { type Collector, into } from "./collector.js";

/** All that is left of `iter`, for a consumer, or for a stage that is its `reader` already. */
export function collect<T>(source: Protocol<T>, reader?: Fated): T[] {
  const step = lastStepOf(source);
  // To set the length of an array costs more than a few pushes.
  if (step?.array && !reader && step.array.$items.length <= 64)
    return consumeSteps(step, Ending.Push, []);
  const iter = reader ? source : readerOf(source);
  let size = 0;
  // `$size` overflows the stack on a very deep pipeline. So will the loop below, which then closes it.
  if (!iter.$closed) quietly(() => (size = iter.$size()));
  const items = new ArrayBuilder<T>(size);
  if (step?.array && size > 1) fillFromLoneMap(step, items);
  iter.$run((item) => {
    items.add(item);
    return true;
  }, reader);
  return items.finish();
}

export type Pair<A, B> = readonly [A, B];

export function checkPair<P>(method: string, item: P): P {
  if (Array.isArray(item) && item.length >= 2) return item;
  throw invalid(TypeError, method, "each item", "a pair", item);
}

export function toArray<T>(): Collector<T, T[]> {
  return into<T, T[], unknown>([], (items, item) => items.push(item));
}

export function toSet<T>(): Collector<T, Set<T>> {
  return into(new Set<T>(), (set, item) => set.add(item));
}

export function toMap<K, V>(): Collector<Pair<K, V>, Map<K, V>> {
  return into(new Map<K, V>(), (map, pair) => map.set(checkPair("toMap", pair)[0], pair[1]));
}

export function keyBy<T, K>(owner: Owner, key: (value: T) => K): Collector<T, Map<K, T>, K> {
  const keyOf = checkKey(owner, "keyBy", key);
  return into(new Map<K, T>(), (map, item, its) => map.set(its, item), keyOf);
}

export function groupBy<T, K>(owner: Owner, key: (value: T) => K): Collector<T, Map<K, T[]>, K> {
  return into(
    new Map<K, T[]>(),
    (map, item, its) => map.get(its)?.push(item) ?? map.set(its, [item]),
    checkKey(owner, "groupBy", key),
  );
}

export function countBy<T, K>(owner: Owner, key: (value: T) => K): Collector<T, Map<K, number>, K> {
  return into(
    new Map<K, number>(),
    (map, _item, its) => map.set(its, (map.get(its) ?? 0) + 1),
    checkKey(owner, "countBy", key),
  );
}

export function partition<T>(
  owner: Owner,
  predicate: (value: T) => unknown,
): Collector<T, [T[], T[]]> {
  return into<T, [T[], T[]], unknown>(
    [[], []],
    (sides, item, answer) => sides[holds("partition", answer) ? 0 : 1].push(item),
    checkTest(owner, "partition", predicate),
  );
}

export function unzip<A, B>(): Collector<Pair<A, B>, [A[], B[]]> {
  return into<Pair<A, B>, [A[], B[]], unknown>([[], []], ([lefts, rights], pair) => {
    lefts.push(checkPair("unzip", pair)[0]);
    rights.push(pair[1]);
  });
}

export function join(owner: Owner, separator: string): Collector<unknown, string> {
  checkString(owner, "join", "separator", separator);
  // Each item is converted as it arrives: a source may reuse it, or free it when it closes.
  const parts: string[] = [];
  return { add: (item) => parts.push(`${item ?? ""}`) > 0, result: () => parts.join(separator) };
}
