import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import { checkFunction, checkNumber, checkObject, type NumberKind } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import {
  END,
  type End,
  isSignal,
  type Poll,
  toOption,
  WAIT,
  type Wait,
} from "../../contract/signals.js";
import type { Option } from "../../values/index.js";
import { AsyncFlatMapIter } from "../adapters/flat-map.js";
import { cleanUpAfter } from "../core/abort.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { currentTask } from "../core/task.js";

/** What {@link retry} tells the function that opens a source. */
export interface RetryContext<T> {
  /** 1 at first, and then one more than the failures in a row. */
  readonly attempt: number;
  /** The last item that any source has given, to resume from. */
  readonly last: Option<T>;
  /** Aborts when this attempt is over: at its failure, at its end, or on `close()`. */
  readonly signal: AbortSignal;
}

/** Options of {@link retry}. */
export interface RetryOptions {
  /** How many failures in a row end it, with the error of the last. An item resets the count. */
  attempts: number;
  /** How long to wait before the next attempt. A function gets the count of failures in a row. Default 0. */
  delayMs?: number | ((attempt: number) => number);
  /** The delay that an error asks for, as a Retry-After header does. If it gives none, `delayMs` counts. */
  delayAfter?: (error: unknown, attempt: number) => Awaitable<number | null | undefined>;
  /** Whether an error is worth another attempt. By default every one is. */
  when?: (error: unknown) => unknown;
}

const ATTEMPTS: NumberKind = [
  "a positive integer or Infinity",
  (n) => Math.floor(n) === n && n > 0,
];
const PAUSE: NumberKind = ["from 0 to 2^31 - 1", (n) => n >= 0 && n < 2 ** 31];

class RetryIter<T> extends AsyncStage<T> {
  private current: { source: AsyncIter<T>; controller: AbortController } | undefined;
  private latest: T | End = END;
  private failures = 0;
  /** The way from a failure to the next attempt: the cleanup, the verdict and the delay. */
  private readonly recovery = new Pending<void>(this);
  private cleanup: Promise<void> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly open: (context: RetryContext<T>) => Awaitable<AsyncSource<T>>,
    private readonly options: Required<RetryOptions>,
  ) {
    super();
  }

  /** @internal */
  $step(): Poll<T> {
    if (!this.recovery.idle && this.recovery.take() === WAIT) return WAIT;
    try {
      const item = (this.current ??= this.begin()).source.$pull();
      if (isSignal(item)) return item;
      this.failures = 0;
      return (this.latest = item);
    } catch (error) {
      // A source that ended and then failed to close has nothing more to give.
      if (this.$closed || currentTask()!.coveredBy(error).has(error)) throw error;
      if (++this.failures >= this.options.attempts) throw error;
      return this.recovery.start(this.recover(error)) as Wait;
    }
  }

  /** @internal */
  override $interrupt(): Sources {
    clearTimeout(this.timer);
    this.current?.controller.abort();
    return [this.current?.source];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.cleanup ?? this.endAttempt();
  }

  private begin(): { source: AsyncIter<T>; controller: AbortController } {
    const controller = new AbortController();
    const context = {
      attempt: this.failures + 1,
      last: toOption(this.latest),
      signal: controller.signal,
    };
    const source = new AsyncFlatMapIter<RetryContext<T>, T>("retry", [context], (each) =>
      this.open(each),
    );
    return { source, controller };
  }

  private endAttempt(): Promise<void> | undefined {
    if (this.current === undefined) return undefined;
    const { source, controller } = this.current;
    this.current = undefined;
    controller.abort();
    return cleanUpAfter(controller.signal, () => source.$close());
  }

  private async recover(error: unknown): Promise<void> {
    const { delayMs, delayAfter, when } = this.options;
    // The error that ended the attempt wins over a failure of its cleanup.
    await (this.cleanup = this.endAttempt()?.catch(ignore));
    this.cleanup = undefined;
    if (this.$closed) return;
    if (!(await when(error))) throw error;
    const asked = this.$closed ? undefined : await delayAfter(error, this.failures);
    if (this.$closed) return;
    const ms = asked ?? (typeof delayMs === "number" ? delayMs : delayMs(this.failures));
    checkNumber(
      undefined,
      "retry",
      `${asked == null ? "delayMs" : "delayAfter"}'s result`,
      ms,
      PAUSE,
    );
    await new Promise((resolve) => (this.timer = setTimeout(resolve, ms)));
  }
}

/**
 * Reads the source that `open` gives. After a throw, from `open` or from the source, it closes that one
 * and opens another. It holds the last item, so that `open` can resume after it. An `Err` is an item like
 * any other: put `orThrow()` inside to retry on it. Closing interrupts the delay.
 *
 * @example
 * ```ts
 * const numbers = retry<number>(
 *   ({ last }) => count(last.unwrapOr(0) + 1).map((n, i) => (i < 2 ? n : JSON.parse("!"))),
 *   { attempts: 2, delayMs: 1 },
 * );
 * await numbers.take(5).collect(); // => [1, 2, 3, 4, 5]
 * ```
 */
export function retry<T>(
  open: (context: RetryContext<T>) => Awaitable<AsyncSource<T>>,
  options: RetryOptions,
): AsyncIter<T> {
  checkFunction(undefined, "retry", "open", open);
  const {
    attempts,
    delayMs = 0,
    delayAfter = () => undefined,
    when = () => true,
  } = checkObject(undefined, "retry", "options", options);
  checkNumber(undefined, "retry", "attempts", attempts, ATTEMPTS);
  if (typeof delayMs !== "function") checkNumber(undefined, "retry", "delayMs", delayMs, PAUSE);
  return new RetryIter(open, {
    attempts,
    delayMs,
    delayAfter: checkFunction(undefined, "retry", "delayAfter", delayAfter),
    when: checkFunction(undefined, "retry", "when", when),
  });
}
