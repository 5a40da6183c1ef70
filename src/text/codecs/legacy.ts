import { type Codec, INVALID, type Piece } from "./codec.js";

const ESCAPE = 0x1b;
/** In every encoding here but ISO-2022-JP, a byte below this is a whole character. */
const NEVER_TRAILS = 0x30;
const BLOCK = 1024;

/**
 * Every encoding but UTF-8 and UTF-16, through the runtime's tables.
 *
 * Its decoder is fatal: Node's lenient one turns some faults into U+001A, which looks valid. A
 * fatal one does not say where it failed, so a block that fails is gone over again a byte at a
 * time.
 */
export class LegacyCodec implements Codec {
  private decoder!: InstanceType<typeof TextDecoder>;
  /** The bytes that the decoder has taken and not yet answered. */
  private pending: number[] = [];
  /** ISO-2022-JP's latest escape sequence, which a new decoder has to be told. */
  private shift: number[] = [];
  private readonly shifts: boolean;
  private readonly multiByte: boolean;

  constructor(private readonly encoding: string) {
    this.shifts = encoding === "iso-2022-jp";
    this.multiByte = /^(big5|euc-|gb|shift_jis)/.test(encoding);
    this.restart();
  }

  decode(bytes: Uint8Array, last: boolean, emit: (piece: Piece) => void): void {
    for (let at = 0; at < bytes.length;) {
      if (this.pending.length > 0 || this.shifts) this.decodeByte(bytes[at++], emit);
      else at += this.decodeBlock(bytes.subarray(at, at + BLOCK), emit);
    }
    if (last && this.pending.length > 0) {
      emit(INVALID);
      this.restart();
    }
  }

  /** Decodes from a character boundary, and says how many bytes it took. */
  private decodeBlock(block: Uint8Array, emit: (piece: Piece) => void): number {
    let whole = block.length;
    if (this.multiByte && block.some((byte) => byte >= 0x80)) {
      while (whole > 0 && block[whole - 1] >= NEVER_TRAILS) whole--;
    }
    const text = whole > 0 ? this.feed(block.subarray(0, whole)) : undefined;
    if (text !== undefined) {
      emit(text);
      return whole;
    }
    for (const byte of block) this.decodeByte(byte, emit);
    return block.length;
  }

  private decodeByte(byte: number, emit: (piece: Piece) => void): void {
    const sequence = [...this.pending, byte];
    // Node takes any byte for the first of a pair in ISO-2022-JP, which would shift all that
    // follow.
    const text = this.shifts && byte >= 0x80 ? this.restart() : this.feed(Uint8Array.of(byte));
    if (text === undefined) {
      emit(INVALID);
      // A byte that broke the sequence and can stand alone may be a line end, so it is read again.
      const alone = sequence.findIndex((each, i) => i > 0 && each < (this.shifts ? 0x21 : 0x80));
      if (alone > 0) for (const each of sequence.slice(alone)) this.decodeByte(each, emit);
    } else if (text !== "") {
      this.pending = [];
      if (text === "\n" || text === "\r") this.shift = [];
      emit(text);
    } else if (sequence[0] === ESCAPE && sequence.length === 3) {
      [this.shift, this.pending] = [sequence, []];
    } else {
      this.pending = sequence;
    }
  }

  /** What `bytes` complete, or `undefined` if they are invalid. */
  private feed(bytes: Uint8Array): string | undefined {
    try {
      // Streaming also keeps Node 20 from reading windows-1252 as Latin-1.
      return this.decoder.decode(bytes, { stream: true });
    } catch {
      return this.restart();
    }
  }

  private restart(): undefined {
    this.pending = [];
    this.decoder = new TextDecoder(this.encoding, { fatal: true });
    this.decoder.decode(Uint8Array.from(this.shift), { stream: true });
  }
}
