import { concat, keep, NO_BYTES } from "../bytes.js";
import { type Codec, emitMarking, type Piece } from "./codec.js";

const REPLACEMENT = "\ufffd";
const REPLACEMENTS = /(\ufffd+)/;

/** Where a sequence starts that the end of `bytes` cuts short, or else their length. */
function completeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte >> 6 === 0b10) continue;
    const needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;
    return needed > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Holds cut sequences itself, because `TextDecoder` is much faster when it is not streaming. */
export class Utf8Codec implements Codec {
  private held = NO_BYTES;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void): void {
    const all = concat(this.held, chunk);
    const bytes = last ? all : all.subarray(0, completeLength(all));
    this.held = keep(all, bytes.length);

    const text = this.decoder.decode(bytes);
    if (!text.includes(REPLACEMENT)) return emit(text);

    // A real U+FFFD is EF BF BD. Any that appears in the stretches between those is a fault.
    let start = 0;
    for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
      if (bytes[at + 1] !== 0xbf || bytes[at + 2] !== 0xbd) continue;
      emitMarking(this.decoder.decode(bytes.subarray(start, at)), REPLACEMENTS, emit);
      emit(REPLACEMENT);
      start = at + 3;
    }
    emitMarking(this.decoder.decode(bytes.subarray(start)), REPLACEMENTS, emit);
  }
}
