import type { WebStream } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { abandon } from "../core/close.js";
import { deadlineIn, PATIENCE, waitUntil } from "../core/deadline.js";
import { Pending } from "../core/pending.js";
import type { Lender } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { unusedOf } from "./unused.js";

type Step<T> = { done: false; value: T } | { done: true };

/** Reads a web stream, from the first pull on. */
abstract class WebStreamReader<T> extends AsyncStage<T> {
  protected reader: ReturnType<WebStream<T>["getReader"]> | undefined;
  /** The read whose outcome has not been taken. */
  protected reading: Promise<Step<T>> | undefined;
  private readonly pending = new Pending<Step<T>>(this);

  constructor(protected readonly stream: WebStream<T>) {
    super();
  }

  /** @internal */
  $step(): Poll<T> {
    const { pending, stream } = this;
    if (pending.idle) {
      this.reader ??= stream.getReader();
      if (unusedOf(stream).length > 0) return unusedOf<T>(stream).shift()!;
      this.reading = this.reader.read();
    }
    const step = pending.idle ? pending.start(this.reading!) : pending.take();
    if (step === WAIT) return WAIT;
    this.reading = undefined;
    return step.done ? END : step.value;
  }
}

/** A web stream that is owned. Closing it cancels the stream, and so interrupts a read. */
export class WebStreamIter<T> extends WebStreamReader<T> {
  private aborted = false;

  /** @internal */
  override $interrupt(aborted: boolean): [] {
    this.aborted = aborted;
    return [];
  }

  /** @internal */
  override $letGo(): void {
    this.$closeAhead();
  }

  /** @internal */
  override async $cleanUp(): Promise<void> {
    const { reader, reading, stream } = this;
    unusedOf(stream).length = 0;
    // Cancelling a stream that has failed only gives the error of the read again.
    const hasFailed = reading?.then(
      () => false,
      () => true,
    );
    const cancelling = (reader ?? stream).cancel().catch(async (error) => {
      if (!(await hasFailed)) throw error;
    });
    reader?.releaseLock();
    // Cancelling one branch of a `tee()` waits for the other, which an abort must not.
    if (!this.aborted) await cancelling;
    else if (!(await waitUntil(cancelling, [deadlineIn(PATIENCE)]))) abandon(cancelling);
  }
}

/** A web stream that is borrowed. Closing it only unlocks the stream. */
export class BorrowedWebStream<T> extends WebStreamReader<T> implements Lender<T> {
  takeBack(chunk: T): void {
    unusedOf(this.stream).unshift(chunk);
  }

  /** @internal */
  override $lender(): Lender<T> {
    return this;
  }

  /** @internal */
  override $cleanUp(): unknown {
    // This rejects a read that is still waiting, and its chunk stays in the stream.
    this.reader?.releaseLock();
    return this.reading?.then(
      (step) => step.done || unusedOf(this.stream).push(step.value),
      ignore,
    );
  }
}
