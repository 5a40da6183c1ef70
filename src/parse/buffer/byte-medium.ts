import { bytesOf, joinBytes, NO_BYTES } from "../../text/bytes.js";
import {
  adviceOnStrings,
  byteDoubt,
  byteSite,
  bytesMeantBy,
  formatBytes,
} from "../diagnostics/byte-site.js";
import { quote } from "../diagnostics/escapes.js";
import { bytesOfLiteral } from "./byte-literals.js";
import { indexOfBytes } from "./byte-search.js";
import { type Medium, passUnits } from "./medium.js";

export const BYTES: Medium<Uint8Array> = {
  noun: "byte",
  itemIsUnit: true,
  empty: NO_BYTES,
  join: joinBytes,
  slice: (bytes, start, end) => bytes.subarray(start, end),
  handOver: (bytes) => bytes.slice(),
  indexOf: indexOfBytes,
  splits: () => false,
  pass: passUnits,
  // Bytes have no lines.
  originAfter: (page) => page.origin,
  site: byteSite,
  doubt: byteDoubt,
  literal: bytesOfLiteral,
  format(literal) {
    if (typeof literal === "string") return quote(literal);
    return formatBytes(bytesOf(literal) ?? Uint8Array.of(literal as number));
  },
  advice: (literal) => adviceOnStrings(bytesMeantBy(literal)),
};
