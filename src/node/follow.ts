import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type AsyncIter, readHandle } from "../async/index.js";
import { checkNumber, INDEX, type NumberKind } from "../contract/checks.js";
import { ignore } from "../contract/closing.js";
import { type Skipped, unlessSkipped } from "../contract/skipped.js";
import { type LinesOptions, resolveTextOptions, type Settings } from "../text/options.js";
import type { TextError } from "../text/text-error.js";
import { Err, None, type Option, Result, Some } from "../values/index.js";
import { markLast } from "../values/tag.js";
import { checkPath, type FileError, isDenied, unlessMissing } from "./file.js";
import { findIn, identifyAsync, idOf } from "./identity.js";
import { checkLineStarts } from "./line-search.js";
import { bookmark, type Bookmark, type Line, METHOD, Tail } from "./tail.js";

/** Options of {@link followLines}. */
export interface FollowOptions extends LinesOptions {
  /** The offset of the first byte, which moves on to where a line starts. Default: the end of the file, at the call. */
  start?: number;
  /** How long it waits before it looks at a quiet or missing file again. Default 250. */
  intervalMs?: number;
}

const INTERVAL: NumberKind = ["a positive number below 2^31", (n) => n > 0 && n < 2 ** 31];
/** How long it waits for permission to read a new file, and for more lines in one that is deleted, in milliseconds. */
const PATIENCE = 5000;

/** Tells when a state has lasted too long. */
class Patience {
  private since: number | undefined = undefined;

  /** Notes that the state holds now, and says whether it has for `PATIENCE`. */
  runsOut(): boolean {
    this.since ??= performance.now();
    return performance.now() - this.since >= PATIENCE;
  }

  reset(): void {
    this.since = undefined;
  }
}

/** Follows a path from one file to the next. */
class Follower {
  private tail: Tail | undefined = undefined;
  /** The file that has taken the path, while the old one is being finished. */
  private successor: Tail | undefined = undefined;
  private readonly denied = new Patience();
  private readonly deleted = new Patience();
  private reading: Promise<unknown> | undefined = undefined;
  private hasFailed = false;

  constructor(
    private readonly path: string,
    private readonly settings: Settings,
    private readonly intervalMs: number,
    private readonly signal: AbortSignal,
    /** What the call has found, until the first look. */
    private atCall: Result<Bookmark, unknown> | undefined,
  ) {}

  /** The next few lines, which may be none. */
  async next(): Promise<Option<Line[]>> {
    if (this.hasFailed || this.tail?.hasFailed) return None;
    const reading = this.lookPatiently();
    this.reading = reading;
    const lines = await reading;
    const { intervalMs, signal } = this;
    if (lines === undefined) await sleep(intervalMs, undefined, { signal }).catch(ignore);
    return Some(lines ?? []);
  }

  async close(): Promise<void> {
    // Closed under a read, the descriptor's number could go to another file before that read runs.
    await this.reading;
    this.tail?.close();
    this.successor?.close();
  }

  /** logrotate makes a new file first, and then lets others read it. */
  private async lookPatiently(): Promise<Line[] | undefined> {
    try {
      const lines = await this.look();
      this.denied.reset();
      return lines;
    } catch (error) {
      if (isDenied(error) && !this.atCall?.isErr() && !this.denied.runsOut()) return undefined;
      this.hasFailed = true;
      return [markLast(Err(error as FileError))];
    }
  }

  /** Gives `undefined` if there is nothing new. */
  private async look(): Promise<Line[] | undefined> {
    if (this.atCall?.isOk()) this.tail = await this.openMarked(this.atCall.value);
    else if (this.atCall?.isErr()) unlessMissing(this.atCall.error);
    this.atCall = undefined;
    this.tail ??= await this.open(this.path);
    const { tail } = this;
    if (tail === undefined) return undefined;
    const lines = await tail.read();
    if (lines !== undefined) {
      this.deleted.reset();
      return lines;
    }
    if (this.successor || ((await tail.isDeleted()) && this.deleted.runsOut()))
      return this.leave(tail);
    this.successor = await this.openSuccessor(tail);
    // With a successor, the old file is read once more at once.
    return this.successor && [];
  }

  private leave(tail: Tail): Line[] {
    this.tail = this.successor;
    this.successor = undefined;
    this.deleted.reset();
    return tail.finish();
  }

  private open(path: string): Promise<Tail | undefined> {
    return Tail.open(path, this.settings, this.signal);
  }

  /** The file of the call, which may have been renamed since, if it still has what it had then. */
  private async openMarked(mark: Bookmark): Promise<Tail | undefined> {
    const unmoved = await this.openIf(mark.path, (tail) => tail.goTo(mark));
    const renamed = unmoved ? undefined : await findIn(dirname(mark.path), mark.stats);
    return renamed === undefined ? unmoved : this.openIf(renamed, (tail) => tail.goTo(mark));
  }

  /** A writer goes on with the old file until it has opened the new one, so an empty one is no reason to leave. */
  private async openSuccessor(old: Tail): Promise<Tail | undefined> {
    const succeeds = (stats: Tail["stats"]): boolean =>
      stats.size > 0n && idOf(stats) !== idOf(old.stats);
    const now = await identifyAsync(this.path).catch(unlessMissing);
    return now && succeeds(now)
      ? this.openIf(this.path, ({ stats }) => succeeds(stats))
      : undefined;
  }

  private async openIf(
    path: string,
    test: (tail: Tail) => boolean | Promise<boolean>,
  ): Promise<Tail | undefined> {
    const tail = await this.open(path);
    let isWanted = false;
    try {
      isWanted = tail !== undefined && (await test(tail));
      return isWanted ? tail : undefined;
    } finally {
      if (!isWanted) tail?.close();
    }
  }
}

/**
 * The lines that are added to a file, each once it is whole, as `tail -F` shows them. It finishes a file that was
 * renamed away before it opens the new one, starts again after a truncation, and waits for a file that is missing.
 * It ends only when it is closed, or with an `Err` for a failure to read or a line past `maxLength`.
 *
 * @example
 * ```ts
 * import { appendFileSync } from "node:fs";
 * appendFileSync("server.log", "old\n");
 * const added = followLines("server.log");
 * appendFileSync("server.log", "new\n");
 * await added.first(); // => Some(Ok("new"))
 * ```
 */
export function followLines(
  path: string | URL,
  options: FollowOptions = {},
): AsyncIter<Result<string, TextError | FileError>> {
  const file = checkPath(METHOD, "path", path);
  const settings = resolveTextOptions(undefined, METHOD, options);
  const { start, intervalMs = 250 } = options;
  checkLineStarts(METHOD, settings);
  checkNumber(undefined, METHOD, "intervalMs", intervalMs, INTERVAL);
  if (start !== undefined) checkNumber(undefined, METHOD, "start", start, INDEX);
  const atCall = Result.try(() => bookmark(file, start));
  const all = readHandle<Follower, Line[]>(METHOD, {
    open: (signal) => new Follower(file, settings, intervalMs, signal, atCall),
    next: (follower) => follower.next(),
    close: (follower) => follower.close(),
  }).flatten();
  const lines = settings.onSkip ? all.filter(unlessSkipped(settings.onSkip)) : all;
  return lines as AsyncIter<Exclude<Line, Skipped>>;
}
