export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Recognises a `Uint8Array` or `Buffer` of any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** `held` followed by `bytes`. May be `bytes` itself. */
export function concat(held: Uint8Array, bytes: Uint8Array): Uint8Array {
  if (held.length === 0) return bytes;
  const both = new Uint8Array(held.length + bytes.length);
  both.set(held);
  both.set(bytes, held.length);
  return both;
}

/** A copy to keep past the current chunk, whose buffer the source may reuse. */
export function keep(bytes: Uint8Array, from: number): Uint8Array {
  return from < bytes.length ? new Uint8Array(bytes.subarray(from)) : NO_BYTES;
}

/** A string with one UTF-16 unit for each number. */
export function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  // In blocks, because each unit is an argument on the stack.
  for (let at = 0; at < units.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + 4096));
  }
  return text;
}

export function isHighSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xd800;
}
