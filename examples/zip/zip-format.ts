// The records of a ZIP archive, as PKWARE's APPNOTE lays them out. Every number is little-endian.
import { crc32 } from "node:zlib";
import { type BytesInput, type Option, Some } from "nextiter";

/** Where the list of members is. */
export interface Directory {
  start: number;
  end: number;
  /** How many bytes stand before the archive, such as a program that unpacks it, and are not counted in its offsets. */
  prefix: number;
  /** How many members it has. Some writers let this wrap round at 65,536. */
  count: number;
}

/** What the directory says about a member. */
export interface Entry {
  name: string;
  /** The name as it is written, which the member's own header must repeat. */
  rawName: Uint8Array;
  kind: "file" | "folder" | "other";
  mode: number;
  /** When it was last changed, as {@link mtimeOf} reads it. */
  dosTime: number;
  unixTime: number | undefined;
  size: number;
  packedSize: number;
  method: number;
  isEncrypted: boolean;
  crc: number;
  /** Where its own header is, not counting the prefix. */
  offset: number;
  /** Where this entry is, for errors. */
  position: number;
}

const END = "PK\x05\x06";
const END_SIZE = 22;
const LOCATOR = "PK\x06\x07";
const LOCATOR_SIZE = 20;
const END_64 = "PK\x06\x06";
const END_64_SIZE = 56;
const ENTRY = "PK\x01\x02";
const HEADER = "PK\x03\x04";

/** A field of 32 bits has this value if the real one is in the ZIP64 field. */
const SEE_ZIP64 = 0xffff_ffff;
const UNIX = 3;
const FOLDER = 4;
const LINK = 10;
/** The seconds from 1601, where Windows starts counting, to 1970. */
const WINDOWS_EPOCH = 11_644_473_600;

/** Code page 437, from 0x80 up. */
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

function size64(input: BytesInput): number {
  const value = Number(input.bigUint64());
  return Number.isSafeInteger(value)
    ? value
    : input.fail("this number is too large", input.position - 8);
}

/** The position of the last record, which only a comment of up to 65,535 bytes can follow. */
function findEnd(input: BytesInput): number {
  const size = input.size.unwrap();
  const start = Math.max(0, size - END_SIZE - 0xffff);
  const tail = Buffer.from(input.lookAt(start, () => input.read(size - start)));
  // A comment may have a signature in it. The true record is the one whose comment reaches the end.
  let padded: number | undefined;
  for (let at = tail.length - END_SIZE; at >= 0; at--) {
    if (tail[at] !== 0x50 || tail.toString("latin1", at, at + 4) !== END) continue;
    const after = tail.length - at - END_SIZE - tail.readUint16LE(at + 20);
    if (after === 0) return start + at;
    if (after > 0) padded ??= start + at;
  }
  return padded ?? input.fail("this is not a ZIP archive, or its end is missing", 0, 0);
}

/** The rest of either kind of end record, which is at `end`. */
function directoryBefore(input: BytesInput, end: number, isZip64: boolean): Directory {
  const disk = isZip64 ? input.uint32() + input.uint32() : input.uint16() + input.uint16();
  if (disk !== 0) input.fail("this archive is split over several files", end);
  input.skip(isZip64 ? 8 : 2);
  const count = isZip64 ? size64(input) : input.uint16();
  const start = end - (isZip64 ? size64(input) : input.uint32());
  const prefix = start - (isZip64 ? size64(input) : input.uint32());
  if (prefix < 0)
    input.fail("the directory would overlap this record, or start before the file", end);
  return { start, end, prefix, count };
}

export function directory(input: BytesInput): Directory {
  const end = findEnd(input);
  const isAt = (position: number, signature: string): boolean =>
    position >= 0 && input.lookAt(position, () => input.at(signature));
  const locator = end - LOCATOR_SIZE;
  if (!isAt(locator, LOCATOR))
    return input.lookAt(end + 4, () => directoryBefore(input, end, false));
  // The locator's own offset is wrong if there is a prefix, so the usual place comes first.
  const usual = locator - END_64_SIZE;
  const end64 = isAt(usual, END_64) ? usual : input.lookAt(locator + 8, size64);
  return input.lookAt(end64, () => {
    input.expect(END_64, "the end record of ZIP64");
    input.skip(12);
    return directoryBefore(input, end64, true);
  });
}

/** Without its flag, a name is in code page 437. But Unix writes what its file system has, which is usually UTF-8. */
function nameOf(raw: Uint8Array, mayBeUtf8: boolean): string {
  const text = utf8.decode(raw);
  const isAscii = text.length === raw.length;
  if (!text.includes("\ufffd") && (mayBeUtf8 || isAscii)) return text;
  return Array.from(raw, (byte) => CP437[byte - 0x80] ?? String.fromCharCode(byte)).join("");
}

/** In seconds since 1970. A time as DOS packs it is local, and in steps of two seconds. */
export function mtimeOf({ dosTime, unixTime }: Entry): number {
  if (unixTime !== undefined) return unixTime;
  const field = (shift: number, width: number): number => (dosTime >>> shift) % 2 ** width;
  const date = new Date(
    1980 + field(25, 7),
    field(21, 4) - 1,
    field(16, 5),
    field(11, 5),
    field(5, 6),
    2 * field(0, 5),
  );
  return date.getTime() / 1000;
}

/** The time as 7-Zip writes it: the first of three, under the tag 1, in steps of 100 ns. */
function windowsTime(input: BytesInput): number | undefined {
  input.skip(Math.min(4, input.remaining));
  while (input.remaining >= 12) {
    const [tag, size] = [input.uint16(), input.uint16()];
    const steps = tag === 1 ? input.bigUint64() : 0n;
    if (steps > 0n) return Number(steps / 10_000n) / 1000 - WINDOWS_EPOCH;
    input.skip(Math.min(size, input.remaining));
  }
  return undefined;
}

/** Takes from the extra fields what overrules the entry. */
function extras(input: BytesInput, found: Entry): void {
  while (input.remaining >= 4) {
    const id = input.uint16();
    input.within(input.uint16(), () => {
      if (id === 0x0001) {
        if (found.size === SEE_ZIP64) found.size = size64(input);
        if (found.packedSize === SEE_ZIP64) found.packedSize = size64(input);
        if (found.offset === SEE_ZIP64) found.offset = size64(input);
      }
      // Info-ZIP's time, which is exact and in UTC.
      if (id === 0x5455 && input.remaining >= 5 && input.uint8() & 1)
        found.unixTime = input.uint32();
      // The older form that macOS writes: when it was read, and then when it was changed.
      if (id === 0x5855 && input.remaining >= 8)
        found.unixTime ??= input.lookAt(input.position + 4, () => input.uint32());
      if (id === 0x000a) found.unixTime ??= windowsTime(input);
      // Info-ZIP's name in UTF-8. It is out of date if another program has renamed the member.
      if (id === 0x7075 && input.eat(1) && input.uint32() === crc32(found.rawName)) {
        found.name = input.string(input.remaining);
      }
    });
  }
}

/** The record function for the directory. */
export function entry(input: BytesInput): Option<Entry> {
  const { position } = input;
  input.expect(ENTRY, "an entry of the directory");
  const isUnix = input.uint16() >> 8 === UNIX;
  input.skip(2); // the version that is needed
  const flags = input.uint16();
  const method = input.uint16();
  const dosTime = input.uint32();
  const [crc, packedSize, size] = [input.uint32(), input.uint32(), input.uint32()];
  const [nameLength, extraLength, commentLength] = [input.uint16(), input.uint16(), input.uint16()];
  input.skip(6); // the disk, and attributes for DOS
  const unixMode = input.uint16() * Number(isUnix);
  const offset = input.uint32();
  const rawName = input.read(nameLength);
  const name = nameOf(rawName, isUnix || (flags & 0x800) !== 0);
  const isEncrypted = (flags & 1) !== 0;
  const mode = unixMode & 0o777;
  const found: Entry = {
    name,
    rawName,
    kind: "file",
    mode,
    dosTime,
    unixTime: undefined,
    size,
    packedSize,
    method,
    isEncrypted,
    crc,
    offset,
    position,
  };
  input.within(extraLength, () => extras(input, found));
  input.skip(commentLength);

  // The format allows only "/", but some programs on Windows write their own separator.
  if (!isUnix) found.name = found.name.replaceAll("\\", "/");
  // What was read from a pipe or a device has that in its mode, but its contents are there like those of a file.
  const fileType = unixMode >> 12;
  if (found.name.endsWith("/") || fileType === FOLDER) found.kind = "folder";
  else if (fileType === LINK) found.kind = "other";
  found.mode ||= found.kind === "folder" ? 0o777 : 0o666;
  return Some(found);
}

/** Moves past a member's own header, to its data. Its sizes are left out if they follow the data, so the entry's count. */
export function toData(input: BytesInput, { prefix, start }: Directory, member: Entry): void {
  const refuse = (problem: string): never =>
    input.fail(`${JSON.stringify(member.name)} ${problem}`, member.position, member.position);
  if (prefix + member.offset >= start) refuse("would start inside the directory, or after it");
  input.seekTo(prefix + member.offset);
  input.expect(HEADER, "the header of a member");
  input.skip(22);
  const [nameLength, extraLength] = [input.uint16(), input.uint16()];
  if (Buffer.compare(input.read(nameLength), member.rawName) !== 0)
    refuse("points at the header of another name");
  input.skip(extraLength);
  if (input.position + member.packedSize > start) refuse("would run into the directory");
}
