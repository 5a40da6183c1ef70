import { MAX_NESTING, release } from "../../contract/depth.js";
import { drive, isPartial, pull } from "../../contract/fate.js";
import { readerOf } from "../../contract/overrides.js";
import { type End, END, isEnd, isSkip, type Sink } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { ended } from "../core/protocol.js";
import { Stage } from "../core/stage.js";
import { adopt } from "../sources/from.js";
import { LiftIter } from "../sources/lift.js";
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
    super(BuiltIn);
    if (new.target === BuiltIn) this.$fate = undefined;
    this.$fused = link(this, method, operation, source);
  }

  /** @internal */
  $step(): Out | End {
    const step = this.$fused;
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
    const step = this.$fused;
    if (step.array === undefined) return this.driveRoot(sink as Sink<unknown>);
    for (let item = step.nextOfArray(); !isEnd(item); item = step.nextOfArray()) {
      if (!sink(item as Out)) return false;
    }
    return true;
  }

  /** @internal */
  override $size(): number {
    const most = this.$fused.mostIfAllPass();
    return most && Math.min(most, this.$fused.root.$size());
  }

  // The linked stages hold nothing, so one loop closes them all.
  /** @internal */
  override $close(): void {
    const last = this.$fused;
    const { root } = last;
    // A linked reader pulls the root, and has to learn there how this stage was closed.
    if (last.next !== undefined && isPartial(this)) root.$fate ??= this.$fate;
    const fate = root.$fate;
    const shared = fate === "read" || fate === "threw" ? fate : undefined;
    for (let step: FusedStep | undefined = last; step !== undefined; step = step.previous) {
      const { stage } = step;
      if (stage.$pull === ended) return;
      stage.$fate ??= shared ?? (step.isSpent ? "read" : "cut");
      stage.$pull = ended;
    }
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

  private driveRoot(sink: Sink<unknown>): boolean {
    const last = this.$fused;
    let wanted = true;
    if (!last.takeOne()) return true;
    const take = (input: unknown): boolean => {
      const output = last.run(input);
      if (isSkip(output)) return true;
      if (isEnd(output)) return false;
      wanted = sink(output);
      return wanted && last.takeOne();
    };
    drive(last.root, take, this);
    return wanted;
  }
}

/** Makes the step of `stage`, and links it to that of `source` if it can. */
function link(
  stage: Iter<unknown>,
  method: string,
  operation: Operation,
  source: Source<unknown>,
): FusedStep {
  // The usual source of the first step comes first. It is open, and no subclass.
  if (source instanceof LiftIter && source.$fate === undefined)
    return new FusedStep(stage, operation, undefined, source, source, 1);
  // By class, because a stage from another copy of the package has signals of its own. A stand-in has no step.
  const step = source instanceof FusedStage ? readerOf(source).$fused : undefined;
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
