import type { AsyncVerdict, Awaitable } from "../../contract/async-types.js";
import { checkFunction, checkNumber, checkObject, type NumberKind } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import { GoneError } from "../../contract/fate.js";
import { holds } from "../../values/answers.js";
import { LONGEST_DELAY, PAUSE } from "../core/abort.js";
import { deadlineIn, onAbort, waitUntil } from "../core/deadline.js";

/** Options of {@link retry} and {@link retryCall}. */
export interface RetryOptions {
  /** How many failures in a row end it, with the error of the last. An item resets the count. */
  attempts: number;
  /** How long to wait before the next attempt. A function gets the count of failures in a row. Default 0. */
  delayMs?: number | ((attempt: number) => number);
  /**
   * The delay that an error asks for, as a Retry-After header does. If it gives none, or `NaN`, `delayMs`
   * counts. One that is past means no pause.
   */
  delayAfter?: (error: unknown, attempt: number) => Awaitable<number | null | undefined>;
  /** Whether an error is worth another attempt. By default every one is. */
  when?: (error: unknown) => AsyncVerdict;
}

const ATTEMPTS: NumberKind = [
  "a positive integer or Infinity",
  (n) => Math.floor(n) === n && n > 0,
];

/** Decides whether there is another attempt, and waits for its time. */
export class Backoff {
  /** The failures in a row. */
  failures = 0;
  private latest: unknown;
  private readonly options: Required<RetryOptions>;

  constructor(
    private readonly method: string,
    options: RetryOptions,
  ) {
    const {
      attempts,
      delayMs = 0,
      delayAfter = () => undefined,
      when = () => true,
    } = checkObject(undefined, method, "options", options);
    checkNumber(undefined, method, "attempts", attempts, ATTEMPTS);
    if (typeof delayMs !== "function") checkNumber(undefined, method, "delayMs", delayMs, PAUSE);
    checkFunction(undefined, method, "delayAfter", delayAfter);
    checkFunction(undefined, method, "when", when);
    this.options = { attempts, delayMs, delayAfter, when };
  }

  /** Counts a failure, and throws its `error` if it was the last that is allowed. */
  count(error: unknown): void {
    // Every further attempt would find the same iterator, which the failure before has closed.
    if (error instanceof GoneError)
      throw Object.assign(error, this.failures > 0 && { cause: this.latest });
    this.latest = error;
    if (++this.failures >= this.options.attempts) throw error;
  }

  /**
   * Throws `error` if it is not worth another attempt. Otherwise it waits for `cleanup`, and then for the
   * delay. Once `signal` is aborted, it calls nothing more and leaves no timer.
   */
  async pause(error: unknown, signal: AbortSignal, cleanup?: Promise<unknown>): Promise<void> {
    const { delayMs, delayAfter, when } = this.options;
    if (signal.aborted) return;
    if (!holds(this.method, await when(error))) throw error;
    await cleanup;
    const asked = signal.aborted ? undefined : await delayAfter(error, this.failures);
    if (signal.aborted) return;
    const isAsked = asked != null && !Number.isNaN(asked);
    const ms = isAsked ? asked : typeof delayMs === "number" ? delayMs : delayMs(this.failures);
    // A server that asks for more than 24 days has refused.
    if (isAsked && ms > LONGEST_DELAY) throw error;
    const name = `${isAsked ? "delayAfter" : "delayMs"}'s result`;
    checkNumber(undefined, this.method, name, isAsked && ms < 0 ? 0 : ms, PAUSE);
    await waitUntil(new Promise(ignore), [deadlineIn(ms), onAbort(signal)]);
  }
}
