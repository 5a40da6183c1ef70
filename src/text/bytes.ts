export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Binary data: a `Uint8Array`, a `Buffer`, an `ArrayBuffer`, a `DataView` or any other view. */
export type Binary = ArrayBufferView | ArrayBufferLike;

/** The bytes of binary data of any realm, not copied, or `undefined` if `value` is something else. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const tag = (value as ArrayBuffer | undefined)?.[Symbol.toStringTag];
  const isBuffer = tag === "ArrayBuffer" || tag === "SharedArrayBuffer";
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** `held` followed by `bytes`. May be `bytes` itself. */
export function concat(held: Uint8Array, bytes: Uint8Array): Uint8Array {
  return held.length === 0 ? bytes : joinBytes([held, bytes]);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** `subarray`, with no new view if that would be of all `bytes`. */
export function partOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return start === 0 && end >= bytes.length ? bytes : bytes.subarray(start, end);
}

/** A copy to keep past the current chunk, whose buffer the source may reuse. */
export function keep(bytes: Uint8Array, from: number): Uint8Array {
  return from < bytes.length ? new Uint8Array(bytes.subarray(from)) : NO_BYTES;
}

/** A string with one UTF-16 unit for each byte. */
export function fromUnits(units: Uint8Array): string {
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
