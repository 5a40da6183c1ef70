import { sharedLength } from "./medium.js";

/** From this length on, a literal is found sooner by skipping than by looking for its first byte. */
const LONG = 4;

/** For each byte, how far a search may move on when that byte stands under the literal's last. */
const skips = /* @__PURE__ */ new Uint8Array(256);

/** Where `literal` first stands in `bytes` from `from` on, or -1. */
export function indexOfBytes(bytes: Uint8Array, literal: Uint8Array, from: number): number {
  if (literal.length === 0) return from;
  // A near match is the usual one, and does not repay filling the table.
  const near = literal.length < LONG ? bytes.length : Math.min(from + 256, bytes.length);
  const first = literal[0];
  for (let at = from; at < near; at++) {
    if (bytes[at] === first && sharedLength(bytes, at, literal) === literal.length) return at;
  }
  return near < bytes.length ? searchBySkipping(bytes, literal, near) : -1;
}

/** Horspool's search. */
function searchBySkipping(bytes: Uint8Array, literal: Uint8Array, from: number): number {
  const last = literal.length - 1;
  skips.fill(Math.min(literal.length, 255));
  for (let i = 0; i < last; i++) skips[literal[i]] = Math.min(last - i, 255);
  for (let at = from; at + last < bytes.length; at += skips[bytes[at + last]]) {
    if (bytes[at + last] === literal[last] && sharedLength(bytes, at, literal) > last) return at;
  }
  return -1;
}
