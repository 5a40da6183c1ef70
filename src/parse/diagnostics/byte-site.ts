import { hex } from "./escapes.js";
import { Doubt, type HeldInput, type Site } from "./site.js";

// How an error shows a place in bytes: as a row of a hex dump.

const ROW = 16;

export function formatBytes(bytes: Uint8Array): string {
  return Array.from(bytes.subarray(0, ROW), (byte) => `0x${hex(byte, 2)}`).join(" ");
}

/** A `row` of bytes that starts at `position`, underlined from index `from` up to `to`. */
function excerptOf(row: Uint8Array, position: number, from: number, to: number): string {
  const gutter = hex(position, 8);
  const marked = Math.max(1, Math.min(to, row.length) - from);
  const shown = Array.from(row, (byte) => hex(byte, 2)).join(" ");
  const carets = "   ".repeat(from) + "^".repeat(3 * marked - 1);
  return `${gutter} | ${shown}\n${" ".repeat(gutter.length)} | ${carets}`;
}

/** The positions between which the row of `position` lies. */
export function rowOf(position: number, origin: number): [start: number, end: number] {
  const start = position - (position % ROW);
  return [Math.max(start, origin), start + ROW];
}

export function byteDoubt(held: HeldInput<Uint8Array>, from: number): Doubt {
  if (held.end <= from) return Doubt.Found;
  return held.end < rowOf(from, 0)[1] ? Doubt.Excerpt : Doubt.None;
}

export function byteSite(held: HeldInput<Uint8Array>, from: number, to: number): Site | undefined {
  const [rowStart, rowEnd] = rowOf(from, held.origin);
  const at = from - rowStart;
  if (rowStart < held.start || at < 0) return undefined;
  const row = held.slice(rowStart, rowEnd);
  const unseen = from < held.end ? "a byte that could not be read" : undefined;
  const found = formatBytes(row.subarray(at, Math.max(at + 1, to - rowStart))) || unseen;
  const excerpt = excerptOf(row, rowStart, at, to - rowStart);
  const end = Math.max(to, found ? from + 1 : from);
  return { offset: from, end, line: undefined, column: undefined, found, excerpt };
}

/** If `literal` is a string such as "\x89PNG", the bytes that its author may have had in mind. */
export function bytesMeantBy(literal: unknown): number[] | undefined {
  if (typeof literal !== "string") return undefined;
  const codes = Array.from(literal, (char) => char.charCodeAt(0));
  const couldBeBytes = codes.every((code) => code <= 0xff) && codes.some((code) => code >= 0x80);
  return couldBeBytes ? codes : undefined;
}

export function adviceOnStrings(meant: number[] | undefined): string | undefined {
  const listed = meant?.map((byte) => `0x${hex(byte, 2)}`).join(", ");
  return (
    listed && `; a string is matched as UTF-8, so write Uint8Array.of(${listed}) for those bytes`
  );
}
