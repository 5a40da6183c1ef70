// nextiter again, with each cursor read to its end before the next.
import { twoApart } from "../word-counter.mjs";
import { readingMembers } from "./nextiter.mjs";

export const work = { twoCursors: twoApart, zipMembers: readingMembers(1) };
