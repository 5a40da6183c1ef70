import { checkFunction, checkNumber, type NumberKind, refuse } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import { bytesOf } from "../text/bytes.js";
import { invalid } from "../values/invalid.js";
import { hexExcerpt, quote, ROW, showBytes } from "./errors/excerpt.js";
import type { Site } from "./errors/parse-error.js";
import { Scanner } from "./scanner.js";

/** What a cursor on bytes can look for: a byte, bytes, or a string, which stands for its UTF-8. */
export type ByteLiteral = number | string | Uint8Array;

type ByteTest = (byte: number) => unknown;

const BYTE: NumberKind = ["a byte", (n) => (n & 0xff) === n];

const encoded = new Map<string | number, Uint8Array>();

/** The bytes of a literal. A parser has few, and uses them often. */
function encode(literal: string | number): Uint8Array {
  let bytes = encoded.get(literal);
  if (bytes === undefined) {
    if (encoded.size >= 512) encoded.clear();
    bytes =
      typeof literal === "number" ? Uint8Array.of(literal) : new TextEncoder().encode(literal);
    encoded.set(literal, bytes);
  }
  return bytes;
}

/** What makes a {@link Scanner} one of bytes. `BytesIter` adds the numbers and strings in them. */
export abstract class ByteScanner<out E> extends Scanner<
  number,
  Uint8Array,
  ByteLiteral,
  ByteTest,
  E
> {
  /**
   * Demands `literal`. `name` is what the error calls it. The error also lists what `eat` and `expect`
   * had already missed here.
   *
   * @example
   * ```ts
   * const header = bytes(Uint8Array.of(7)).parse((input) => input.expect("GIF"));
   * header.unwrapErr().message; // => 'byte 0: expected "GIF", found 0x07'
   * ```
   */
  expect(literal: ByteLiteral, name?: string): void {
    if (!this.consume(this.$literal("expect", literal))) throw this.unmet(literal, name);
  }

  /**
   * Demands exactly `count` bytes, and gives a copy that is yours to keep. More than `maxLength` are
   * refused at once.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 3)).read(2); // => Uint8Array.of(1, 2)
   * ```
   */
  override read(count: number): Uint8Array {
    const reel = this.$reel;
    const { buffer, offset } = reel;
    if (count >>> 0 !== count || count >= reel.end - offset) return super.read(count);
    return buffer.slice(offset, (reel.offset = offset + count));
  }

  /** @internal */
  $look(n: number): number | End {
    const reel = this.$reel;
    return reel.has(n + 1) ? reel.buffer[reel.offset + n] : END;
  }

  /** @internal */
  $step(): number | End {
    const reel = this.$reel;
    return reel.offset < reel.end || this.refill() ? reel.buffer[reel.offset++] : END;
  }

  /** @internal */
  protected $site(from: number, to: number): Site | undefined {
    const reel = this.$reel;
    const rowStart = from - (from % ROW);
    while (reel.base + reel.end < rowStart + ROW && reel.glance());
    const page = reel.pageAt(rowStart);
    if (page === undefined) return undefined;
    const row = page.data.subarray(rowStart - page.start, rowStart - page.start + ROW);
    const at = from - rowStart;
    const found = showBytes(row.subarray(at, Math.max(at + 1, to - rowStart))) || undefined;
    const excerpt = hexExcerpt(row, rowStart, at, to - rowStart);
    return { offset: from, line: undefined, column: undefined, found, excerpt };
  }

  /** @internal */
  protected $literal(method: string, literal: ByteLiteral): Uint8Array {
    if (typeof literal === "string") return encode(literal);
    if (typeof literal === "number")
      return encode(checkNumber(undefined, method, "literal", literal, BYTE));
    const wanted = "a byte, a string or a Uint8Array";
    return (
      bytesOf(literal) ?? refuse(undefined, invalid(TypeError, method, "literal", wanted, literal))
    );
  }

  /** @internal */
  protected $show(literal: ByteLiteral): string {
    return typeof literal === "string" ? quote(literal) : showBytes(this.$literal("", literal));
  }

  /** @internal */
  protected $keep(bytes: Uint8Array): Uint8Array {
    return bytes.slice();
  }

  /** @internal */
  protected $scanner(method: string, test: ByteTest): () => number {
    checkFunction(undefined, method, "predicate", test);
    const reel = this.$reel;
    return () => {
      const start = reel.position;
      while (reel.offset < reel.end && test(reel.buffer[reel.offset])) reel.offset++;
      return reel.position - start;
    };
  }

  /** @internal */
  protected $advance(count: number): number {
    const reel = this.$reel;
    const passed = Math.max(0, Math.min(count, reel.end - reel.offset));
    reel.offset += passed;
    return passed;
  }
}
