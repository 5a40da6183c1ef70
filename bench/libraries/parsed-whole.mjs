// nextiter again, on a reply that has all come.
import { bytes } from "../../dist/index.js";
import { reply } from "../traffic.mjs";

export const work = { longReply: ({ whole }) => bytes(whole).parseNext(reply).unwrap().length };
