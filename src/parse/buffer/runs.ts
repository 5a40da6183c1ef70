import { Err } from "../../values/index.js";
import type { Level } from "../diagnostics/levels.js";
import { STALLED } from "./stall.js";

/** The state of the runs on one input: a parser, a record, a lexer, or several of them inside one another. */
export class Runs {
  /** How many are under way. */
  count = 0;
  /** How many of those are calls of a lexer. */
  lexers = 0;
  /** How many calls of `within`, `lookAt` and `nested` are under way. */
  depth = 0;
  /** How many of those are of `lookAt`. */
  looks = 0;
  /** The innermost of those of `nested`. */
  level: Level | undefined = undefined;
  /** Whether someone is there to run the parser again, if a step stalls. */
  isRepeatable = false;
  /**
   * How the input has cut the latest outermost run short, if it has. A parser may catch what was thrown, so
   * it is this that says whether the input was the cause. A run that has stalled will be undone.
   */
  interruption: "stall" | "failure" | undefined = undefined;
  /** The calls that wait until the current run is sure not to be undone. */
  postponed: (() => unknown)[] | undefined = undefined;
  private thrown: unknown = undefined;

  get isStalled(): boolean {
    return this.interruption === "stall";
  }

  enter(): void {
    if (this.count++ === 0) this.interruption = undefined;
  }

  leave(): void {
    this.count--;
  }

  /** Calls `effect` once, however often the run is repeated. */
  whenSure(effect: () => unknown): void {
    if (!this.isRepeatable) return void effect();
    this.postponed ??= [];
    this.postponed.push(effect);
  }

  /** Throws what has interrupted the run, if anything has. */
  rethrow(): void {
    if (this.interruption !== undefined) throw this.thrown;
  }

  /** The same, as the outcome of a run: the input's failure is an `Err`, and a stall passes through. */
  outcome(): Err<unknown> {
    if (this.isStalled) throw STALLED;
    return Err(this.thrown);
  }

  fail(error: unknown): never {
    this.interruption = "failure";
    this.thrown = error;
    throw error;
  }

  /** Stops the run, which needs async input that has not come. */
  stall(): never {
    if (!this.isRepeatable) {
      throw new Error(
        "this reads async input, so it cannot be used after its parser has returned; read it inside the parser",
      );
    }
    this.interruption = "stall";
    this.thrown = STALLED;
    throw STALLED;
  }
}
