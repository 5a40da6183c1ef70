import { ignore } from "../../contract/closing.js";
import { nextTurn } from "../core/turn.js";

/** A producer is taken to be spinning once it has emitted in so many microtasks of one turn of the event loop. */
const MOST_TICKS = 1000;

/** Answers the emits of a producer whose reader has stopped. One that awaits them in an endless loop would freeze the process. */
export class SpinWatch {
  hasUnwound = false;
  private ticks = 0;
  /** A burst of events in one microtask counts once, since a listener does not wait between them. */
  private isCounted = false;
  private cancelTurn = ignore;

  answer(): Promise<boolean> {
    if (!this.isCounted) this.countTick();
    if (this.ticks <= MOST_TICKS) return Promise.resolve(false);
    this.hasUnwound = true;
    const unwinding = Promise.reject(
      new Error("fromPushAsync: the reader has stopped; let this error pass, to end the producer"),
    );
    // A listener ignores the promise.
    unwinding.catch(ignore);
    return unwinding;
  }

  readonly stop = (): void => this.cancelTurn();

  private countTick(): void {
    if (this.ticks++ === 0) this.cancelTurn = nextTurn(() => (this.ticks = 0));
    this.isCounted = true;
    queueMicrotask(() => (this.isCounted = false));
  }
}
