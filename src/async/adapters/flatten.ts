import type { AsyncSource } from "../../contract/async-types.js";
import { closeInTurn } from "../core/close.js";
import { AsyncFlatMapIter } from "./flat-map.js";
import { Unreached } from "./unreached.js";

export class AsyncFlattenIter<T> extends AsyncFlatMapIter<unknown, T> {
  private readonly unreached = new Unreached();

  constructor(source: AsyncSource<unknown>) {
    super("flatten", source, (item) => item);
    this.source.$onDrop(this.unreached.add);
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeInTurn(this.unreached, { $close: () => super.$cleanUp() });
  }
}
