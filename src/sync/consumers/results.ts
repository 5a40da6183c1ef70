import { checkFunction, type Owner } from "../../contract/checks.js";
import { type Err, Ok, type Result } from "../../values/index.js";
import { checkResult } from "../../values/invalid.js";
import { type AnyResult, type ErrOf, type OkOf, unmarked } from "../../values/result.js";
import { type Collector, into } from "./collector.js";

/** Runs `step` on each item with the value so far, until it gives an `Err`. */
function untilErr<T, A, E>(
  method: string,
  initial: A,
  step: (total: A, value: T) => Result<A, E>,
): Collector<T, Result<A, E>, Result<A, E>> {
  let latest: Result<A, E> = Ok(initial);
  return {
    ask: (item) => step((latest as Ok<A>).value, item),
    add: (_item, answer) => (latest = checkResult(method, "fn's result", answer)).kind === "ok",
    result: () => (latest.kind === "ok" ? latest : unmarked(latest)),
    hasFailed: () => latest.kind === "err",
  };
}

export function tryFold<T, A, E>(
  owner: Owner,
  initial: A,
  fn: (total: A, value: T) => Result<A, E>,
): Collector<T, Result<A, E>, Result<A, E>> {
  return untilErr("tryFold", initial, checkFunction(owner, "tryFold", "fn", fn));
}

export function tryForEach<T, E>(
  owner: Owner,
  fn: (value: T) => Result<unknown, E>,
): Collector<T, Result<void, E>, Result<unknown, E>> {
  checkFunction(owner, "tryForEach", "fn", fn);
  const steps = untilErr<T, unknown, E>("tryForEach", undefined, (_total, item) => fn(item));
  return { ...steps, result: () => steps.result().map(() => {}) };
}

export function tryCollect<R extends AnyResult>(): Collector<R, Result<OkOf<R>[], ErrOf<R>>> {
  const values: OkOf<R>[] = [];
  let failure: Err<ErrOf<R>> | undefined;
  return {
    add(item) {
      const result = checkResult("tryCollect", "each item", item) as Result<OkOf<R>, ErrOf<R>>;
      if (result.kind === "ok") values.push(result.value);
      else failure = result;
      return failure === undefined;
    },
    result: () => (failure ? unmarked(failure) : Ok(values)),
    hasFailed: () => failure !== undefined,
  };
}

export function partitionResults<R extends AnyResult>(): Collector<R, [OkOf<R>[], ErrOf<R>[]]> {
  return into<R, [OkOf<R>[], ErrOf<R>[]], unknown>([[], []], ([values, errors], item) => {
    const result = checkResult("partitionResults", "each item", item) as Result<OkOf<R>, ErrOf<R>>;
    if (result.kind === "ok") values.push(result.value);
    else errors.push(result.error);
  });
}
