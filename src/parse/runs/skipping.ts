import { type End, isEnd } from "../../contract/signals.js";
import { Skipped, skipping } from "../../contract/skipped.js";
import type { Iter } from "../../sync/index.js";
import type { Result } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { type Owned, type Reader, ReaderIter } from "./reader.js";

type Outcome = Result<unknown, unknown>;

/** Gives `Skipped` for each `Err` of a reader that goes on after it. Its items are Results, or have one as `result`. */
export class SkippingReader<T> implements Reader<T | Skipped> {
  /** An `Err` after which the reader has yet to recover, or one that it has met in doing so. */
  private failed: T | undefined = undefined;

  constructor(private readonly reader: Reader<T>) {}

  get isFinished(): boolean {
    return this.failed === undefined && this.reader.isFinished;
  }

  get looksFirst(): boolean {
    return this.failed === undefined && this.reader.looksFirst === true;
  }

  read(): T | Skipped | End {
    const { reader } = this;
    const item = this.failed ?? reader.read();
    if (isEnd(item)) return item;
    const { result = item as Outcome } = item as { result?: Outcome };
    if (result.kind === "ok") return item;
    // A recovery may stall.
    this.failed = item;
    this.failed = reader.finishRecovery?.();
    return this.isFinished ? item : new Skipped(result.error as never);
  }
}

/** The items of `reader`, less those that go to `onSkip`. */
export function readerIter<T>(
  method: string,
  reader: Reader<T>,
  buffer: InputBuffer<Data>,
  onSkip: ((error: never) => unknown) | undefined,
  owned?: Owned,
): Iter<T> {
  const all = new ReaderIter(
    onSkip ? new SkippingReader(reader) : reader,
    buffer,
    owned,
  ) as Iter<T>;
  return skipping(method, all, onSkip, (effect) => buffer.runs.whenSure(effect));
}
