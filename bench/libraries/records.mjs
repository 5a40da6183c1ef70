// nextiter again, with `records` in place of `locatedRecords`.
import { work as plain } from "./nextiter.mjs";

export const work = { located: plain.csv };
