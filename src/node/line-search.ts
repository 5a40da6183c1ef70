import fs from "node:fs";
import type { Entry } from "../text/decoder.js";
import { LineStarts, obstacleToLineStarts } from "../text/line-starts.js";
import type { Settings } from "../text/options.js";
import { readAt } from "./file.js";

/** Some bytes of a file. It is read until there are `least` of them, by default all, or until it ends. */
type Wanted = [position: number, length: number, least?: number];

/** Work that reads a file and never waits. It yields what it wants, and is given those bytes. */
export type Search<R> = Generator<Wanted, R, Uint8Array>;

const BLOCK = 2 ** 14;
/** The longest byte-order mark. */
const HEAD = 4;

export function runSearch<R>(fd: number, search: Search<R>): R {
  let step = search.next();
  while (!step.done) {
    const [position, length, least = length] = step.value;
    const buffer = Buffer.allocUnsafe(length);
    let size = 0;
    for (let got = 1; got > 0 && size < least; size += got) {
      got = fs.readSync(fd, buffer, size, length - size, position + size);
    }
    step = search.next(buffer.subarray(0, size));
  }
  return step.value;
}

/** It reads nothing more once `signal` has aborted. */
export async function runSearchAsync<R>(
  fd: number,
  search: Search<R>,
  signal?: AbortSignal,
): Promise<R> {
  let step = search.next();
  while (!step.done) {
    const [position, length, least = length] = step.value;
    const buffer = Buffer.allocUnsafe(length);
    let size = 0;
    for (let got = 1; got > 0 && size < least; size += got) {
      signal?.throwIfAborted();
      got = await readAt(fd, buffer, size, length - size, position + size);
    }
    step = search.next(buffer.subarray(0, size));
  }
  return step.value;
}

export function checkLineStarts(method: string, settings: Settings): void {
  const obstacle = obstacleToLineStarts(settings);
  if (obstacle === undefined) return;
  throw new RangeError(
    `${method}: ${obstacle}; convert the file to UTF-8, or read it from the start`,
  );
}

/** Finds where the lines of one file start. */
export class LineFinder {
  /** Where the first one does, after any mark. */
  readonly first: number;

  private constructor(
    readonly starts: LineStarts,
    base: number,
  ) {
    this.first = base + starts.decoder.markLength;
  }

  /** For the text that starts at `base`, and ends at `end` or with the file. */
  static *open(settings: Settings, base = 0, end = Infinity): Search<LineFinder> {
    const head = yield [base, Math.min(HEAD, end - base)];
    return new LineFinder(new LineStarts(head, head.length < HEAD, settings), base);
  }

  /** What a decoder must know to begin at a line's start. */
  entryAt(byte: number): Entry {
    const { encoding, isMarked } = this.starts.decoder;
    return { byte, encoding, marked: isMarked };
  }

  /** The first start of a line from `position` on, or else `limit` or the end of the file, whichever comes first. */
  *atOrAfter(position: number, limit = Infinity): Search<number> {
    if (position <= this.first) return this.first;
    for (let from = position; from < limit; from += BLOCK) {
      const { found, end } = yield* this.look(from, Math.min(from + BLOCK, limit));
      if (found.length > 0) return found[0];
      if (end < from + BLOCK) return Math.min(Math.max(end, position), limit);
    }
    return limit;
  }

  /** The last start of a line up to `position`, unless it is more than about `reach` bytes back. */
  *atOrBefore(position: number, reach = Infinity): Search<number | undefined> {
    for (let to = position + 1; to > this.first; to -= BLOCK) {
      if (position - to > reach) return undefined;
      const { found } = yield* this.look(Math.max(to - BLOCK, this.first), to);
      if (found.length > 0) return found.at(-1);
    }
    return this.first;
  }

  /** Where the line starts that `position` is in, also among separators that overlap. */
  *startOfLineAt(position: number): Search<number> {
    const { separator } = this.starts;
    let start = (yield* this.atOrBefore(position))!;
    for (let from = start; separator && from <= position; from += BLOCK) {
      const { found } = yield* this.look(
        from,
        Math.min(from + BLOCK, position + 1),
        "followsSeparator",
      );
      for (const end of found) if (end - separator.length >= start) start = end;
    }
    return start;
  }

  /** Where the last whole unit before `position` is, if it is a CR that ends a line. */
  *crBefore(position: number): Search<number | undefined> {
    const { starts, first } = this;
    const at = position - ((position - first) % starts.width) - starts.width;
    return at >= first && starts.isCr(yield [at, starts.width]) ? at : undefined;
  }

  /** The starts from `from` up to `to`, and the position at which the bytes that it has read end. */
  private *look(
    from: number,
    to: number,
    test: "isAt" | "followsSeparator" = "isAt",
  ): Search<{ found: number[]; end: number }> {
    const { starts, first } = this;
    const { margin, width } = starts;
    const base = Math.max(from - margin, first);
    const bytes = yield [base, to + margin - base];
    const end = base + bytes.length;
    const found = [];
    for (
      let at = first + Math.ceil((from - first) / width) * width;
      at < to && at <= end;
      at += width
    ) {
      if (starts[test](bytes, at - base)) found.push(at);
    }
    return { found, end };
  }
}
