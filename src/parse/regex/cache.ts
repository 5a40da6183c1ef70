import { detach } from "../../text/text-builder.js";
import { describe } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { CharSet, endOfShortRun, type Table } from "./char-set.js";
import { Pattern } from "./pattern.js";

// Finds the pattern of a RegExp. A constant is found by its identity. A literal is a new object each
// time that it runs, and is found by its text.

/** A cache starts afresh once the sources of its patterns, each with this overhead, are that long. */
const OVERHEAD = 64;
const CACHE_SIZE = 512 * OVERHEAD;

/** One in so many of the objects that are found by their text is noted, in case it is a constant. */
const SAMPLE = 251;

const weightOf = (pattern: Pattern): number => pattern.source.length + OVERHEAD;

interface ByText {
  readonly pattern: Pattern;
  uses: number;
  /** An entry with the same source and other flags. */
  readonly sibling: ByText | undefined;
}

/** A parser uses its regexes in much the same order each time, so each remembers what came next. */
class Constant {
  next: Constant = this;
  otherNext: Constant = this;
  /** The characters of its runs. It has none unless it is a test of one character. */
  readonly run: Table;

  constructor(
    readonly regex: object,
    readonly pattern: Pattern | undefined,
  ) {
    this.run = (pattern && !pattern.takesSeveral ? pattern.chars : new CharSet(() => false)).table;
  }
}

const noConstant = (): Constant => new Constant({}, undefined);

const texts = { bySource: new Map<string, ByText>(), weight: 0 };
/** The objects that have been noted. Each keeps its pattern for as long as the program keeps it. */
const noted = new WeakMap<RegExp, Pattern>();
const constants = { byRegex: new WeakMap<RegExp, Constant>(), weight: 0 };
const recent = { constant: /* @__PURE__ */ noConstant() };

/** The pattern of `regex`. `what` is the argument's name and kind, for when it is no RegExp. */
export function patternOf(method: string, regex: RegExp, what: string): Pattern {
  const { constant } = recent;
  if (constant.regex === regex) return constant.pattern!;
  const guess = constant.next.regex === regex ? constant.next : constant.otherNext;
  if (guess.regex !== regex) return lookUp(method, regex, what);
  recent.constant = guess;
  return guess.pattern!;
}

function lookUp(method: string, regex: RegExp, what: string): Pattern {
  const pattern = noted.get(regex);
  if (pattern === undefined) return lookUpByText(method, regex, what);
  const constant = constants.byRegex.get(regex) ?? addConstant(regex, pattern);
  const previous = recent.constant;
  previous.otherNext = previous.next;
  previous.next = constant;
  recent.constant = constant;
  return pattern;
}

function addConstant(regex: RegExp, pattern: Pattern): Constant {
  // Each holds those that came next, so short-lived ones would pile up in a chain.
  if (constants.weight > CACHE_SIZE) {
    constants.byRegex = new WeakMap();
    constants.weight = 0;
    recent.constant = noConstant();
  }
  const constant = new Constant(regex, pattern);
  constants.byRegex.set(regex, constant);
  constants.weight += weightOf(pattern);
  return constant;
}

function lookUpByText(method: string, regex: RegExp, what: string): Pattern {
  if (typeof regex?.exec !== "function") {
    throw new TypeError(`${method}: ${what}, got ${describe(regex)}`);
  }
  const { source, flags } = regex;
  let entry = texts.bySource.get(source);
  while (entry !== undefined && entry.pattern.flags !== flags) entry = entry.sibling;
  // A copy, because the source may be a slice of a large string.
  entry ??= addText(new Pattern(detach(source), flags));
  if (entry.uses++ % SAMPLE === 0) noted.set(regex, entry.pattern);
  return entry.pattern;
}

function addText(pattern: Pattern): ByText {
  if (texts.weight > CACHE_SIZE) {
    texts.bySource.clear();
    texts.weight = 0;
  }
  const entry = { pattern, uses: 0, sibling: texts.bySource.get(pattern.source) };
  texts.bySource.set(pattern.source, entry);
  texts.weight += weightOf(pattern);
  return entry;
}

/**
 * The short path of `nextWhile` and `skipWhile`: the offset at which the run at the cursor ends. It is -1
 * unless `regex` is a constant that was expected, and the run ends in the mirror at a known character.
 */
export function endOfKnownRun(buffer: InputBuffer<string>, regex: unknown): number {
  let { constant } = recent;
  if (constant.regex !== regex) {
    constant = constant.next.regex === regex ? constant.next : constant.otherNext;
    if (constant.regex !== regex) return -1;
    recent.constant = constant;
  }
  return endOfShortRun(buffer, constant.run);
}
