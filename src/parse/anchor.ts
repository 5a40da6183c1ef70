const anchored = new WeakMap<RegExp, RegExp>();

/** An escape, a character class, or (captured) a `^` that is neither. */
const CARET = /\\.|\[(?:\\.|[^\\\]])*\]|(\^)/gs;

/**
 * A sticky copy of `regex`, made once, which leaves the caller's `lastIndex` alone. A `^` that
 * means "start of input" is dropped: it would hold only at offset 0, and the caller means "here".
 */
export function anchor(regex: RegExp): RegExp {
  let sticky = anchored.get(regex);
  if (sticky === undefined) {
    const source = regex.multiline
      ? regex.source
      : regex.source.replace(CARET, (kept, caret?: string) => (caret ? "" : kept));
    sticky = new RegExp(source, `${regex.flags.replace(/[gy]/g, "")}y`);
    anchored.set(regex, sticky);
  }
  return sticky;
}
