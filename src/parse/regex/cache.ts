import { describe } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { CharSet, endOfUnits, Verdict } from "./char-set.js";
import { Pattern } from "./pattern.js";

// Finds the pattern of a RegExp. A constant is found by its identity. A literal is a new object each
// time that it runs, and is found by its text.

/** How many texts, or constants, are kept before the cache starts afresh. */
const CACHE_SIZE = 512;

interface ByText {
  readonly pattern: Pattern;
  /** The RegExp last seen with this source and these flags. If it comes again, it is a constant. */
  latest: RegExp;
  /** An entry with the same source and other flags. */
  readonly sibling: ByText | undefined;
}

/** A parser uses its regexes in much the same order each time, so each remembers what came next. */
class Constant {
  next: Constant = this;
  otherNext: Constant = this;
  /** The characters of its runs. It has none unless it is a test of one character. */
  readonly run: CharSet;

  constructor(
    readonly regex: object,
    readonly pattern: Pattern | undefined,
  ) {
    this.run = pattern && !pattern.takesSeveral ? pattern.chars : new CharSet(() => false);
  }
}

const bySource = new Map<string, ByText>();
const noConstant = (): Constant => new Constant({}, undefined);
const constants = { byRegex: new WeakMap<RegExp, Constant>(), count: 0 };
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
  const constant = constants.byRegex.get(regex);
  if (constant === undefined) return lookUpByText(method, regex, what);
  const previous = recent.constant;
  previous.otherNext = previous.next;
  previous.next = constant;
  recent.constant = constant;
  return constant.pattern!;
}

function addConstant(regex: RegExp, pattern: Pattern): void {
  // Each holds those that came next, so short-lived ones would pile up in a chain.
  if (++constants.count % CACHE_SIZE === 0) {
    constants.byRegex = new WeakMap();
    recent.constant = noConstant();
  }
  constants.byRegex.set(regex, new Constant(regex, pattern));
}

function lookUpByText(method: string, regex: RegExp, what: string): Pattern {
  if (typeof regex?.exec !== "function") {
    throw new TypeError(`${method}: ${what}, got ${describe(regex)}`);
  }
  const { source, flags } = regex;
  const first = bySource.get(source);
  let entry = first;
  while (entry !== undefined && entry.pattern.flags !== flags) entry = entry.sibling;
  if (entry === undefined) {
    if (bySource.size >= CACHE_SIZE) bySource.clear();
    entry = { pattern: new Pattern(source, flags), latest: regex, sibling: first };
    bySource.set(source, entry);
  } else if (entry.latest === regex) {
    addConstant(regex, entry.pattern);
  }
  entry.latest = regex;
  return entry.pattern;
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
  const { offset, mirror } = buffer;
  if (offset >= mirror.end) return -1;
  const { table } = constant.run;
  const { start, units } = mirror;
  const at = endOfUnits(table, units, offset - start);
  return table[units[at]] === Verdict.Out ? start + at : -1;
}
