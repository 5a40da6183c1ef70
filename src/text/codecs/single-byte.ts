import { runtimeTable, type Scheme, within } from "./legacy.js";

/** ISO-8859-16 from 0xA0 up. */
const LATIN_10 =
  "\u00a0ĄąŁ€„Š§š©Ș«Ź\u00adźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏ" +
  "ĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ";

/** Where Node 20 departs from the standard: the right text of a byte, or else `undefined`. */
const CORRECTIONS: Record<string, ((byte: number) => string | undefined) | undefined> = {
  "iso-8859-16": (byte) => LATIN_10[byte - 0xa0] ?? String.fromCharCode(byte),
  "x-user-defined": (byte) => String.fromCharCode(0xf700 + byte),
  "koi8-u": (byte) => (byte === 0xae ? "ў" : byte === 0xbe ? "Ў" : undefined),
  "windows-874": (byte) => (within(byte, 0xdb, 0xde) || byte >= 0xfc ? "" : undefined),
  "windows-1253": (byte) => (byte === 0xaa ? "" : undefined),
  "windows-1255": (byte) => (byte === 0xca ? "\u05ba" : undefined),
};

export function singleByte(encoding: string): Scheme {
  const table = runtimeTable(encoding);
  return { length: () => 1, text: (byte) => CORRECTIONS[encoding]?.(byte[0]) ?? table(byte) };
}
