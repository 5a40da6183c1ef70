import type { Awaitable } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { hasMethod } from "../../contract/foreign.js";
import { END, type Poll } from "../../contract/signals.js";
import { type Iter, LiftIter, tryFrom } from "../../sync/index.js";
import type { NodeStream } from "../bridges/node-stream.js";
import { Pending } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";

/** How many items a sync source gives before it lets other microtasks, such as a `close()`, run. */
const TURN = 4096;

/** A promise or a Node stream that fails before its turn must not count as unhandled. */
function handle(item: unknown): void {
  if (typeof item !== "object" || item === null) return;
  if (item instanceof Promise) item.catch(ignore);
  else if ("_readableState" in item && hasMethod(item, "on"))
    (item as NodeStream).on("error", ignore);
}

/** Reads a sync source, and awaits items that are promises, as `for await` does. */
export class FromSyncIter<T> extends AsyncStage<T> {
  private readonly pending = new Pending<T>(this);
  private pulls = 0;

  private readonly source: Iter<Awaitable<T>>;

  constructor(items: Iterable<Awaitable<T>>) {
    super();
    this.source = tryFrom(items)!;
    const held = this.source instanceof LiftIter ? this.source.$items : items;
    if (Array.isArray(held) || held instanceof Set) held.forEach(handle);
  }

  /** @internal */
  $step(): Poll<T> {
    const { pending } = this;
    if (!pending.idle) return pending.take();
    const item = this.source.$pull();
    if (item === END) return END;
    return pending.start(++this.pulls % TURN === 0 ? Promise.resolve(item) : item);
  }

  /** @internal */
  override $cleanUp(): void {
    this.source.$close();
  }
}
