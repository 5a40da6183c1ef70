import type { InputBuffer } from "../buffer/input-buffer.js";
import { hex } from "./escapes.js";
import type { Site } from "./parse-error.js";

// How an error shows a place in bytes: as a row of a hex dump.

const ROW = 16;

export function showBytes(bytes: Uint8Array): string {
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

export function byteSite(
  buffer: InputBuffer<Uint8Array>,
  from: number,
  to: number,
): Site | undefined {
  const at = from % ROW;
  const rowStart = from - at;
  buffer.readAhead(rowStart + ROW, true);
  if (rowStart < buffer.pages.start) return undefined;
  const row = buffer.pages.slice(rowStart, rowStart + ROW);
  const found = showBytes(row.subarray(at, Math.max(at + 1, to - rowStart))) || undefined;
  const excerpt = excerptOf(row, rowStart, at, to - rowStart);
  const end = Math.max(to, found ? from + 1 : from);
  return { offset: from, end, line: undefined, column: undefined, found, excerpt };
}
