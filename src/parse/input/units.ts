import { NO_BYTES } from "../../text/bytes.js";

/** What a parser reads: UTF-16 units, or bytes. */
export type Data = string | Uint8Array;

/** The line and column at which some data starts. Bytes have none, and stay at the first. */
export interface Origin {
  readonly line: number;
  readonly column: number;
}

export const FIRST: Origin = { line: 1, column: 1 };

/** The little that buffering has to know about text or bytes. */
export interface Units<S extends Data> {
  readonly empty: S;
  join(parts: S[]): S;
  /** A part, which may share memory with the whole. */
  slice(data: S, start: number, end?: number): S;
  indexOf(data: S, literal: S, from: number): number;
  /** Whether `at` is inside a character. */
  splits(data: S, at: number): boolean;
  /** Where what follows `data` starts. */
  after(origin: Origin, data: S, next: S): Origin;
}

/** Whether `offset` falls between the halves of a surrogate pair. */
export function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && offset < text.length && text.codePointAt(offset - 1)! > 0xffff;
}

function originAfter(origin: Origin, text: string, next: string, codePoints: boolean): Origin {
  let { line } = origin;
  let lineStart = -1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = at + 1;
  }
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if ((at + 1 < text.length ? text[at + 1] : next[0]) === "\n") continue;
    line++;
    lineStart = Math.max(lineStart, at + 1);
  }
  const tail = text.slice(Math.max(lineStart, 0));
  const width = codePoints
    ? tail.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length
    : tail.length;
  return { line, column: (lineStart < 0 ? origin.column : 1) + width };
}

const textUnits = (codePoints: boolean): Units<string> => ({
  empty: "",
  // Unlike `+`, this gives a flat string, which is quicker to index.
  join: (parts) => parts.join(""),
  slice: (text, start, end) => text.slice(start, end),
  indexOf(text, literal, from) {
    let at = text.indexOf(literal, from);
    while (at >= 0 && (splitsPair(text, at) || splitsPair(text, at + literal.length))) {
      at = text.indexOf(literal, at + 1);
    }
    return at;
  },
  splits: splitsPair,
  after: (origin, text, next) => originAfter(origin, text, next, codePoints),
});

/** Text, by what its columns count. */
export const TEXT = {
  codepoint: /* @__PURE__ */ textUnits(true),
  utf16: /* @__PURE__ */ textUnits(false),
};

export const BYTES: Units<Uint8Array> = {
  empty: NO_BYTES,
  join(parts) {
    const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
    return joined;
  },
  slice: (bytes, start, end) => bytes.subarray(start, end),
  indexOf(bytes, literal, from) {
    if (literal.length === 0) return from;
    for (
      let at = bytes.indexOf(literal[0], from);
      at >= 0;
      at = bytes.indexOf(literal[0], at + 1)
    ) {
      if (sharedLength(bytes, at, literal) === literal.length) return at;
    }
    return -1;
  },
  splits: () => false,
  after: (origin) => origin,
};

/** How much of `literal` stands in `data` at `at`. */
export function sharedLength<S extends Data>(data: S, at: number, literal: S): number {
  const most = Math.min(literal.length, data.length - at);
  let length = 0;
  while (length < most && data[at + length] === literal[length]) length++;
  return length;
}
