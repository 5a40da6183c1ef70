/**
 * Calls the general form of a step from its short path. The engine inlines a call that always goes to
 * one function, and a method that has swallowed its fallback is too large to be inlined into a parser.
 * Every fallback passes through this one call, so that none is swallowed.
 */
export function outOfLine<A, B, C, R>(fallback: (a: A, b: B, c: C) => R, a: A, b: B, c?: C): R {
  return fallback(a, b, c!);
}
