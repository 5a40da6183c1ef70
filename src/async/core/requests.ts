import { Queue } from "../../collections/queue.js";
import { WAIT, type Wait } from "../../contract/signals.js";
import { Task } from "./task.js";

/** Where polling meets promises: answers the calls made on one iterator, in order. */
export class Requests {
  readonly queue = new Queue<Task>();

  /** Whether a call has yet to be answered. */
  get isBusy(): boolean {
    return this.queue.size > 0;
  }

  /** A promise of the first answer of `poll` that is not `WAIT`. */
  add<R>(poll: () => R | Wait): Promise<R> {
    const { queue } = this;
    return new Promise((resolve, reject) => {
      const task: Task = new Task(() => {
        if (queue.at(0) !== task) return task.park();
        try {
          const answer = poll();
          if (answer === WAIT) return;
          resolve(answer);
        } catch (error) {
          reject(error);
        }
        queue.shift().finish();
        if (queue.size > 0) queue.at(0).wake();
      });
      queue.push(task);
      task.run();
    });
  }
}

/** Answers what it can in the caller's context. Only for an iterator that runs no callbacks. */
export function serveNow({ queue }: Requests): void {
  for (let before = Infinity; queue.size > 0 && queue.size < before; queue.at(0).run()) {
    before = queue.size;
  }
}
