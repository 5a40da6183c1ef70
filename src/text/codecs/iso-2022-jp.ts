import { concat, keep, NO_BYTES } from "../bytes.js";
import { type Codec, INVALID, type Piece } from "./codec.js";
import { within } from "./legacy.js";
import { eucJp } from "./multi-byte.js";

const ESCAPE = 0x1b;

type Mode = "ascii" | "roman" | "katakana" | "kanji";

/** What each escape sequence switches to. */
const MODES: Record<string, Mode | undefined> = {
  "(B": "ascii",
  "(J": "roman",
  "(I": "katakana",
  "$@": "kanji",
  $B: "kanji",
};

function singleText(mode: Mode, byte: number): string {
  if (mode === "katakana") {
    return within(byte, 0x21, 0x5f) ? String.fromCharCode(0xff61 + byte - 0x21) : "";
  }
  if (mode === "kanji" || byte >= 0x80 || byte === 0x0e || byte === 0x0f) return "";
  if (mode === "roman" && (byte === 0x5c || byte === 0x7e)) return byte === 0x5c ? "¥" : "‾";
  return String.fromCharCode(byte);
}

/** The one encoding with modes. Its pairs are those of EUC-JP, less the high bits. */
export class Iso2022JpCodec implements Codec {
  private held = NO_BYTES;
  private mode: Mode = "ascii";
  /** Two switches in a row are a fault, because they could hide text from a filter. */
  private justSwitched = false;
  private readonly pairs = eucJp();

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void): void {
    const bytes = concat(this.held, chunk);
    let [at, run] = [0, ""];
    const put = (text: string, length: number): void => {
      at += length;
      run += text;
      this.justSwitched = false;
      if (text !== "") return;
      emit(run);
      emit(INVALID);
      run = "";
    };

    while (at < bytes.length) {
      const [first, second, third] = [bytes[at], bytes[at + 1], bytes[at + 2]];
      if (first === ESCAPE) {
        const unfinished = third === undefined && [undefined, 0x24, 0x28].includes(second);
        if (unfinished && !last) break;
        const mode = MODES[String.fromCharCode(second, third)];
        if (mode === undefined) put("", 1);
        else if (this.justSwitched) put("", 3);
        else at += 3;
        this.mode = mode ?? this.mode;
        this.justSwitched = mode !== undefined;
      } else if (this.mode !== "kanji" || !within(first, 0x21, 0x7e)) {
        put(singleText(this.mode, first), 1);
      } else if (within(second, 0x21, 0x7e)) {
        put(this.pairs.text(Uint8Array.of(first | 0x80, second | 0x80)), 2);
      } else if (second !== undefined || last) {
        put("", second === ESCAPE ? 1 : 2);
      } else break;
    }
    this.held = keep(bytes, at);
    emit(run);
  }
}
