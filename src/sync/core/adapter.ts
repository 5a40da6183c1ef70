import type { Source } from "../../contract/types.js";
import { adopt } from "../sources/from.js";
import type { Iter } from "./iter.js";
import { Stage } from "./stage.js";

/** An iterator that owns one source. */
export abstract class Adapter<In, out Out> extends Stage<Out> {
  /** @internal */
  protected readonly source: Iter<In>;

  constructor(method: string, source: Source<In>) {
    super();
    this.source = adopt(method, source);
  }

  /** @internal */
  override $startsFile(): boolean {
    return this.source.$startsFile();
  }

  /** @internal */
  override $cleanUp(): void {
    this.source.$close();
  }
}
