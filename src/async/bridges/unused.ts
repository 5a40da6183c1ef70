/** What a borrower did not use, and its stream could not take back. The next reader gives this first. */
const unused = /* @__PURE__ */ new WeakMap<object, unknown[]>();

export function unusedOf<T>(stream: object): T[] {
  if (!unused.has(stream)) unused.set(stream, []);
  return unused.get(stream) as T[];
}
