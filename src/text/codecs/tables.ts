import { fromUnits } from "../bytes.js";
import type { Codec } from "./codec.js";

// The two WHATWG encodings that Node 20's TextDecoder lacks. Each has one label, its name.

/** ISO-8859-16 from 0xA0 up. */
const LATIN_10 =
  "\u00a0ĄąŁ€„Š§š©Ș«Ź\u00adźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏ" +
  "ĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ";

const TABLES = new Map<string, (byte: number) => number>([
  ["iso-8859-16", (byte) => (byte < 0xa0 ? byte : LATIN_10.charCodeAt(byte - 0xa0))],
  ["x-user-defined", (byte) => (byte < 0x80 ? byte : 0xf700 + byte)],
]);

export function tableCodec(encoding: string): Codec | undefined {
  const unitOf = TABLES.get(encoding);
  return (
    unitOf && { decode: (bytes, _last, emit) => emit(fromUnits(Uint16Array.from(bytes, unitOf))) }
  );
}
