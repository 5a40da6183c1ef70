import { concat, fromUnits, isHighSurrogate, keep, NO_BYTES } from "../bytes.js";
import {
  type Codec,
  emitMarking,
  INVALID,
  LONE_SURROGATES,
  type Piece,
  type Tally,
} from "./codec.js";

/** Strings are UTF-16 already, so this only pairs up bytes and finds the lone surrogates. */
export class Utf16Codec implements Codec {
  private held = NO_BYTES;

  constructor(private readonly littleEndian: boolean) {}

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void, tally?: Tally): void {
    const bytes = concat(this.held, chunk);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const units = new Uint16Array(bytes.length >> 1);
    for (let i = 0; i < units.length; i++) units[i] = view.getUint16(2 * i, this.littleEndian);

    const complete = units.length - Number(isHighSurrogate(units[units.length - 1]));
    emitMarking(fromUnits(units.subarray(0, complete)), LONE_SURROGATES, emit);
    if (tally) tally.bytes += last ? bytes.length : 2 * complete;
    if (last && 2 * complete < bytes.length) {
      tally?.noteOdd(1, bytes.length - 2 * complete - 2);
      emit(INVALID);
    }
    this.held = last ? NO_BYTES : keep(bytes, 2 * complete);
  }
}
