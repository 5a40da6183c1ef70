import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import type { Owner } from "../../contract/checks.js";
import type { Fated, Pollable } from "../../contract/fate.js";
import { type Poll, WAIT } from "../../contract/signals.js";
import type { MixRule } from "../../sync/index.js";
import { AsyncCombiner } from "../core/adapter.js";
import { Pending } from "../core/pending.js";

/** Runs a {@link MixRule} over async sources. */
export class AsyncMixer<In, Out> extends AsyncCombiner<In, Out> {
  private readonly rule: MixRule<Out>;
  private readonly work = new Pending<void>(this);
  private readonly mustWait = (work: Awaitable<void>): boolean => this.work.start(work) === WAIT;

  constructor(
    method: string,
    sources: readonly AsyncSource<In>[],
    makeRule: (sources: readonly Pollable<In>[], stage: NonNullable<Owner> & Fated) => MixRule<Out>,
  ) {
    super(method, sources);
    this.rule = makeRule(this.sources, this);
  }

  /** @internal */
  $step(): Poll<Out> {
    if (!this.work.idle && this.work.take() === WAIT) return WAIT;
    return this.rule(this.mustWait);
  }
}
