import { codePointAt } from "../../text/strings.js";
import type { InputBuffer } from "../buffer/input-buffer.js";

export const enum Verdict {
  Unknown,
  In,
  Out,
}

/** The table of every set that has not been asked anything. Most regexes never are. */
const BLANK = /* @__PURE__ */ new Uint8Array(65_536);

/** The characters that pass a test, which is run once for each character that turns up. */
export class CharSet {
  /** A verdict for each UTF-16 unit. Surrogates stay unknown, so a scan by units stops at them. */
  table = BLANK;
  private astral: Map<number, boolean> | undefined = undefined;

  constructor(private readonly test: (char: string) => boolean) {}

  has(code: number): boolean {
    if (code > 0xffff || (code & 0xf800) === 0xd800) return this.hasAstral(code);
    if (this.table[code] === Verdict.Unknown) {
      if (this.table === BLANK) this.table = new Uint8Array(BLANK.length);
      this.table[code] = this.test(String.fromCharCode(code)) ? Verdict.In : Verdict.Out;
    }
    return this.table[code] === Verdict.In;
  }

  /** Moves past the run at the cursor, through any number of windows, and counts its characters. */
  skipRun(buffer: InputBuffer<string>): number {
    const { mirror } = buffer;
    for (let count = 0; ;) {
      if (buffer.offset >= buffer.end) {
        buffer.anticipate(1, { length: 1, isIn: (text) => !this.hasAll(text) });
      }
      if (buffer.offset >= mirror.end && !buffer.reflect()) return count;
      const from = buffer.offset - mirror.start;
      const stop = endOfUnits(this.table, mirror.units, from);
      count += stop - from;
      buffer.offset += stop - from;
      if (buffer.offset >= mirror.end) continue;
      const unit = mirror.units[stop];
      const code = unit < 0xd800 ? unit : codePointAt(buffer.data, buffer.offset);
      if (!this.has(code)) return count;
      count++;
      buffer.offset += code > 0xffff ? 2 : 1;
    }
  }

  private hasAll(text: string): boolean {
    for (const char of text) if (!this.has(codePointAt(char, 0))) return false;
    return true;
  }

  private hasAstral(code: number): boolean {
    this.astral ??= new Map();
    let passes = this.astral.get(code);
    if (passes === undefined) {
      if (this.astral.size >= 2 ** 14) this.astral.clear();
      passes = this.test(String.fromCodePoint(code));
      this.astral.set(code, passes);
    }
    return passes;
  }
}

/** The index of the first of the mirror's units, from `index` on, that `table` does not have. */
export function endOfUnits(table: Uint8Array, units: Uint16Array, index: number): number {
  while (table[units[index]] === Verdict.In) index++;
  return index;
}
