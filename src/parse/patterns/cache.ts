import { invalid } from "../../values/invalid.js";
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

/** The pattern of `regex`. A literal is a new object each time it runs, so its text is the key. */
export function patternOf(
  method: string,
  regex: RegExp,
  name = "regex",
  wanted = "a RegExp",
): Pattern {
  if (typeof regex?.exec !== "function") throw invalid(TypeError, method, name, wanted, regex);
  const first = bySource.get(regex.source);
  return first?.latest === regex ? first.pattern : findPattern(regex, first);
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
