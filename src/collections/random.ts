import { invalid } from "../values/invalid.js";

/** An integer from 0 up to but not including `size`. */
export function randomBelow(method: string, size: number, random: () => number): number {
  const fraction = random();
  if (fraction >= 0 && fraction < 1) return Math.floor(fraction * size);
  throw invalid(RangeError, method, "random's result", "at least 0 and below 1", fraction);
}
