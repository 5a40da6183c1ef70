import { detach } from "../../text/text-builder.js";
import { describe } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { outOfLine } from "../buffer/out-of-line.js";
import { CharSet, endOfShortRun, type Table } from "./char-set.js";
import { Pattern } from "./pattern.js";

// Finds the pattern of a RegExp. A constant is known by its identity. A literal is a new object each
// time that it runs, and is known by its text.

/** The cache starts afresh once the sources of its patterns, each with this overhead, are that long. */
const OVERHEAD = 64;
const CACHE_SIZE = 512 * OVERHEAD;

/** One in so many of the objects that are found by their text is noted, in case it is a constant. */
const SAMPLE = 251;

/** One class of ASCII characters with no letter, which means the same under any flags. Those are slow to ask for. */
const PLAIN_CLASS = /^(?:\[\^?(?:\\[rntds]|[ "',:;=_\d])+\]|\\[ds])$/;

/** A parser uses its regexes in much the same order each time, so each remembers what came next. */
class Entry {
  next: Entry = this;
  otherNext: Entry = this;
  regex: object = this;
  source: string | undefined;
  uses = 0;
  readonly heedsFlags: boolean;
  readonly isRestOfLine: boolean;
  /** The characters of its runs. It has none unless it is a test of one character. */
  readonly run: Table;

  constructor(
    readonly pattern?: Pattern,
    /** An entry with the same source and other flags. */
    readonly sibling?: Entry,
  ) {
    this.source = pattern?.source;
    this.heedsFlags = !PLAIN_CLASS.test(this.source ?? "");
    this.isRestOfLine = this.source === "[^\\r\\n]";
    this.run = (pattern && !pattern.takesSeveral ? pattern.chars : new CharSet(() => false)).table;
  }
}

const cache = {
  bySource: new Map<string, Entry>(),
  weight: 0,
  latest: /* @__PURE__ */ new Entry(),
};
/** A regex keeps its pattern for as long as the program keeps it, also when the cache starts afresh. */
const noted = new WeakMap<RegExp, Pattern>();

/** The entry of `regex`, if it is a constant that was expected. */
function guessed(regex: unknown): Entry | undefined {
  const { latest } = cache;
  if (latest.regex === regex) return latest;
  const guess = latest.next.regex === regex ? latest.next : latest.otherNext;
  if (guess.regex !== regex) return undefined;
  cache.latest = guess;
  return guess;
}

/** The pattern of `regex`. `what` is the argument's name and kind, for when it is no RegExp. */
export function patternOf(method: string, regex: RegExp, what: string): Pattern {
  return (guessed(regex) ?? lookUp(method, regex, what)).pattern!;
}

function lookUp(method: string, regex: RegExp, what: string): Entry {
  if (typeof regex?.exec !== "function") {
    throw new TypeError(`${method}: ${what}, got ${describe(regex)}`);
  }
  const { source } = regex;
  const { latest } = cache;
  let entry = latest.next.source === source ? latest.next : latest.otherNext;
  if (entry.source !== source || (entry.heedsFlags && entry.pattern!.flags !== regex.flags)) {
    entry = lookUpByText(regex, source);
    latest.otherNext = latest.next;
    latest.next = entry;
  }
  if (entry.uses++ === 0) noted.set(regex, entry.pattern!);
  // The source too, because the engine compares the very same string at once.
  if (entry.uses % SAMPLE === 0) [entry.regex, entry.source] = [regex, source];
  cache.latest = entry;
  return entry;
}

function lookUpByText(regex: RegExp, source: string): Entry {
  let entry = cache.bySource.get(source);
  if (entry?.regex === regex) return entry;
  const { flags } = regex;
  while (entry !== undefined && entry.pattern!.flags !== flags) entry = entry.sibling;
  if (entry !== undefined) return entry;
  if (cache.weight > CACHE_SIZE) {
    cache.bySource.clear();
    cache.weight = 0;
  }
  // A copy, because the source may be a slice of a large string.
  entry = new Entry(
    noted.get(regex) ?? new Pattern(detach(source), flags),
    cache.bySource.get(source),
  );
  cache.bySource.set(entry.source!, entry);
  cache.weight += source.length + OVERHEAD;
  return entry;
}

/**
 * The short path of `nextWhile` and `skipWhile`: the offset at which the run at the cursor ends. It is -1 unless that is in the
 * mirror at a known character, or at a line end. One who `counts` characters cannot take them unseen.
 */
export function endOfKnownRun(
  buffer: InputBuffer<string>,
  regex: unknown,
  counts: boolean,
): number {
  const entry = guessed(regex);
  if (entry !== undefined && !entry.isRestOfLine) return endOfShortRun(buffer, entry.run);
  return outOfLine(endOfOtherRun, buffer, entry ?? regex, counts);
}

function endOfOtherRun(buffer: InputBuffer<string>, test: unknown, counts: boolean): number {
  const entry = test instanceof RegExp ? lookUp("", test, "") : test;
  if (!(entry instanceof Entry)) return -1;
  if (counts || !entry.isRestOfLine) return endOfShortRun(buffer, entry.run);
  const stop = buffer.mirror.endOfLine(buffer.data, buffer.offset);
  return stop < buffer.end ? stop : -1;
}
