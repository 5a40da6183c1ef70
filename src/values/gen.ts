import { invalid } from "./invalid.js";
import type { AnyResult, Err, ErrOf, OkOf } from "./result.js";
import { kindOf } from "./tag.js";

/** What `take` yields to stop the generator. It is invariant, so that no error type absorbs another. */
export interface Stop<in out E> {
  readonly stopsWith: (error: E) => E;
}

/** The errors of a union of {@link Stop}s. */
export type StopError<S> = S extends Stop<infer E> ? E : never;

/** Any {@link Stop}. */
export type AnyStop = { readonly stopsWith: unknown };

/** The argument of a generator of `Result.gen`. `yield* take(result)` gives the value, or returns the `Err`. */
export interface Take {
  <R extends AnyResult>(result: R): Iterable<Stop<ErrOf<R>>, OkOf<R>, unknown>;
  <R extends AnyResult | PromiseLike<AnyResult>>(
    result: R,
  ): AsyncIterable<Stop<ErrOf<Awaited<R>>>, Awaited<OkOf<Awaited<R>>>, unknown>;
}

/** What `take` really yields. Only an `Err` is ever yielded, so an `Ok` does not leave the generator. */
class Stopping {
  constructor(readonly failure: Err<unknown>) {}
}

const isResult = (value: unknown): value is AnyResult =>
  kindOf(value) === "ok" || kindOf(value) === "err";

const misuse = (problem: string): TypeError => new TypeError(`Result.gen: ${problem}`);

/** One run of a generator: its `take`, and what to make of its first step, which is also its last. */
class Run {
  /** How many calls of `take` have not been followed by `yield*`. */
  private unused = 0;

  readonly take = (result: unknown): object => {
    this.unused++;
    if (typeof (result as PromiseLike<unknown> | undefined)?.then !== "function") {
      return { [Symbol.iterator]: () => this.open(result) };
    }
    return {
      [Symbol.asyncIterator]: () => this.openLater(result),
      [Symbol.iterator]() {
        throw misuse("take got a promise; write async function* for the generator");
      },
    };
  };

  outcomeOf({ done, value }: IteratorResult<unknown, unknown>): AnyResult {
    if (!done && value instanceof Stopping) return value.failure;
    if (!done) throw misuse("write yield* take(result), with the star, and yield nothing else");
    if (this.unused > 0) throw misuse("a take was ignored; write yield* take(result)");
    if (isResult(value)) return value;
    throw invalid(TypeError, "Result.gen", "what fn returns", "a Result, such as Ok(value)", value);
  }

  private *open(result: unknown): Generator<Stopping, unknown> {
    this.unused--;
    if (!isResult(result)) {
      throw invalid(
        TypeError,
        "Result.gen",
        "take's argument",
        "a Result, such as option.okOr(error)",
        result,
      );
    }
    return result.kind === "ok" ? result.value : yield new Stopping(result);
  }

  private async *openLater(promise: unknown): AsyncGenerator<Stopping, unknown> {
    this.unused--;
    return yield* this.take(await promise) as Iterable<Stopping, unknown>;
  }
}

// A `finally` may itself take an `Err`, and so yield again. The first error wins.

function runSync(run: Run, generator: Generator): AnyResult {
  const first = generator.next();
  for (let step = first; !step.done;) step = generator.return(undefined);
  return run.outcomeOf(first);
}

async function runAsync(run: Run, generator: AsyncGenerator): Promise<AnyResult> {
  const first = await generator.next();
  for (let step = first; !step.done;) step = await generator.return(undefined);
  return run.outcomeOf(first);
}

export function gen(fn: (take: never) => unknown): AnyResult | Promise<AnyResult> {
  if (typeof fn !== "function") throw invalid(TypeError, "Result.gen", "fn", "a function", fn);
  const run = new Run();
  const generator = fn(run.take as never) as Partial<Generator & AsyncGenerator> | undefined;
  if (typeof generator?.next !== "function" || typeof generator.return !== "function") {
    throw misuse("fn must be a generator; write function* (take) { … }");
  }
  if (Symbol.asyncIterator in generator) return runAsync(run, generator as AsyncGenerator);
  return runSync(run, generator as Generator);
}
