/// <reference lib="esnext.disposable" preserve="true" />

// Where a browser lacks these symbols, compiled `using` looks for the registered ones.

export const DISPOSE: typeof Symbol.dispose =
  Symbol.dispose ?? (Symbol.for("Symbol.dispose") as never);

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as never);

/** Where a test that is made of other tests keeps the form of itself that waits for their promises. */
export const AWAITING: unique symbol = /* @__PURE__ */ Symbol.for("nextiter.awaiting");

export function awaiting<F>(test: F): F {
  return (test as { [AWAITING]?: F })[AWAITING] ?? test;
}
