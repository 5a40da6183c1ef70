import { concat, keep, NO_BYTES } from "../bytes.js";
import {
  type Codec,
  emitMarking,
  INVALID,
  LONE_SURROGATES,
  type Piece,
  type Tally,
} from "./codec.js";

export class Utf32Codec implements Codec {
  private held = NO_BYTES;

  constructor(private readonly littleEndian: boolean) {}

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void, tally?: Tally): void {
    const bytes = concat(this.held, chunk);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const chars: string[] = [];
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const code = view.getUint32(at, this.littleEndian);
      const valid = code <= 0x10ffff && code >> 11 !== 0xd800 >> 11;
      chars.push(String.fromCodePoint(valid ? code : 0xd800));
    }
    emitMarking(chars.join(""), LONE_SURROGATES, emit);
    if (tally) tally.bytes += last ? bytes.length : at;
    if (last && at < bytes.length) {
      tally?.noteOdd(1, bytes.length - at - 4);
      emit(INVALID);
    }
    this.held = last ? NO_BYTES : keep(bytes, at);
  }
}
