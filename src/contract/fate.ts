import { END, type End, isEnd, type Poll, type Sink } from "./signals.js";

// Law 3, for both sides. A closed stage answers a raw pull with `END`, whatever has closed it, so that no step has to
// check. The reader that gets that `END` then looks at the stage's fate: the functions here do both.

/** How an iterator has come to its end. The first cause stands, so it is always written with `??=`. */
export type Fate =
  /** It has reached its end under `next()` or `byRef()`. Only such a one may be given a new reader. */
  | "ended"
  /** A reader that owns it has reached its end. */
  | "read"
  /** A reader has closed it before its end. */
  | "cut"
  /** A `using` has closed it before its end. */
  | "disposed"
  /** The program has called its `close()`. */
  | "closed"
  | "threw";

/** A source or a reader, as far as law 3 goes. */
export interface Fated {
  /** @internal */
  $fate?: Fate | null;
  /**
   * Whether a source somewhere upstream was stopped, so that the end of the items is not the end of the input.
   *
   * @internal
   */
  $isPartial?: boolean;
  /** @internal */
  readonly $closed?: boolean;
}

/** A source, as a rule that serves both sides sees it. A sync one never says `WAIT`. */
export interface Pollable<T> extends Fated {
  /** @internal */
  $pull(): Poll<T>;
  /** @internal */
  $next(reader?: Fated): Poll<T>;
}

const ANEW = "write a function that makes a new one";

const WHAT_HAPPENED = {
  read: `has already been read to its end; to read it twice, collect() it first, or ${ANEW}`,
  cut: "was closed before its end by another reader, such as first(), take, a break or destructuring; lend it to that reader with byRef()",
  disposed:
    "was closed at the end of its using block; finish reading it inside the block, with an await if that is async",
  closed: `has been closed by its close(); to read it again, ${ANEW}`,
  threw: `has already thrown an error, which closed it; to try again, ${ANEW}`,
};

/** A read of an iterator that is gone. */
export class GoneError extends TypeError {
  constructor(fate: keyof typeof WHAT_HAPPENED) {
    super(`this iterator ${WHAT_HAPPENED[fate]}`);
  }
}

/** Throws unless `source` may be given a new reader. */
export function checkReadable(source: Fated & { $closing?: { thrown: unknown } }): void {
  const fate = source.$fate;
  // An async iterator may still have its error to give, if the reader that caused it has left.
  if (fate != null && fate !== "ended" && !source.$closing?.thrown) throw new GoneError(fate);
}

/** Whether the items of `source` have stopped short of the end of its input. */
export function isPartial(source: Fated): boolean {
  const fate = source.$fate;
  return source.$isPartial === true || (fate != null && fate !== "ended" && fate !== "read");
}

/**
 * For a `reader` that has got `END` from `source`: throws if `source` was closed behind its back. A reader that is
 * closed itself has caused that, from inside a callback, and ends quietly.
 */
export function checkEnd(source: Fated, reader?: Fated): End {
  if (!isPartial(source)) return END;
  const fate = source.$fate;
  if ((fate === "cut" || fate === "disposed") && !reader?.$closed) throw new GoneError(fate);
  if (reader) reader.$isPartial = true;
  return END;
}

/** `checkEnd`, which first records that `source` has reached its end. */
export function noteEnd(source: Fated, reader?: Fated, fate: Fate = "read"): End {
  source.$fate ??= fate;
  return checkEnd(source, reader);
}

/** `source.$pull()`, which records a throw. An `END` is left for the caller to note. */
export function pullUnchecked<P>(source: Fated & { $pull(): P }): P {
  try {
    return source.$pull();
  } catch (error) {
    source.$fate ??= "threw";
    throw error;
  }
}

/** How `reader` pulls a source that it will close itself, after `END` or a throw. */
export function pull<P>(source: Fated & { $pull(): P }, reader: Fated | undefined): P {
  const item = pullUnchecked(source);
  if (isEnd(item)) noteEnd(source, reader);
  return item;
}

/** The same for `$drive`. An error may come from `sink`, so `reader` has thrown only if `source` has. */
export function drive<T>(
  source: Fated & { $drive(sink: Sink<T>): boolean },
  sink: Sink<T>,
  reader: Fated | undefined,
): boolean {
  try {
    if (!source.$drive(sink)) return false;
    noteEnd(source, reader);
    return true;
  } catch (error) {
    if (reader && isPartial(source)) reader.$fate ??= "threw";
    throw error;
  }
}
