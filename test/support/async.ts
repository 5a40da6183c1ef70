import { setImmediate as tick } from "node:timers/promises";
import type { Option } from "../../src/index.js";

export { tick };

/** The same iterator, with a `next()` that gives promises and a `close()` that takes a while. */
export function slowly<T>(iter: { next(): Option<T>; close(): void }) {
  return { next: async () => iter.next(), close: () => tick().then(() => iter.close()) };
}

/** A source that gives `items` and then never answers again. */
export function stalled<T>(...items: T[]) {
  const source = {
    closes: 0,
    next: (): Promise<IteratorResult<T>> =>
      items.length > 0 ? Promise.resolve({ value: items.shift()! }) : new Promise(() => {}),
    close: () => tick().then(() => void source.closes++),
  };
  return source;
}

export async function stepAllAsync<T>(iter: { next(): Promise<Option<T>> }): Promise<T[]> {
  const items: T[] = [];
  for (let step = await iter.next(); step.isSome(); step = await iter.next())
    items.push(step.value);
  return items;
}

/** What `promise` rejects with. */
export function rejection(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => Promise.reject(new Error("expected a rejection")),
    (error) => error,
  );
}

/** The value of `promise` if it settles without any timer or I/O, and else "pending". */
export function soon<T>(promise: Promise<T>): Promise<T | "pending"> {
  return Promise.race([
    promise,
    new Promise<"pending">((resolve) => queueMicrotask(() => process.nextTick(resolve, "pending"))),
  ]);
}

export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((yes, no) => ([resolve, reject] = [yes, no]));
  return { promise, resolve, reject };
}
