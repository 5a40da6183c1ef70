/** For each length up to which ASCII is quicker to spell out than to decode, an array of that many arguments. */
export const SHORT: number[][] = /* @__PURE__ */ Array.from({ length: 33 }, (_, length) =>
  Array.from({ length }, () => 0),
);

type Slicer = (this: Uint8Array, start: number, end: number) => string;

/** The decoder of `Buffer`, where there is one. Unlike a `TextDecoder`, it needs no view to be made. */
const utf8Slice = /* @__PURE__ */ (() => {
  const { Buffer } = globalThis as { Buffer?: { prototype: { utf8Slice?: Slicer } } };
  try {
    const slicer = Buffer?.prototype.utf8Slice;
    return slicer?.call(Uint8Array.of(0x61, 0xc3, 0xa9), 1, 3) === "é" ? slicer : undefined;
  } catch {
    // It is not documented, and a copy of `Buffer` may refuse a plain array.
    return undefined;
  }
})();

/** The text of some UTF-8, or `undefined` if that takes a decoder, as it does for any that may be invalid. */
export function quickUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  const length = end - start;
  if (length < SHORT.length) {
    const units = SHORT[length];
    let bits = 0;
    for (let i = 0; i < length; i++) {
      units[i] = bytes[start + i];
      bits |= units[i];
    }
    if (bits < 0x80) return String.fromCharCode(...units);
  }
  const text = utf8Slice?.call(bytes, start, end);
  return text?.includes("\ufffd") ? undefined : text;
}
