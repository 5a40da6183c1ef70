import { checkNumber, INDEX } from "../../contract/checks.js";
import { BlockStore } from "./block-store.js";
import { Blocks } from "./blocks.js";
import { InputBuffer } from "./input-buffer.js";
import type { Failure } from "./store.js";

type Buffer = InputBuffer<Uint8Array>;

/** Nobody closes a fork, so only the latest are remembered. An older one learns of the end at its next run or block. */
const REMEMBERED = 64;

const closedError = (): Error =>
  new Error(
    "fork: the parent cursor is closed; records closes its cursor, so read an index through a fork of its own: file.fork(at).records(entry)",
  );

/** What the forks of one cursor have in common, with their own forks. */
export class Forks {
  /** What each read of theirs gives, once that cursor is closed. */
  failure: Failure | undefined = undefined;
  private readonly latest: Buffer[] = [];

  constructor(readonly blocks: Blocks) {
    blocks.isShared = true;
  }

  add(fork: Buffer): void {
    if (this.latest.push(fork) > REMEMBERED) this.latest.shift();
  }

  end(): void {
    this.failure = { error: closedError(), thrown: true };
    for (const fork of this.latest.splice(0)) fork.dropWindow();
  }
}

/** The blocks of `parent`, or else new ones over its input, which is `whole`. */
function blocksOf({ store, settings }: Buffer, whole: Uint8Array | undefined): Blocks {
  if (store instanceof BlockStore) return store.blocks;
  if (!whole)
    throw new TypeError("fork: a stream is read once; it takes whole or random-access input");
  const source = {
    size: whole.length,
    readAt: (at: number, length: number) => whole.subarray(at, at + length),
  };
  return new Blocks(source, settings.origin, settings.blockSize, false);
}

/** A buffer over a stretch of `parent`'s input, with a position, marks and runs of its own. */
export function fork(
  parent: Buffer,
  whole: Uint8Array | undefined,
  start: number | undefined,
  end: number | undefined,
): Buffer {
  const { store, settings } = parent;
  if (parent.isInParser) throw new TypeError("fork: call it between runs; inside one, use lookAt");
  if (!store.forks) parent.forks ??= new Forks(blocksOf(parent, whole));
  const forks = store.forks ?? parent.forks!;
  if (parent.isClosed || forks.failure || forks.blocks.isClosed) throw closedError();

  const last = settings.origin + store.size!;
  const from =
    start === undefined ? parent.reclaim() : checkNumber(undefined, "fork", "start", start, INDEX);
  const to = end === undefined ? last : checkNumber(undefined, "fork", "end", end, INDEX);
  if (from < settings.origin || from > to || to > last) {
    throw new RangeError(
      `fork: ${from} to ${to} is no stretch of the input, which is ${settings.origin} to ${last}`,
    );
  }
  const { maxLength } = settings.text;
  const own = new BlockStore(forks.blocks, from, to, maxLength, store.keepsAll, forks);
  const buffer = new InputBuffer(parent.medium, { ...settings, origin: from }, own);
  forks.add(buffer);
  return buffer;
}
