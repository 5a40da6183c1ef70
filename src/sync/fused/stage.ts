import { MAX_NESTING, release } from "../../contract/depth.js";
import { type Fate, pull } from "../../contract/fate.js";
import { readerOf } from "../../contract/overrides.js";
import { type End, END, isEnd, isSkip, type Sink } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { Stage } from "../core/stage.js";
import { adopt } from "../sources/from.js";
import { LiftIter } from "../sources/lift.js";
import { Ending, runSteps } from "./loops.js";
import { FusedStep, Operation } from "./step.js";

/**
 * A `map`, `filter`, `take` or `drop`. It does not pull a source that is one of those too. It links its
 * {@link FusedStep} to that of the source, and runs them all over the first source that is not.
 */
export abstract class FusedStage<In, out Out> extends Stage<Out> {
  /** @internal */
  readonly $fused: FusedStep;

  /** @internal */
  constructor(BuiltIn: unknown, method: string, operation: Operation, source: Source<In>) {
    super(new.target);
    this.$fused = link(this, method, operation, source);
    if (new.target !== BuiltIn) this.$extend();
  }

  // All its state is in the step, which has one shape. A field here would be slow to write, for it has four.
  /** @internal */
  override get $fate(): Fate | null | undefined {
    return this.$fused.fate;
  }

  /** @internal */
  override set $fate(fate) {
    this.$fused.fate = fate;
  }

  /** @internal */
  override get $closed(): boolean {
    return this.$fused.isClosed;
  }

  /** @internal */
  $step(): Out | End {
    return this.$pull();
  }

  /** @internal */
  override $pull(): Out | End {
    const step = this.$fused;
    if (step.isClosed) return END;
    if (step.array !== undefined) return step.nextOfArray() as Out | End;
    if (!step.takeOne()) return END;
    for (;;) {
      const input = pull(step.root, this);
      if (isEnd(input)) return END;
      const output = step.run(input);
      if (!isSkip(output)) return output as Out | End;
    }
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    return runSteps(this.$fused, Ending.Feed, sink, true) as boolean;
  }

  /** @internal */
  override $size(): number {
    const most = this.$fused.mostIfAllPass();
    return most && Math.min(most, this.$fused.root.$size());
  }

  /** @internal */
  override $close(): void {
    const last = this.$fused;
    if (!last.close()) return;
    if (last.array === undefined) release(this);
    else last.array.$close();
  }

  /** @internal */
  override $startsFile(): boolean {
    return this.$fused.root.$startsFile();
  }

  /** @internal */
  override $cleanUp(): void {
    this.$fused.root.$close();
  }
}

/** Makes the step of `stage`, and links it to that of `source` if it can. */
function link(
  stage: Iter<unknown>,
  method: string,
  operation: Operation,
  source: Source<unknown>,
): FusedStep {
  // By class, because a stage from another copy of the package has signals of its own.
  const given = (source as Partial<FusedStage<unknown, unknown>> | undefined)?.$fused;
  // A `$fate` of `undefined` says that it is open, and no subclass. A stand-in has no step.
  const step =
    given instanceof FusedStep && (given.fate === undefined || readerOf(given.stage) === source)
      ? given
      : undefined;
  if (step === undefined && source instanceof LiftIter && source.$fate === undefined)
    return new FusedStep(stage, operation, undefined, source, source, 1);
  const depth = step ? step.depth + 1 : 1;
  // A step can be linked to one other, so a second reader pulls its stage as it would any source. So does
  // every stage past MAX_NESTING, which gives these pipelines the same limit on depth as all others.
  if (step && !step.next && depth <= MAX_NESTING)
    return new FusedStep(stage, operation, step, step.root, step.array, depth);
  const root = adopt(method, source);
  return new FusedStep(
    stage,
    operation,
    undefined,
    root,
    root instanceof LiftIter ? root : undefined,
    depth,
  );
}
