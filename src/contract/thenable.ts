import type { Awaitable } from "./async-types.js";

export function isThenable<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return (
    typeof value === "object" &&
    value !== null &&
    typeof (value as PromiseLike<T>).then === "function"
  );
}

// Logic that serves both sides goes on at once from a plain value, and later from a promise.

export function onceKnown<T, R>(
  value: Awaitable<T>,
  next: (value: T) => Awaitable<R>,
): Awaitable<R> {
  return isThenable(value) ? value.then(next) : next(value);
}

/** `items.map(fn)`, waiting for each answer before it asks for the next. */
export function mapInTurn<T, R>(
  items: T[],
  fn: (item: T) => Awaitable<R>,
  answers: R[] = [],
): Awaitable<R[]> {
  while (answers.length < items.length) {
    const answer = fn(items[answers.length]);
    if (isThenable(answer))
      return answer.then((late) => (answers.push(late), mapInTurn(items, fn, answers)));
    answers.push(answer);
  }
  return answers;
}
