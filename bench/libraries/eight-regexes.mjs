// nextiter again, with fewer constants for the same work.
import { wordCounter } from "../word-counter.mjs";

export const work = { constants: wordCounter(8) };
