import { readerOf } from "../../contract/overrides.js";
import { END, isSignal, WAIT } from "../../contract/signals.js";
import type { Collector } from "../../sync/index.js";
import { closeAndThrow, closeInTime } from "../core/close.js";
import { Pending } from "../core/pending.js";
import type { AsyncProtocol } from "../core/protocol.js";
import { Task, Waiters } from "../core/task.js";

/** Feeds `collector` until it declines or the items run out. It waits only when it has to. */
function drain<T, Answer>(
  iter: AsyncProtocol<T>,
  { ask, add }: Collector<T, unknown, Answer>,
): Promise<void> {
  const pending = new Pending<Answer>(new Waiters());
  let asked: T;

  /** Goes as far as it can, and says whether that is the end. */
  const feed = (): boolean => {
    if (!pending.idle) {
      const answer = pending.take();
      if (answer === WAIT) return false;
      if (!add(asked, answer)) return true;
    }
    for (;;) {
      const item = iter.$next();
      if (isSignal(item)) return item === END;
      const answer = ask ? pending.start(ask(item)) : (undefined as Answer);
      if (pending.waiting) {
        asked = item;
        return false;
      }
      if (!add(item, answer as Answer)) return true;
    }
  };

  return new Promise((resolve, reject) => {
    const task: Task = new Task(() => {
      try {
        if (!feed()) return;
        resolve();
      } catch (error) {
        reject(error);
      }
      task.finish();
      // At once, so that nothing more starts and no other reader pulls.
      iter.$startClosing();
    });
    task.run();
  });
}

/** Runs a collector of the sync side. `make` may reject an argument, which rejects the promise. */
export async function consumeAsync<T, R, Answer>(
  source: AsyncProtocol<T>,
  make: () => Collector<T, R, Answer>,
): Promise<R> {
  const iter = readerOf(source);
  let collector: Collector<T, R, Answer>;
  try {
    await drain(iter, (collector = make()));
  } catch (error) {
    return closeAndThrow(iter, error);
  }
  try {
    await closeInTime(iter);
  } catch (failure) {
    if (!collector.hasFailed?.()) throw failure;
  }
  return collector.result();
}
