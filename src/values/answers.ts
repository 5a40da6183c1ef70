import { hasMethods, kindOf } from "./tag.js";

// What a callback may return. The types make a mistake a compile error that quotes the advice, and the
// functions catch the same mistakes in code that has no types.

export type Primitive = boolean | number | bigint | string | symbol | null | undefined;

/**
 * What a test may return: any value that is truthy or falsy as it looks. A promise, an `Option` and a `Result` are
 * always truthy, so they do not compile.
 */
export type Verdict =
  | Primitive
  | (object & { then?: "await it, or use fromAsync"; unwrapOr?: "add .isOk() or .isSome()" });

/** What a callback may return if nothing waits for it: anything but a promise. */
export type Effect =
  | void
  | Primitive
  | (object & {
      finally?: "nothing waits for this promise: use nextiter/async, or put void before it";
    });

/**
 * A function that returns `R`, and does not compile if that is a promise. A bound on `R` would also reject a caller's
 * own type parameter, so `Finally` is inferred beside `R`: it is `never` unless the function returns a promise.
 */
export type NotAsync<Args extends unknown[], R, Finally, Advice> = ((
  ...args: Args
) => R | { finally: Finally }) &
  ([Finally] extends [never] ? unknown : 0 extends 1 & Finally ? unknown : Advice);

/** A function that gives the key of an item at once. */
export type Key<T, K, Finally> = NotAsync<
  [value: T],
  K,
  Finally,
  "for an async key, use fromAsync"
>;

/** Whether a test has passed. It throws for an answer that could never be falsy. */
export function holds(method: string, answer: unknown): boolean {
  if (typeof answer === "boolean") return answer;
  if (typeof answer === "object" && answer !== null) checkObjectVerdict(method, answer);
  return Boolean(answer);
}

function checkObjectVerdict(method: string, answer: object): void {
  const kind = kindOf(answer);
  const mistake = (what: string, advice: string): Error =>
    new TypeError(`${method}: the test gave ${what}, which is always truthy; ${advice}`);
  if (typeof (answer as PromiseLike<unknown>).then === "function") {
    silence(answer);
    throw mistake("a promise", "await it first, or use fromAsync");
  }
  if (!hasMethods(answer)) return;
  if (kind === "some" || kind === "none") throw mistake("an Option", "add .isSome()");
  if (kind === "ok" || kind === "err") throw mistake("a Result", "add .isOk()");
}

export const AWAIT_IT = "await it under an if, or put void before it";

/** Gives `answer`, unless it is a promise, for which nothing would wait. A query builder that has a `then` is none. */
export function unawaited<R>(
  method: string,
  answer: R,
  advice = "use nextiter/async, or put void before it",
): R {
  if (typeof answer !== "object" || !isPromise(answer)) return answer;
  silence(answer);
  throw new TypeError(`${method}: nothing waits for the promise that its callback gave; ${advice}`);
}

/** By its tag, because under Jest the promises of Node's own modules are of another class. */
function isPromise(value: unknown): boolean {
  return (value as Promise<unknown> | null)?.[Symbol.toStringTag] === "Promise";
}

/** The refusal is the error to report, so a later rejection must not end the process. */
function silence(answer: unknown): void {
  if (isPromise(answer)) (answer as Promise<unknown>).catch(() => {});
}
