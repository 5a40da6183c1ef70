import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import { GoneError, pull } from "../../contract/fate.js";
import { withAdvice } from "../../contract/foreign.js";
import {
  type End,
  END,
  isSignal,
  type Poll,
  toOption,
  type Wait,
  WAIT,
} from "../../contract/signals.js";
import { onceKnown } from "../../contract/thenable.js";
import type { Option } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import { AsyncFlatMapIter } from "../adapters/flat-map.js";
import { cleanUpAfter } from "../core/abort.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { currentTask } from "../core/task.js";
import { Backoff, type RetryOptions } from "./backoff.js";
import { tryFromAsync } from "./from.js";

/** What {@link retry} tells the function that opens a source. */
export interface RetryContext<T> {
  /** 1 at first, and then one more than the failures in a row. */
  readonly attempt: number;
  /** The last item that any source has given, to resume from. */
  readonly last: Option<T>;
  /** Aborts when this attempt is over: at its failure, at its end, or on `close()`. */
  readonly signal: AbortSignal;
}

/** One source that `open` has given, or is to give. */
interface Attempt<T> {
  readonly items: AsyncIter<T>;
  readonly controller: AbortController;
  /** The iterator at the head of that source, once there is one. */
  head?: unknown;
  /** Set if `open` has given a value that is no source, which no further attempt would mend. */
  isMisuse?: true;
}

class RetryIter<T> extends AsyncStage<T> {
  /** @internal */
  override readonly $catches = true;
  private attempt: Attempt<T> | undefined;
  private latest: T | End = END;
  /** The latest attempt that failed, until there has been another item. */
  private failed: { attempt: Attempt<T>; error: unknown; cleanup: Promise<void> } | undefined;
  /** The way from a failure to the next attempt. */
  private readonly recovery = new Pending<void>(this);
  private readonly closer = new AbortController();

  constructor(
    private readonly open: (context: RetryContext<T>) => Awaitable<AsyncSource<T>>,
    private readonly backoff: Backoff,
    private readonly resumes: boolean,
  ) {
    super();
  }

  /** @internal */
  $step(): Poll<T> {
    if (!this.recovery.idle && this.recovery.take() === WAIT) return WAIT;
    const attempt = (this.attempt ??= this.begin());
    let item: Poll<T>;
    try {
      item = pull(attempt.items, this);
    } catch (error) {
      return this.recover(attempt, error);
    }
    const { failed } = this;
    // A generator that has thrown ends at once when it is read again, which is no success.
    if (item === END && failed && failed.attempt.head === attempt.head) throw failed.error;
    if (isSignal(item)) return item;
    this.failed = undefined;
    this.backoff.failures = 0;
    return (this.latest = item);
  }

  /** @internal */
  override $interrupt(): Sources {
    this.closer.abort();
    this.attempt?.controller.abort();
    return [(this.attempt ?? this.failed?.attempt)?.items];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.attempt ? end(this.attempt) : this.failed?.cleanup;
  }

  private begin(): Attempt<T> {
    const controller = new AbortController();
    const context = {
      attempt: this.backoff.failures + 1,
      last: toOption(this.latest),
      signal: controller.signal,
    };
    const adopt = (opened: AsyncSource<T>): unknown => {
      const source = typeof opened === "string" ? undefined : tryFromAsync(opened);
      if (source) attempt.head = source.$head();
      if (source || opened == null) return source ?? opened;
      attempt.isMisuse = true;
      const wanted = "a source other than a string (for one value, use retryCall)";
      throw withAdvice(invalid(TypeError, "retry", "open's result", wanted, opened), opened);
    };
    const open = (): unknown => onceKnown(this.open(context), adopt);
    const attempt: Attempt<T> = {
      items: new AsyncFlatMapIter("retry", [context], open),
      controller,
    };
    return attempt;
  }

  private recover(attempt: Attempt<T>, error: unknown): Wait {
    // A source that ended and then failed to close has nothing more to give.
    if (this.$closed || attempt.isMisuse || currentTask()!.coveredBy(error).has(error)) throw error;
    if (!this.resumes && this.latest !== END) throw error;
    // `open` has given the iterator again that the last failure has closed.
    if (error instanceof GoneError && this.failed) throw this.failed.error;
    this.backoff.count(error);
    this.attempt = undefined;
    // The error that ended the attempt wins over a failure of its cleanup.
    const cleanup = end(attempt).catch(ignore);
    this.failed = { attempt, error, cleanup };
    return this.recovery.start(this.backoff.pause(error, this.closer.signal, cleanup)) as Wait;
  }
}

function end({ items, controller }: Attempt<unknown>): Promise<void> {
  controller.abort();
  return cleanUpAfter(controller.signal, () => items.$close());
}

/**
 * Reads the source that `open` gives. After a throw, from `open` or from the source, it closes that one
 * and opens another. It holds the last item, so that `open` can resume after it. An `Err` is an item like
 * any other: put `orThrow()` inside to retry on it. Closing interrupts the delay. For one
 * promise, use {@link retryCall}.
 *
 * @example
 * ```ts
 * const numbers = retry<number>(
 *   ({ last }) => count(last.unwrapOr(0) + 1).map((n, i) => (i < 2 ? n : JSON.parse("!"))),
 *   { attempts: 2, delayMs: 1, resumes: true },
 * );
 * await numbers.take(5).collect(); // => [1, 2, 3, 4, 5]
 * ```
 */
export function retry<T>(
  open: (context: RetryContext<T>) => Awaitable<AsyncSource<T>>,
  options: RetryOptions & {
    /**
     * `true` says that a new source repeats nothing: it goes on from `last`, or is a live feed. With `false`, a failure after the
     * first item is final.
     */
    resumes: boolean;
  },
): AsyncIter<T> {
  checkFunction(undefined, "retry", "open", open);
  const backoff = new Backoff("retry", options);
  const { resumes } = options;
  if (typeof resumes === "boolean") return new RetryIter(open, backoff, resumes);
  const wanted = "true if a new source repeats no item, and otherwise false";
  throw invalid(TypeError, "retry", "resumes", wanted, resumes);
}
