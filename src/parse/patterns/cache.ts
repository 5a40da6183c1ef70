import { describe } from "../../values/invalid.js";
import { Pattern } from "./pattern.js";

/** How many patterns are kept before the cache starts afresh. */
const CACHE_SIZE = 512;

interface Entry {
  readonly pattern: Pattern;
  /** The RegExp last seen with this source and these flags, which spares reading its flags. */
  latest: RegExp;
  /** An entry with the same source and other flags. */
  readonly sibling: Entry | undefined;
}

const bySource = new Map<string, Entry>();

/** The RegExp objects that have come twice, and so are constants, with their patterns. */
const constants: RegExp[] = [];
const patterns: Pattern[] = [];
const CONSTANTS = 8;
let nextSlot = 0;

/** The pattern of `regex`. `what` is the argument's name and kind, for when it is no RegExp. */
export function patternOf(method: string, regex: RegExp, what = "regex must be a RegExp"): Pattern {
  for (let i = 0; i < constants.length; i++) if (constants[i] === regex) return patterns[i];
  return lookUp(method, regex, what);
}

/** A literal is a new object each time it runs, so its text is the key. */
function lookUp(method: string, regex: RegExp, what: string): Pattern {
  if (typeof regex?.exec !== "function")
    throw new TypeError(`${method}: ${what}, got ${describe(regex)}`);
  const first = bySource.get(regex.source);
  if (first?.latest !== regex) return findPattern(regex, first);
  nextSlot %= CONSTANTS;
  constants[nextSlot] = regex;
  return (patterns[nextSlot++] = first.pattern);
}

function findPattern(regex: RegExp, first: Entry | undefined): Pattern {
  const { flags } = regex;
  let entry = first;
  while (entry !== undefined && entry.pattern.flags !== flags) entry = entry.sibling;
  if (entry === undefined) {
    if (bySource.size >= CACHE_SIZE) bySource.clear();
    entry = { pattern: new Pattern(regex.source, flags), latest: regex, sibling: first };
    bySource.set(regex.source, entry);
  }
  entry.latest = regex;
  return entry.pattern;
}
