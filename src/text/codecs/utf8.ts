import { concat, keep, NO_BYTES, partOf } from "../bytes.js";
import { quickUtf8 } from "../quick-utf8.js";
import { type Codec, emitMarking, type Piece, type Tally } from "./codec.js";

const REPLACEMENT = "\ufffd";
const REPLACEMENTS = /(\ufffd+)/;

/** Up to this size, most of the time of a `TextDecoder` goes on the call itself. */
const SMALL = 1024;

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

/** How many bytes the U+FFFD for the sequence at `at` stands for: as many as could have begun a character. */
function faultLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (lead < 0xe0 || lead > 0xf4 || !(bytes[at + 1] >= low && bytes[at + 1] <= high)) return 1;
  return bytes[at + 2] >> 6 === 0b10 ? 3 : 2;
}

function noteFaults(bytes: Uint8Array, text: string, tally: Tally): void {
  for (let index = 0, at = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isShort = unit < 0x800 || unit >> 11 === 0xd800 >> 11;
    const length = unit === 0xfffd ? faultLength(bytes, at) : unit < 0x80 ? 1 : isShort ? 2 : 3;
    if (unit === 0xfffd && length < 3) tally.noteOdd(index + 1, length - 3);
    at += length;
  }
}

/** Holds cut sequences itself, because `TextDecoder` is much faster when it is not streaming. */
export class Utf8Codec implements Codec {
  private held = NO_BYTES;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void, tally?: Tally): void {
    const all = concat(this.held, chunk);
    const bytes = last ? all : partOf(all, 0, completeLength(all));
    this.held = keep(all, bytes.length);

    if (tally) tally.bytes += bytes.length;
    const quick = bytes.length <= SMALL ? quickUtf8(bytes, 0, bytes.length) : undefined;
    if (quick !== undefined) return emit(quick);
    const text = this.decoder.decode(bytes);
    if (!text.includes(REPLACEMENT)) return emit(text);
    if (tally) noteFaults(bytes, text, tally);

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
