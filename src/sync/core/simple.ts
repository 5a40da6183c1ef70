import { MAX_NESTING, release } from "../../contract/depth.js";
import {
  END,
  type End,
  isEnd,
  isSkip,
  type Sink,
  SKIP,
  type Skip,
} from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { adopt } from "../sources/from.js";
import { LiftIter } from "../sources/lift.js";
import type { Iter } from "./iter.js";
import { ended } from "./protocol.js";
import { Stage } from "./stage.js";
import { Kind, Step } from "./step.js";
import type { Rule } from "./transform.js";

/** A `map`, `filter`, `take` or `drop`. It runs its own {@link Step} and those above, over their `root`. */
export abstract class SimpleStage<In, out Out> extends Stage<Out> implements Rule<In, Out> {
  /** @internal */
  declare readonly $own: Step;
  /** The source, if its step is linked to this one. */
  private readonly above: SimpleStage<unknown, In> | undefined;
  /** The source of the first step. */
  private readonly root: Iter<unknown>;

  /** @internal */
  constructor(method: string, kind: Kind, source: Source<In>) {
    super();
    // A step has one follower: to any other reader, its stage is a source like the rest. So it is in
    // a very long row, which then nests, and has the same limit on depth as any other pipeline.
    // A stage of another copy of the package has a step too, but with signals of its own.
    const step = source instanceof SimpleStage ? source.$own : undefined;
    const depth = step ? step.depth + 1 : 1;
    const isLinked = step && !step.below && depth <= MAX_NESTING;
    const above = isLinked ? (source as SimpleStage<unknown, In>) : undefined;
    const root = above ? above.root : adopt(method, source);
    const array = above ? step!.array : root instanceof LiftIter ? root : undefined;
    this.above = above;
    this.root = root;
    this.$own = new Step(kind, above && step, array, depth);
  }

  /** @internal */
  $step(): Out | End {
    const { $own: step, root } = this;
    if (step.array !== undefined) return step.nextOfArray() as Out | End;
    if (!step.reserve()) return END;
    for (;;) {
      const input = root.$pull();
      if (isEnd(input)) return END;
      const output = step.run(input);
      if (!isSkip(output)) return output as Out | End;
    }
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    const step = this.$own;
    if (step.array === undefined) return driveThrough(this.root, step, sink as Sink<unknown>);
    for (let item = step.nextOfArray(); !isEnd(item); item = step.nextOfArray()) {
      if (!sink(item as Out)) return false;
    }
    return true;
  }

  /** @internal */
  override $size(): number {
    const most = this.$own.mostIfAllPass();
    return most && Math.min(most, this.root.$size());
  }

  // The linked stages hold nothing, so one loop closes them all.
  /** @internal */
  override $close(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    let stage: SimpleStage<unknown, unknown> | undefined = this;
    for (; stage !== undefined; stage = stage.above) {
      if (stage.$pull === ended) return;
      stage.$pull = ended;
    }
    const { array } = this.$own;
    if (array === undefined) release(this);
    else array.$close();
  }

  /** @internal */
  override $release(): void {
    this.root.$close();
  }

  // The rule of this one step, for the async side, which waits between `$ask` and `$accept`.

  /** @internal */
  $ask(item: In): unknown {
    const step = this.$own;
    const { fn } = step;
    return step.kind === Kind.Drop ? step.count-- <= 0 : fn(item as never, step.count++);
  }

  /** @internal */
  $accept(item: In, answer: unknown): Out | Skip {
    if (this.$own.kind === Kind.Map) return answer as Out;
    return answer ? (item as unknown as Out) : SKIP;
  }

  /** @internal */
  $flush(): End {
    return END;
  }
}

function driveThrough(root: Iter<unknown>, last: Step, sink: Sink<unknown>): boolean {
  let wanted = true;
  if (!last.reserve()) return true;
  root.$drive((input) => {
    const output = last.run(input);
    if (isSkip(output)) return true;
    if (isEnd(output)) return false;
    wanted = sink(output);
    return wanted && last.reserve();
  });
  return wanted;
}
