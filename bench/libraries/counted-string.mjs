// nextiter again, with `string(n)` on as many fields of ASCII, which have no ends.
import { FIELD_LENGTH, fields } from "../traffic.mjs";
import { readingFields } from "./nextiter.mjs";

const plain = fields("");
const read = readingFields((input) => input.string(FIELD_LENGTH));
const counted = () => read(plain);

export const work = { line: counted, cstring: counted, latin1: counted };
