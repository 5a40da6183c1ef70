// DEFLATE, as RFC 1951 defines it: bytes(compressed).parseAll(inflate)
import { type BitReader, type BytesInput, withBits } from "nextiter";

/** What the blocks need of a cursor, besides its bits. */
type Input = Pick<BytesInput, "read" | "fail">;

/** A Huffman code. For each value of the next `width` bits: a symbol times 16 plus its length, or 0. */
interface Code {
  width: number;
  table: Uint16Array;
}

const END_OF_BLOCK = 256;
const ORDER_OF_LENGTHS = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

function codeOf(input: Input, lengths: number[]): Code {
  const width = Math.max(...lengths);
  const table = new Uint16Array(1 << width);
  let next = 0;
  for (let length = 1; length <= width; length++, next *= 2) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      if (next >= 1 << length) input.fail("the code has too many symbols");
      // A code is stored with its highest bit first, unlike a number.
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((next >> bit) & 1);
      for (let at = reversed; at < table.length; at += 1 << length)
        table[at] = symbol * 16 + length;
      next++;
    }
  }
  // Only a code of one bit, or of none, may leave values unused.
  if (width > 1 && table.includes(0)) input.fail("the code has too few symbols");
  return { width, table };
}

function symbol(input: Input, bits: BitReader, { width, table }: Code): number {
  const entry = table[bits.peek(width)];
  if (entry === 0) input.fail("no symbol has this code");
  bits.skip(entry & 15);
  return entry >> 4;
}

function fixedCodes(input: Input): [Code, Code] {
  const lengthOf = (i: number): number => (i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : 8);
  const lengths = Array.from({ length: 288 }, (_, i) => lengthOf(i));
  return [codeOf(input, lengths), codeOf(input, Array<number>(32).fill(5))];
}

function dynamicCodes(input: Input, bits: BitReader): [Code, Code] {
  const [literals, distances, listed] = [bits.read(5) + 257, bits.read(5) + 1, bits.read(4) + 4];
  if (literals > 286 || distances > 30) input.fail("a code lists too many symbols");
  const ofLengths = ORDER_OF_LENGTHS.map(() => 0);
  for (const length of ORDER_OF_LENGTHS.slice(0, listed)) ofLengths[length] = bits.read(3);
  const code = codeOf(input, ofLengths);
  if (code.table.includes(0)) input.fail("the code of the lengths has too few symbols");
  const lengths: number[] = [];
  while (lengths.length < literals + distances) {
    const found = symbol(input, bits, code);
    const length = found < 16 ? found : found > 16 ? 0 : lengths.at(-1);
    let times = 1;
    if (found >= 16) times = found === 18 ? 11 + bits.read(7) : 3 + bits.read(found - 14);
    if (length === undefined || lengths.length + times > literals + distances)
      input.fail("a repeat lies outside the list of lengths");
    while (times-- > 0) lengths.push(length);
  }
  if (lengths[END_OF_BLOCK] === 0) input.fail("the block has no code for its end");
  return [codeOf(input, lengths.slice(0, literals)), codeOf(input, lengths.slice(literals))];
}

class Output {
  bytes = new Uint8Array(1024);
  length = 0;

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

function storedBlock(input: Input, bits: BitReader, output: Output): void {
  bits.align();
  const length = bits.read(16);
  if (bits.read(16) !== (length ^ 0xffff)) input.fail("the two lengths of a block disagree");
  output.reserve(length);
  output.bytes.set(input.read(length), output.length);
  output.length += length;
}

/** A length or a distance. Each `2 ** step` symbols double the range, and so take one more bit. */
function amount(bits: BitReader, index: number, step: number): number {
  const extra = (index >> step) - 1;
  return extra <= 0 ? index : ((index - (extra << step)) << extra) + bits.read(extra);
}

function codedBlock(input: Input, bits: BitReader, output: Output, codes: [Code, Code]): void {
  const [literals, distances] = codes;
  for (;;) {
    const found = symbol(input, bits, literals);
    if (found === END_OF_BLOCK) return;
    output.reserve(258);
    const { bytes } = output;
    if (found < END_OF_BLOCK) {
      bytes[output.length++] = found;
      continue;
    }
    if (found > 285) input.fail("not a length");
    const length = found === 285 ? 258 : 3 + amount(bits, found - 257, 2);
    const distance = 1 + amount(bits, symbol(input, bits, distances), 1);
    if (distance > Math.min(output.length, 32_768)) input.fail("a distance reaches too far back");
    for (let at = output.length; at < output.length + length; at++)
      bytes[at] = bytes[at - distance];
    output.length += length;
  }
}

export function blocks(input: Input, bits: BitReader): Uint8Array {
  const output = new Output();
  for (let isLast = false; !isLast;) {
    isLast = bits.read(1) === 1;
    const type = bits.read(2);
    if (type === 0) storedBlock(input, bits, output);
    else if (type === 1) codedBlock(input, bits, output, fixedCodes(input));
    else if (type === 2) codedBlock(input, bits, output, dynamicCodes(input, bits));
    else input.fail("not a type of block");
  }
  return output.bytes.subarray(0, output.length);
}

export function inflate(input: BytesInput): Uint8Array {
  return withBits(input, (bits) => blocks(input, bits), { order: "lsb" });
}
