import { Queue } from "../../collections/queue.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { mirrorAhead } from "../buffer/scanning.js";

export const enum Verdict {
  Unknown,
  In,
  Out,
}

/** The table of every set that has not been asked anything. Most regexes never are. */
const BLANK = /* @__PURE__ */ new Uint8Array(0);

/** A table has room for Latin-1 at first, and grows to the highest unit that turns up. */
const SMALL = 256;
/** The most bytes of all the larger tables together. Past that, the oldest are dropped. */
const BUDGET = 3 * 2 ** 20;

/** Only the table, so that a set which is no longer used does not keep its regex. */
export interface Table {
  verdicts: Uint8Array;
}

const large = { tables: /* @__PURE__ */ new Queue<Table>(), bytes: 0 };

function grow(table: Table, unit: number): void {
  const old = table.verdicts;
  const size = Math.max(SMALL, 2 ** (32 - Math.clz32(unit)));
  table.verdicts = new Uint8Array(size);
  table.verdicts.set(old);
  if (size === SMALL) return;
  if (old.length > SMALL) large.bytes -= old.length;
  else large.tables.push(table);
  large.bytes += size;
  while (large.bytes > BUDGET) {
    const oldest = large.tables.shift();
    if (oldest === table) large.tables.push(table);
    else {
      large.bytes -= oldest.verdicts.length;
      oldest.verdicts = BLANK;
    }
  }
}

/** The characters that pass a test, which is run once for each unit that turns up. */
export class CharSet {
  /** A verdict for each UTF-16 unit. Surrogates stay unknown, so a scan by units stops at them. */
  readonly table: Table = { verdicts: BLANK };

  constructor(private readonly test: (char: string) => boolean) {}

  has(code: number): boolean {
    if (code > 0xffff || (code & 0xf800) === 0xd800) return this.test(String.fromCodePoint(code));
    return this.hasUnit(code);
  }

  /** `has` for a unit that is no surrogate. */
  hasUnit(unit: number): boolean {
    const { verdicts } = this.table;
    const verdict = unit < verdicts.length ? verdicts[unit] : Verdict.Unknown;
    return verdict === Verdict.Unknown ? this.learn(unit) : verdict === Verdict.In;
  }

  /** Moves past the run at the cursor, through any number of windows, and counts its characters. */
  skipRun(buffer: InputBuffer<string>): number {
    const { mirror } = buffer;
    for (let count = 0; ;) {
      if (buffer.offset >= buffer.end && !this.fillForRun(buffer)) return count;
      mirrorAhead(buffer);
      const from = buffer.offset + mirror.shift;
      const stop = endOfUnits(this.table.verdicts, mirror.units, from);
      count += stop - from;
      buffer.offset += stop - from;
      if (buffer.offset >= mirror.end) continue;
      const unit = mirror.units[stop];
      const code = unit < 0xd800 ? unit : buffer.data.codePointAt(buffer.offset)!;
      if (!this.has(code)) return count;
      count++;
      buffer.offset += code > 0xffff ? 2 : 1;
    }
  }

  private learn(unit: number): boolean {
    const passes = this.test(String.fromCharCode(unit));
    if (unit >= this.table.verdicts.length) grow(this.table, unit);
    this.table.verdicts[unit] = passes ? Verdict.In : Verdict.Out;
    return passes;
  }

  private fillForRun(buffer: InputBuffer<string>): boolean {
    return buffer.fill(1, { sought: { length: 1, isIn: (text) => !this.hasAll(text) } });
  }

  private hasAll(text: string): boolean {
    for (const char of text) if (!this.has(char.codePointAt(0)!)) return false;
    return true;
  }
}

/** The index of the first of the mirror's units, from `index` on, that is not known to be in the set. */
export function endOfUnits(verdicts: Uint8Array, units: Uint16Array, index: number): number {
  // Reading past the end of a table would give `undefined`, but slowly.
  const { length } = verdicts;
  for (let unit = units[index]; unit < length && verdicts[unit] === Verdict.In;)
    unit = units[++index];
  return index;
}

/** The offset at which the run at the cursor ends, if that is in the mirror at a known character, or -1. */
export function endOfShortRun(
  { offset, mirror }: InputBuffer<string>,
  { verdicts }: Table,
): number {
  if (offset >= mirror.end) return -1;
  const { units, shift } = mirror;
  const { length } = verdicts;
  for (let index = offset + shift; ; index++) {
    const unit = units[index];
    if (unit >= length) return -1;
    const verdict = verdicts[unit];
    if (verdict !== Verdict.In) return verdict === Verdict.Out ? index - shift : -1;
  }
}
