// The library reads its own classes through their `$` members, which would pass over the `next` or `close` of a
// user's subclass. So the constructor gives such an iterator a stand-in, which calls those two, to be read in its place.

interface Extensible {
  next(): unknown;
  close(): unknown;
  readonly $closed: boolean;
  /** The prototype of the library's class that this is, or extends. */
  readonly $builtIn: Extensible;
  $standIn?(): Extensible;
}

/** It is made for the first stand-in, so that a program with none pays nothing to look for one. */
let standIns: WeakMap<object, Extensible> | undefined;

/** Gives `iter` a stand-in if it needs one, or else marks its class as one that need not be looked at again. */
export function noteOverrides(iter: Extensible, Class: object): void {
  const { next, close } = iter.$builtIn;
  if (iter.next === next && iter.close === close) Reflect.set(Class, "$plain", Class);
  else if (iter.$standIn) (standIns ??= new WeakMap()).set(iter, iter.$standIn());
}

/** What an adapter or a consumer is to read for `iter`. */
export function readerOf<I extends Extensible>(iter: I): I {
  return standIns === undefined || iter.$closed ? iter : ((standIns.get(iter) as I) ?? iter);
}
