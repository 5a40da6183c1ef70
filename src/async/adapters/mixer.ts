import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import { type Poll, WAIT } from "../../contract/signals.js";
import {
  exhausted,
  type Iter,
  type Mixer,
  pipe,
  ZipIter,
  ZipLongestIter,
} from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import { AsyncCombiner } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";

/** Runs the rule of a sync {@link Mixer} over async sources. */
export class AsyncMixer<In, Out> extends AsyncCombiner<In, Out> {
  private readonly rule: Mixer<In, Out>;
  private readonly work = new Pending<void>(this);
  private readonly mustWait = (work: Awaitable<void>): boolean => this.work.start(work) === WAIT;

  /** `makeRule` builds the sync adapter over as many empty sources. Only its rule is used. */
  constructor(
    method: string,
    sources: readonly AsyncSource<In>[],
    makeRule: (nones: Iter<never>[]) => Mixer<In, Out>,
  ) {
    super(method, sources);
    this.rule = pipe(this, () => makeRule(sources.map(() => exhausted())));
  }

  /** @internal */
  $step(): Poll<Out> {
    if (!this.work.idle && this.work.take() === WAIT) return WAIT;
    return this.rule.$mix(this.sources, this.mustWait);
  }
}

export function zipOf(method: string, sources: AsyncSource<unknown>[]): AsyncIter<unknown[]> {
  return new AsyncMixer(method, sources, (nones) => new ZipIter<unknown[]>(...nones));
}

export function zipLongestOf(
  method: string,
  sources: AsyncSource<unknown>[],
): AsyncIter<Option<unknown>[]> {
  return new AsyncMixer(method, sources, (nones) => new ZipLongestIter<unknown[]>(...nones));
}
