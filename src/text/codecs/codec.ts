/** Stands where the bytes were not valid. Not U+FFFD, which valid text may contain. */
export const INVALID: unique symbol = Symbol("invalid");

export type Piece = string | typeof INVALID;

/** Decodes one encoding, a chunk at a time. How the chunks are cut never changes the text. */
export interface Codec {
  /** Emits all that is complete, and holds the rest. If `last`, the rest is invalid. */
  decode(bytes: Uint8Array, last: boolean, emit: (piece: Piece) => void): void;
}

/** Emits `text`, with `INVALID` wherever `fault` matches. */
export function emitMarking(
  text: string,
  fault: string | RegExp,
  emit: (piece: Piece) => void,
): void {
  text.split(fault).forEach((valid, i) => {
    if (i > 0) emit(INVALID);
    emit(valid);
  });
}
