// Reads a tar archive from a stream: ustar, with the long names of pax and GNU. Sparse files are refused.
import { type BytesInput, type Option, type ParseError, type Result, Some } from "nextiter";
import { type AsyncIter, type AsyncSource, bytesAsync } from "nextiter/async";

export interface Header {
  /** A byte that is not UTF-8 is U+FFFD here. */
  name: string;
  kind: "file" | "folder" | "other";
  mode: number;
  size: number;
  /** When it was last changed, in seconds since 1970, or NaN. */
  mtime: number;
}

export interface Member extends Header {
  /** Read it before you ask for the next member, or leave it, and it is skipped. */
  body: AsyncIter<Result<Uint8Array, ParseError | Error>>;
}

const BLOCK = 512;
const ZEROS = new Uint8Array(BLOCK);

/** A text field, which ends at a NUL unless it is full. */
function text(block: Buffer, start: number, size: number): string {
  const nul = block.indexOf(0, start);
  return block.toString("utf8", start, nul < 0 ? start + size : Math.min(nul, start + size));
}

/** A number field: octal digits among spaces and NULs, or binary after a first byte of 0x80. */
function number(block: Buffer, start: number, size: number): number {
  let value = 0;
  for (let at = start; at < start + size; at++) {
    const byte = block[at];
    if (block[start] === 0x80) value = at === start ? 0 : value * 256 + byte;
    else if (byte >= 0x30 && byte <= 0x37) value = value * 8 + (byte - 0x30);
    else if (byte !== 0 && byte !== 0x20) return NaN;
  }
  return value;
}

/** The sum of a header's bytes, where its own checksum counts as eight spaces. */
function checksum(block: Buffer): number {
  let sum = 8 * 0x20;
  for (let at = 0; at < 148; at++) sum += block[at];
  for (let at = 156; at < BLOCK; at++) sum += block[at];
  return sum;
}

/** The lines of a pax header, each of which is `LENGTH key=value`. */
function paxFields(data: Buffer): Record<string, string> {
  const fields: Record<string, string> = {};
  for (let at = 0; ;) {
    const length = parseInt(text(data, at, 20));
    if (!(length > 0)) return fields;
    const [, key, value] = /^\d+ ([^=]*)=(.*)\n$/s.exec(text(data, at, length)) ?? [];
    fields[key] = value;
    at += length;
  }
}

const readBuffer = (input: BytesInput, size: number) => Buffer.from(input.read(size).buffer);
const skipPadding = (input: BytesInput) => input.skip((BLOCK - (input.position % BLOCK)) % BLOCK);

/** A member's header, and any before it that only extend it. */
function header(input: BytesInput): Option<Header> {
  for (let extra: Record<string, string> = {}; ; skipPadding(input)) {
    const start = input.position;
    const block = readBuffer(input, BLOCK);
    if (number(block, 148, 8) !== checksum(block)) input.fail("not a tar header", start);
    const type = String.fromCharCode(block[156] || 0x30);
    const isExtension = "xgLK".includes(type);
    const size = !isExtension && extra.size ? Number(extra.size) : number(block, 124, 12);
    if (!Number.isSafeInteger(size) || size < 0) input.fail("the size is no number", start);
    if (type === "S" || Object.keys(extra).some((key) => key.startsWith("GNU.sparse"))) {
      input.fail("sparse files are not supported", start);
    }

    if (type === "x") extra = { ...extra, ...paxFields(readBuffer(input, size)) };
    else if (type === "L") extra.path = text(readBuffer(input, size), 0, size);
    else if (isExtension) input.skip(size);
    else {
      const prefix =
        block[345] !== 0 && text(block, 257, 6) === "ustar" ? text(block, 345, 155) : "";
      const name = extra.path ?? (prefix && `${prefix}/`) + text(block, 0, 100);
      const isFile = type === "0" || type === "7";
      // The oldest format has no type for a folder.
      const kind =
        type === "5" || (isFile && name.endsWith("/")) ? "folder" : isFile ? "file" : "other";
      const mtime = extra.mtime ? Number(extra.mtime) : number(block, 136, 12);
      return Some({
        name,
        kind,
        mode: number(block, 100, 8),
        size: type === "5" ? 0 : size,
        mtime,
      });
    }
  }
}

/** Two blocks of zeros, or one that ends the input. It reads on past them, so that a `gunzip` upstream gets to compare its checksum. */
function end(input: BytesInput): boolean {
  skipPadding(input);
  if (!input.eat(ZEROS)) return false;
  if (!input.atEnd && !input.eat(ZEROS))
    input.fail("a block of zeros in the middle: the archive is damaged, or cut short");
  input.skipWhile(() => true);
  return true;
}

/** The members of an archive. One that is cut short, even between two members, throws. */
export function members(source: AsyncSource<Uint8Array>, name?: string): AsyncIter<Member> {
  const input = bytesAsync(source, { name });
  return input
    .recordsUntil(end, header)
    .orThrow()
    .map((found) => ({ ...found, body: input.section(found.size) }))
    .onClose(() => input.close());
}
