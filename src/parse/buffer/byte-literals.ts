import { checkNumber, type NumberKind } from "../../contract/checks.js";
import { bytesOf } from "../../text/bytes.js";
import { detach } from "../../text/text-builder.js";
import { invalid } from "../../values/invalid.js";
import type { InputBuffer } from "./input-buffer.js";
import { comes } from "./scanning.js";

/** What a cursor on bytes can look for: a byte, bytes, or a string, which stands for its UTF-8. */
export type ByteLiteral = number | string | Uint8Array;

const BYTE: NumberKind = ["a byte", (n) => (n & 0xff) === n];

/** A parser has few literals, and uses them often. Only so many, of up to this length, are kept. */
const MOST_KEPT = 512;
const LONGEST_KEPT = 256;
const encoded = new Map<string | number, Uint8Array>();

function encode(literal: string | number): Uint8Array {
  const known = encoded.get(literal);
  if (known !== undefined) return known;
  const isByte = typeof literal === "number";
  const bytes = isByte ? Uint8Array.of(literal) : new TextEncoder().encode(literal);
  if (encoded.size >= MOST_KEPT) encoded.clear();
  if (bytes.length <= LONGEST_KEPT) encoded.set(isByte ? literal : detach(literal), bytes);
  return bytes;
}

/** Checks an argument of `method`, and gives its bytes. */
export function bytesOfLiteral(method: string, literal: ByteLiteral): Uint8Array {
  if (typeof literal === "number") checkNumber(undefined, method, "literal", literal, BYTE);
  if (typeof literal === "number" || typeof literal === "string") return encode(literal);
  const bytes = bytesOf(literal);
  if (bytes) return bytes;
  throw invalid(TypeError, method, "literal", "a byte, a string or a Uint8Array", literal);
}

/** How many bytes `literal` takes, if it comes next, and else -1. A byte or ASCII is compared with no encoding. */
export function lengthAhead(
  buffer: InputBuffer<Uint8Array>,
  method: string,
  literal: ByteLiteral,
): number {
  const { data, offset, end } = buffer;
  if (typeof literal === "number") {
    if (offset < end && (literal & 0xff) === literal) return data[offset] === literal ? 1 : -1;
  } else if (typeof literal === "string") {
    for (let i = 0; offset + i < end && literal.charCodeAt(i) < 0x80;) {
      if (data[offset + i] !== literal.charCodeAt(i)) return -1;
      if (++i === literal.length) return i;
    }
  }
  const bytes = bytesOfLiteral(method, literal);
  return comes(buffer, bytes) ? bytes.length : -1;
}
