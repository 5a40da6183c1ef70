import fc from "fast-check";
import type { Result } from "../../src/index.js";

/** Bytes from UTF-8 strings and plain numbers. */
export const bytes = (...parts: (string | number)[]) =>
  Buffer.concat(
    parts.map((part) => Buffer.from(typeof part === "string" ? part : ([part] as any))),
  );

export const utf16 = (text: string, order: "le" | "be") =>
  order === "le" ? Buffer.from(text, "utf16le") : Buffer.from(text, "utf16le").swap16();

/** Chunks of the given sizes in turn. Bytes come in one buffer, which is spoilt between pulls. */
export function* chunksOf(
  input: string | Uint8Array,
  sizes: number[],
): Generator<string | Uint8Array> {
  const shared = new Uint8Array(input.length);
  for (let at = 0, i = 0; at < input.length; i++) {
    const part = input.slice(at, (at += sizes[i] ?? (sizes.at(-1) || Infinity)));
    if (typeof part !== "string") shared.fill(0xff).set(part);
    yield typeof part === "string" ? part : shared.subarray(0, part.length);
  }
}

/** Whole, a unit at a time, and in two at every place. */
export const everySplit = (length: number) => [
  [Infinity],
  [1],
  ...Array.from({ length }, (_, at) => [at, Infinity]),
];

export const someSizes = fc.array(fc.nat(5), { minLength: 1 });

/** Values as they are, and errors as `CODE@line`. */
export const summary = (results: Iterable<Result<unknown, any>>) =>
  [...results].map((result) => result.unwrapOrElse((error) => `${error.code}@${error.line}`));
