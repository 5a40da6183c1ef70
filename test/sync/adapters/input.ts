import fc from "fast-check";

const list = fc.array(fc.constantFrom(0, 1, 2, 3, 4, undefined, NaN), { maxLength: 9 });

export const inputs = fc.record({ xs: list, ys: list, n: fc.integer({ min: 1, max: 4 }) });
export const EMPTY = { xs: [], ys: [], n: 1 };

/** chai compares errors by identity, so an `Err` of one is compared by its text. */
export const spelled = (value: any) => (value?.error instanceof Error ? String(value) : value);
