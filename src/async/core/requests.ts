import { Queue } from "../../collections/queue.js";
import { type Listener, WAIT, type Wait } from "./pending.js";

interface Request {
  poll(): unknown;
  resolve(answer: never): void;
  reject(error: unknown): void;
}

/** Where polling meets promises: answers the calls made on one iterator, in order (law 11). */
export class Requests implements Listener {
  private readonly queue = new Queue<Request>();
  private serving = false;

  /** A promise of the first answer of `poll` that is not `WAIT`. */
  add<R>(poll: () => R | Wait): Promise<R> {
    return new Promise((resolve, reject) => {
      this.queue.push({ poll, resolve, reject });
      this.$wake();
    });
  }

  /** @internal */
  $wake(): void {
    // A callback upstream may call next() or close() in the middle of a poll.
    if (this.serving) return;
    this.serving = true;
    while (this.queue.size > 0) {
      const request = this.queue.at(0);
      try {
        const answer = request.poll();
        if (answer === WAIT) break;
        request.resolve(answer as never);
      } catch (error) {
        request.reject(error);
      }
      this.queue.shift();
    }
    this.serving = false;
  }
}
