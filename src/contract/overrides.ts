import { checkReadable, type Fated } from "./fate.js";
import { ASYNC_DISPOSE, DISPOSE } from "./symbols.js";

// The library reads its own classes through their `$` members, which would pass over the `next` or `close` of a
// user's subclass. So such an iterator gets a stand-in, which calls those two, to be read in its place. That is
// looked into at the first read, because a constructor cannot yet see an override that is a class field.

interface Extensible extends Fated {
  next(): unknown;
  close(): unknown;
  [DISPOSE]?: unknown;
  [ASYNC_DISPOSE]?: unknown;
  /** The prototype of the library's class that this is, or extends. */
  readonly $builtIn: Extensible;
  $standIn?(): Extensible;
}

const standIns = /* @__PURE__ */ new WeakMap<object, Extensible>();

/** What the library is to read and to close for `iter`. */
export function standInOf<I extends Extensible>(iter: I): I {
  const { next, close } = iter.$builtIn;
  if ((iter.next === next && iter.close === close) || !iter.$standIn || iter.$closed) return iter;
  if (!standIns.has(iter)) standIns.set(iter, iter.$standIn());
  return standIns.get(iter) as I;
}

/** The same for a new reader: an adapter, a consumer or a loop. It throws if `iter` is gone. */
export function readerOf<I extends Extensible>(iter: I): I {
  // An open iterator that may have overrides has `null` here.
  if (iter.$fate === undefined) return iter;
  checkReadable(iter);
  const builtIn = iter.$builtIn;
  const hasOwnDispose =
    iter[DISPOSE] !== builtIn[DISPOSE] || iter[ASYNC_DISPOSE] !== builtIn[ASYNC_DISPOSE];
  if (hasOwnDispose && iter.close === builtIn.close) {
    throw new TypeError(
      "this iterator has its dispose method as a class field, which close() cannot run; write it as a method",
    );
  }
  return standInOf(iter);
}

/** Gives `iter` the fate of its stand-in, which has stepped it with `next()` and is about to call its `close()`. */
export function shareFate(standIn: Fated, iter: Fated): void {
  if ((iter.$fate ?? "ended") === "ended") iter.$fate = standIn.$fate;
}
