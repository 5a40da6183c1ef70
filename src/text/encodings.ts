// In a browser this is the browser's own `TextDecoder`. Elsewhere it follows the standard, as Node's does not for Korean and Big5.
import { normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding-browser.js";
import { concat, keep, NO_BYTES } from "./bytes.js";

/** The part of a `TextDecoder` that is used. */
export interface TextDecoding {
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

/** The canonical name for a label, if there is one. */
export function encodingOf(label: string): string | undefined {
  const name = label.trim().toLowerCase();
  if (name === "utf-32le" || name === "utf-32be") return name;
  // As Node spells it.
  const known = normalizeEncoding(name === "utf16le" ? "utf-16le" : name);
  return known === null || known === "replacement" ? undefined : known;
}

/** How many bytes an ASCII character takes. */
export function widthOf(encoding: string): number {
  return encoding.startsWith("utf-16") ? 2 : encoding.startsWith("utf-32") ? 4 : 1;
}

/** Whether it is an older encoding whose other characters mostly take two bytes. */
export function isMultiByte(encoding: string): boolean {
  return /^(big5|euc-|gb|shift_jis)/.test(encoding);
}

export function textDecoder(encoding: string, fatal = false): TextDecoding {
  return encoding.startsWith("utf-32")
    ? utf32Decoder(encoding === "utf-32le", fatal)
    : new TextDecoder(encoding, { fatal, ignoreBOM: true });
}

/** The standard has no UTF-32, but a byte-order mark or a stored place may name it. */
function utf32Decoder(littleEndian: boolean, fatal: boolean): TextDecoding {
  let held = NO_BYTES;
  return {
    decode(chunk, options) {
      const bytes = concat(held, chunk);
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const end = options?.stream ? bytes.length - (bytes.length % 4) : bytes.length;
      held = keep(bytes, end);
      const chars: string[] = [];
      for (let at = 0; at < end; at += 4) {
        const code = at + 4 <= end ? view.getUint32(at, littleEndian) : Infinity;
        const isValid = code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
        if (fatal && !isValid) throw new TypeError(`not valid UTF-32, at byte ${at}`);
        chars.push(String.fromCodePoint(isValid ? code : 0xfffd));
      }
      return chars.join("");
    },
  };
}

/** The text of `bytes`, which are all there is, or `undefined` if a fatal decoder finds any invalid. */
export function tryDecoding(decoder: TextDecoding, bytes: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
