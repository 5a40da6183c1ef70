import { work as ours } from "./nextiter.mjs";

export const work = { yielding: ours.framesAsync };
