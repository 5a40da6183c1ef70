/** Valid text, or a count of invalid sequences. Not U+FFFD, which valid text may contain. */
export type Piece = string | number;

/** What a codec tells of the bytes that its text has come from. */
export interface Tally {
  /** It adds those that it has decoded. */
  bytes: number;
  /** The character that ends so many units after what has been emitted took `excess` more bytes than such a one usually does. */
  noteOdd(units: number, excess: number): void;
}

/** Decodes one encoding, a chunk at a time. How the chunks are cut never changes the text. */
export interface Codec {
  /** Emits all that is complete, and holds the rest. If `last`, the rest is invalid. */
  decode(bytes: Uint8Array, last: boolean, emit: (piece: Piece) => void, tally?: Tally): void;
}

/** One invalid sequence. */
export const INVALID = 1;

export const LONE_SURROGATES = /(\p{Surrogate}+)/u;

/** Emits `text`, with a count in place of each run that `faults` captures. */
export function emitMarking(text: string, faults: RegExp, emit: (piece: Piece) => void): void {
  text.split(faults).forEach((part, i) => emit(i % 2 === 0 ? part : part.length));
}

/** What stands in the text for a piece. */
export function textOf(piece: Piece): string {
  return typeof piece === "string" ? piece : "\ufffd".repeat(piece);
}
