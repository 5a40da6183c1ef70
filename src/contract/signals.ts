import { None, type Option, Some } from "../values/index.js";

// What stages say to each other in place of an item. Users never see these, so no item is one.

/** There are no more items. */
export const END: unique symbol = Symbol();
export type End = typeof END;

/** `item === END` for hot loops. Testing the type first spares V8 its generic comparison. */
export function isEnd(item: unknown): item is End {
  return typeof item === "symbol" && item === END;
}

/** This input gives no output: go on to the next. */
export const SKIP: unique symbol = Symbol();
export type Skip = typeof SKIP;

/** `item === SKIP` for hot loops. */
export function isSkip(item: unknown): item is Skip {
  return typeof item === "symbol" && item === SKIP;
}

/** There is no answer yet. Whoever says this has enlisted the running task, to wake it later. */
export const WAIT: unique symbol = Symbol();
export type Wait = typeof WAIT;

/** What an async stage answers, at once, when it is polled. */
export type Poll<T> = T | End | Wait;

/** Whether a poll gave no item. Testing the type first spares V8 its generic comparison. */
export function isSignal(polled: unknown): polled is End | Wait {
  return typeof polled === "symbol" && (polled === WAIT || polled === END);
}

/** Takes one item, and answers whether it wants another. */
export type Sink<T> = (item: T) => boolean;

export function toOption<T>(item: T | End): Option<T> {
  return isEnd(item) ? None : Some(item);
}

export function fromOption<T>(option: Option<T>): T | End {
  return option.kind === "some" ? option.value : END;
}
