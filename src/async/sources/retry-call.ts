import { checkFunction } from "../../contract/checks.js";
import { invalid } from "../../values/invalid.js";
import { onAbort, waitUntil } from "../core/deadline.js";
import { follow } from "../core/follow.js";
import { Backoff, type RetryOptions } from "./backoff.js";

/**
 * `retry` for one promise: calls `fn` until it succeeds, and gives its value. `attempt` counts from 1. The
 * `signal` that `fn` gets aborts when that attempt fails, or with the one of `options`, whose abort also
 * rejects at once. A success does not abort it, so the body of a response can still be read.
 *
 * @example
 * ```ts
 * const flaky = async ({ attempt }: { attempt: number }) => (attempt < 3 ? JSON.parse("!") : "done");
 * await retryCall(flaky, { attempts: 5, delayMs: 1 }); // => "done"
 * ```
 */
export async function retryCall<T>(
  fn: (context: { readonly attempt: number; readonly signal: AbortSignal }) => T,
  options: RetryOptions & { signal?: AbortSignal },
): Promise<Awaited<T>> {
  checkFunction(undefined, "retryCall", "fn", fn);
  const backoff = new Backoff("retryCall", options);
  const { signal = new AbortController().signal } = options;
  if (typeof signal?.aborted !== "boolean")
    throw invalid(TypeError, "retryCall", "signal", "an AbortSignal", signal);

  const unlessAborted = async <R>(work: () => R): Promise<Awaited<R>> => {
    signal.throwIfAborted();
    const working = Promise.resolve(work());
    if (!(await waitUntil(working, [onAbort(signal)]))) throw signal.reason;
    return working;
  };

  for (;;) {
    const failure = new AbortController();
    let own = options.signal ? undefined : failure.signal;
    const context = {
      attempt: backoff.failures + 1,
      get signal() {
        return (own ??= follow(signal, failure));
      },
    };
    try {
      return await unlessAborted(() => fn(context));
    } catch (error) {
      signal.throwIfAborted();
      failure.abort();
      backoff.count(error);
      await unlessAborted(() => backoff.pause(error, signal));
    }
  }
}
