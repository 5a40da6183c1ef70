/// <reference lib="esnext.disposable" preserve="true" />

// Where a browser lacks these symbols, compiled `using` looks for the registered ones.

export const DISPOSE: typeof Symbol.dispose =
  Symbol.dispose ?? (Symbol.for("Symbol.dispose") as never);

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for("Symbol.asyncDispose") as never);
