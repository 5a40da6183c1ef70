import { DISPOSE } from "../contract/symbols.js";
import { type Ticket, trackers } from "../contract/tracking.js";

/** A resource that has been opened and not closed. */
export interface OpenResource {
  /** The function that made it, such as `"resource"`, `"onClose"` or `"readLines"`. */
  readonly kind: string;
  /** The stack of the call that made it. */
  readonly stack: string;
}

/** What {@link trackResources} returns. Disposing of it stops the tracking. */
export interface ResourceTracker extends Disposable {
  /** The resources opened since tracking began and not yet closed, oldest first. */
  open(): OpenResource[];
}

/**
 * Starts to record what `resource`, `onClose`, their async forms and the file readers open. While
 * no tracker is active, nothing is recorded. Trackers nest.
 *
 * @example
 * ```ts
 * using tracker = trackResources();
 * const rows = of(1, 2).onClose(() => {});
 * tracker.open().map(({ kind }) => kind); // => ["onClose"]
 * rows.close();
 * tracker.open(); // => []
 * ```
 */
export function trackResources(): ResourceTracker {
  const open = new Set<Ticket>();
  trackers.add(open);
  return {
    open: () =>
      [...open].map(({ kind, origin }) => ({
        kind,
        stack: (origin.stack ?? "").replace(/^Error/, kind),
      })),
    [DISPOSE]: () => void trackers.delete(open),
  };
}
