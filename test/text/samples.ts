import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import fc from "fast-check";

const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)!).buffer);

/** How a text is written in each kind of encoding. `label` is what the reader must be told. */
const ENCODINGS: { label?: string; extra: string[]; write(text: string): Uint8Array }[] = [
  { extra: [..."é€😀\ufffd\ufeff"], write: (text) => Buffer.from(text) },
  { extra: [..."é😀\ufeff"], write: (text) => Buffer.from(`\ufeff${text}`) },
  { label: "latin1", extra: [..."é😀"], write: (text) => Buffer.from(`\ufeff${text}`) },
  { extra: [..."é😀\u0a00\u0d0a"], write: (text) => Buffer.from(`\ufeff${text}`, "utf16le") },
  {
    label: "utf-16be",
    extra: [..."é😀\u0a00"],
    write: (text) => Buffer.from(text, "utf16le").swap16(),
  },
  { extra: [..."é😀\u0a00"], write: (text) => utf32(`\ufeff${text}`) },
  { label: "utf-32be", extra: [..."é😀"], write: (text) => utf32(text).swap32() },
  { label: "windows-1252", extra: ["é", "ÿþ"], write: (text) => Buffer.from(text, "latin1") },
  { label: "shift_jis", extra: [..."表ｱあ"], write: createMultibyteEncoder("shift_jis") },
  { label: "euc-jp", extra: [..."表ｱ"], write: createMultibyteEncoder("euc-jp") },
  { label: "gb18030", extra: [..."中€😀ß"], write: createMultibyteEncoder("gb18030") },
];

const BAD_BYTES = [
  [0xff],
  [0x80],
  [0xe2, 0x82],
  [0xf0, 0x9f],
  [0xf0, 0x9f, 0x98],
  [0xed, 0xa0],
  [0x81],
];

/** Text made of `words`, in any encoding, with now and then some bytes that are invalid in it. */
export const encodedText = (words: string[]) =>
  fc.constantFrom(...ENCODINGS).chain(({ label, extra, write }) =>
    fc
      .record({
        parts: fc.array(fc.constantFrom(...words, ...extra), { maxLength: 25, size: "max" }),
        faults: fc.oneof(
          fc.constant([]),
          fc.array(fc.tuple(fc.nat(99), fc.constantFrom(...BAD_BYTES)), { maxLength: 3 }),
        ),
        invalid: fc.constantFrom("error", "replace"),
      })
      .map(({ parts, faults, invalid }) => {
        const bytes = [...write(parts.join(""))];
        // Not into a mark: without that, wide text is refused as a whole.
        for (const [at, bad] of faults) bytes.splice(4 + (at % (bytes.length + 1)), 0, ...bad);
        return { data: Buffer.from(bytes), options: { encoding: label, invalid } };
      }),
  );
