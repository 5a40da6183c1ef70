import { DISPOSE } from "../contract/symbols.js";
import type { Source } from "../contract/types.js";
import { count, from, Iter } from "../sync/index.js";
import type { Option } from "../values/index.js";
import { describe, invalid } from "../values/invalid.js";
import { spy, type SpyIter } from "./spy.js";
import { type ResourceTracker, trackResources } from "./track-resources.js";
import { demand, read, type Reading, type Steps, type Subject } from "./trial.js";

/** How many items are read from an iterator that may be endless. */
const MOST = 1000;
/** How often `next()` is tried again after the end. */
const RETRIES = 3;

/** Makes a fresh subject over `source`, which it may ignore. */
export type Make = (source: Iter<unknown>) => Subject;

const isAdapter = (make: Make): boolean => make.length > 0;

/** One iterator under test, and the source that it was offered. */
class Trial {
  readonly subject: Subject;
  readonly source: SpyIter<unknown>;

  constructor(make: Make, items: Source<unknown>) {
    this.subject = make((this.source = spy(items)));
    if (typeof this.subject?.next !== "function") {
      throw invalid(TypeError, "checkProtocol", "make's result", "an iterator", this.subject);
    }
  }

  *expectEnded(after: string): Steps {
    for (let i = 0; i < RETRIES; i++) {
      const { items, ending } = yield* read(this.subject, 1);
      const got = ending === "more" ? `gave Some(${describe(items[0])})` : "threw";
      demand(
        ending === "none",
        3,
        `next() ${got} after ${after}`,
        typeof ending === "object" ? ending.thrown : undefined,
      );
    }
  }

  /** Reads it all. An error may be `reported` by a throw, or as an `Err` at the end. */
  *readToFailure(): Steps<{ ending: Reading["ending"]; reported: unknown }> {
    const { items, ending } = yield* read(this.subject, MOST);
    const last = items.at(-1) as { error?: unknown } | undefined;
    return { ending, reported: typeof ending === "object" ? ending.thrown : last?.error };
  }

  /** Closes as an owner would, and as often as an owner may. */
  *close(): Steps {
    yield this.subject.close?.();
    try {
      yield this.subject.close?.();
    } catch (error) {
      demand(false, 4, "a second close() threw", error);
    }
  }
}

/**
 * Items that two runs must agree on. Objects may be fresh each time, so only their places count.
 */
function sameItems(a: unknown[], b: unknown[]): boolean {
  return from(a).equals(b, (x, y) => Object.is(x, y) || (Object(x) === x && Object(y) === y));
}

function* checkClosing(
  make: Make,
  items: unknown[],
  pulls: number,
  tracker: ResourceTracker,
): Steps {
  const trial = new Trial(make, items);
  demand(trial.source.pulls === 0, 1, "it pulled its source before the first next()");
  const { ending } = yield* read(trial.subject, pulls);
  if (ending !== "more") yield* trial.expectEnded(ending === "none" ? "None" : "a throw");

  yield* trial.close();
  const when = `after close() ${ending === "more" ? `at item ${pulls}` : "at the end"}`;
  demand(!isAdapter(make) || trial.source.closes === 1, 4, `its source is still open ${when}`);
  const [leak] = tracker.open();
  demand(!leak, 4, `a resource is still open ${when}; it was made by ${leak?.stack}`);
  if (trial.subject.close) yield* trial.expectEnded("close()");
}

function* checkSourceFailure(make: Make, items: unknown[]): Steps {
  const failure = new Error("the source failed");
  let failed = false;
  const failing = count().map((i) => {
    if (i < Math.min(items.length, 1)) return items[i];
    failed = true;
    throw failure;
  });
  const trial = new Trial(make, failing);
  const { ending, reported } = yield* trial.readToFailure();
  demand(
    !failed || reported === failure,
    7,
    "its source's error was swallowed or replaced",
    reported,
  );
  if (ending !== "more") yield* trial.expectEnded("its source threw");
  yield* trial.close();
}

/** Another reader leaves the source early, which the subject must not take for the end of its items. */
function* checkSourceGone(make: Make, items: unknown[]): Steps {
  const whole = new Trial(make, items);
  yield* read(whole.subject, MOST);
  yield* whole.close();
  const trial = new Trial(make, items);
  trial.source.return();
  const { reported } = yield* trial.readToFailure();
  const isHeard = whole.source.pulls === 0 || reported instanceof TypeError;
  demand(isHeard, 3, "it has hidden that another reader had closed its source", reported);
  yield* trial.close();
}

/** Reads a second subject some other way, which must give what `next()` gave the first. */
function* checkSameItems(make: Make, items: unknown[]): Steps {
  const first = new Trial(make, items);
  const { items: expected } = yield* read(first.subject, MOST);
  yield* first.close();

  const second = new Trial(make, items);
  const { subject } = second;
  if (subject instanceof Iter) {
    const looped = from({ [Symbol.iterator]: () => subject[Symbol.iterator]() }).take(
      expected.length,
    );
    demand(sameItems(looped.collect(), expected), 10, "for…of gave other items than next()");
  } else {
    const calls = expected.map(() => subject.next());
    if (calls[0] instanceof Promise) {
      const values = ((yield Promise.all(calls)) as Option<unknown>[]).map((step) => step.value);
      demand(
        sameItems(values, expected),
        11,
        "overlapping calls gave other items than calls in turn",
      );
    }
  }
  yield* second.close();
}

export function* checkLaws(make: Make, items: unknown[]): Steps {
  const tracker = trackResources();
  try {
    for (const pulls of [0, 1, 2, MOST]) yield* checkClosing(make, items, pulls, tracker);
  } finally {
    tracker[DISPOSE]();
  }
  if (isAdapter(make)) {
    yield* checkSourceFailure(make, items);
    yield* checkSourceGone(make, items);
  }
  yield* checkSameItems(make, items);
}
