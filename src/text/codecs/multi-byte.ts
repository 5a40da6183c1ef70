import { runtimeTable, type Scheme, within } from "./legacy.js";

// The East Asian encodings. Only the tables come from the runtime: Node's decoders take bytes that
// the standard refuses, and give private-use characters or two wrong ones for codes that they lack.

const isLead = (byte: number): boolean => within(byte, 0x81, 0xfe);
const isHigh = (byte: number): boolean => within(byte, 0xa1, 0xfe);
const isDigit = (byte: number): boolean => within(byte, 0x30, 0x39);
const leadAndTrail: Scheme["length"] = (bytes, at) => (isLead(bytes[at]) ? 2 : 1);
const noPrivateUse = (text: string): string => (/[\ue000-\uf8ff]/.test(text) ? "" : text);

function big5(): Scheme {
  const table = runtimeTable("big5");
  return {
    length: leadAndTrail,
    text(sequence) {
      const [lead, trail] = sequence;
      if (sequence.length === 1) return "";
      if (lead === 0xf9 && trail === 0xfe) return "\uffed";
      if (lead === 0xa3 && within(trail, 0xc0, 0xe0)) {
        return String.fromCharCode(trail === 0xe0 ? 0x2421 : 0x2400 + trail - 0xc0);
      }
      return noPrivateUse(table(sequence));
    },
  };
}

/** The Hangul syllables that the base table lacks, in Unicode order, which is their order in 949. */
function extraSyllables(table: Scheme["text"]): string[] {
  const base = new Set<string>();
  for (let lead = 0xb0; lead <= 0xc8; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) base.add(table(Uint8Array.of(lead, trail)));
  }
  const all = Array.from({ length: 11_172 }, (_, i) => String.fromCharCode(0xac00 + i));
  return all.filter((syllable) => !base.has(syllable));
}

function eucKr(): Scheme {
  const table = runtimeTable("euc-kr");
  let extra: string[] | undefined;
  return {
    length: leadAndTrail,
    text(sequence) {
      const [lead, trail] = sequence;
      if (lead === 0xa2 && within(trail, 0xe6, 0xe7)) return "€®"[trail - 0xe6];
      if (isHigh(lead) && isHigh(trail)) return noPrivateUse(table(sequence));
      // A row has A to Z, a to z, and then the bytes from 0x81 that the base table leaves free.
      let column: number;
      if (within(trail, 0x41, 0x5a)) column = trail - 0x41;
      else if (within(trail, 0x61, 0x7a)) column = trail - 0x61 + 26;
      else if (isLead(trail)) column = trail - 0x81 + 52;
      else return "";
      const before = 178 * (Math.min(lead, 0xa1) - 0x81) + 84 * Math.max(lead - 0xa1, 0);
      return (extra ??= extraSyllables(table))[before + column] ?? "";
    },
  };
}

function shiftJis(): Scheme {
  const table = runtimeTable("shift_jis");
  return {
    length: (bytes, at) => (within(bytes[at], 0x81, 0x9f) || within(bytes[at], 0xe0, 0xfc) ? 2 : 1),
    text: (sequence) => (sequence[0] === 0x80 ? "\x80" : table(sequence)),
  };
}

export function eucJp(): Scheme {
  const table = runtimeTable("euc-jp");
  return {
    length(bytes, at) {
      if (bytes[at] === 0x8f) return isHigh(bytes[at + 1]) ? 3 : 2;
      return bytes[at] === 0x8e || isHigh(bytes[at]) ? 2 : 1;
    },
    text(sequence) {
      const [lead, second] = sequence;
      const valid = lead === 0x8e ? within(second, 0xa1, 0xdf) : isHigh(second);
      return valid && !(lead === 0x8f && second >= 0xf3) ? table(sequence) : "";
    },
  };
}

function gb18030(): Scheme {
  const table = runtimeTable("gb18030");
  return {
    length(bytes, at) {
      if (!isLead(bytes[at])) return 1;
      if (!isDigit(bytes[at + 1])) return 2;
      // A sequence of four that breaks costs only its first byte.
      return isLead(bytes[at + 2] ?? 0x81) && isDigit(bytes[at + 3] ?? 0x30) ? 4 : 1;
    },
    text: table,
  };
}

export const MULTI_BYTE: Record<string, (() => Scheme) | undefined> = {
  big5,
  "euc-jp": eucJp,
  "euc-kr": eucKr,
  gb18030,
  gbk: gb18030,
  shift_jis: shiftJis,
};
