import { type AsyncParserCursor, bytesAsync, charsAsync } from "../async/index.js";
import { checkFunction } from "../contract/checks.js";
import { bytes, type BytesIter } from "../parse/cursors/bytes.js";
import { chars, type CharsIter } from "../parse/cursors/chars.js";
import type { Data } from "../parse/buffer/medium.js";
import type { ParserCursor } from "../parse/cursors/cursor.js";
import { bytesOf } from "../text/bytes.js";
import { checkContent } from "../text/input.js";
import { type Option, Result } from "../values/index.js";
import { describe } from "../values/invalid.js";
import { kindOf } from "../values/tag.js";

/** The most places at which a sample is cut in two. A longer one is cut at even distances. */
const MOST_CUTS = 2000;

type Parser = (input: unknown) => unknown;
type Run = (chunks: Data[]) => unknown[] | Promise<unknown[]>;

/** A value as text, in full, so that two can be compared and shown. */
function spell(value: unknown, ancestors: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0" : describe(value);
  if (ancestors.includes(value)) return "(cycle)";
  const inner = (each: unknown): string => spell(each, [...ancestors, value]);
  if (Result.is(value))
    return value.isOk() ? `Ok(${inner(value.value)})` : `Err(${inner(value.error)})`;
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return `Date(${value.getTime()})`;
  const items = bytesOf(value) ?? (Symbol.iterator in value && (value as Iterable<unknown>));
  if (items) return `[${Array.from<unknown, string>(items, inner).join(", ")}]`;
  return `{ ${Object.entries(value)
    .map(([key, each]) => `${key}: ${inner(each)}`)
    .join(", ")} }`;
}

async function outcomeOf(run: () => unknown[] | Promise<unknown[]>): Promise<string[]> {
  try {
    return (await run()).map((item) => spell(item));
  } catch (error) {
    return [`a throw of ${spell(error)}`];
  }
}

function* cutsOf(data: Data, unit: string): Generator<[how: string, chunks: Data[]]> {
  for (let at = 1; at < data.length; at += Math.ceil(data.length / MOST_CUTS)) {
    yield [`cut at ${unit} ${at}`, [data.slice(0, at), data.slice(at)]];
  }
  yield [
    `cut at every ${unit}`,
    Array.from({ length: data.length }, (_, at) => data.slice(at, at + 1)),
  ];
}

/**
 * Reads the whole sample, and learns from the first result what kind of function `parser` is. A throw is a
 * fault of the function, and reaches the caller as it is.
 */
function readWhole(
  open: () => ParserCursor<unknown, unknown>,
  parser: Parser,
): { isRecord: boolean; results: unknown[] } {
  const plain = new Error("the result is no Option");
  let calls = 0;
  const record = (input: unknown): Option<unknown> => {
    const value = parser(input) as Option<unknown>;
    if (calls++ === 0 && kindOf(value) !== "some" && kindOf(value) !== "none") throw plain;
    return value;
  };
  try {
    return { isRecord: true, results: open().records(record).collect() };
  } catch (error) {
    if (error !== plain) throw error;
    return { isRecord: false, results: [open().parse(parser)] };
  }
}

/**
 * Checks that a parser gives the same results however its input is cut into chunks, sync and async. It
 * rejects with an `Error` that names the first cut whose results differ from those of the whole `sample`.
 * The usual cause is a parser that changes something outside itself before its last read.
 *
 * A string is read by `chars`, also as UTF-8, and bytes by `bytes`. If the first result of `fn` is an
 * `Option`, it is run by `records`, and otherwise by `parse`.
 *
 * @example
 * ```ts
 * await checkChunking((input) => input.match(/\d+,?/), "1,22,333");
 * ```
 */
export function checkChunking(fn: (input: CharsIter) => unknown, sample: string): Promise<void>;
export function checkChunking(fn: (input: BytesIter) => unknown, sample: Uint8Array): Promise<void>;
export async function checkChunking(fn: (input: never) => unknown, sample: Data): Promise<void> {
  const parser = checkFunction(undefined, "checkChunking", "fn", fn) as Parser;
  const whole = checkContent("checkChunking", "sample", sample);
  const isText = typeof whole === "string";
  const options = { encoding: "utf-8" };
  const open = (input: Data | Data[]): ParserCursor<unknown, unknown> =>
    isText ? chars(input, options) : bytes(input as Uint8Array);
  const openAsync = (chunks: Data[]): AsyncParserCursor<unknown, unknown, unknown> =>
    isText ? charsAsync(chunks, options) : bytesAsync(chunks as Uint8Array[]);
  const { isRecord, results } = readWhole(() => open(whole), parser);
  const record = parser as (input: unknown) => Option<unknown>;
  const readSync = (input: Data | Data[]): unknown[] =>
    isRecord ? open(input).records(record).collect() : [open(input).parse(parser)];
  const runs: Record<string, Run> = {
    sync: readSync,
    async async(chunks) {
      const input = openAsync(chunks);
      return isRecord ? input.records(record).collect() : [await input.parse(parser)];
    },
  };

  const forms: [Data, string][] = [[whole, isText ? "offset" : "byte"]];
  if (isText && /[^ -~\s]/.test(whole)) forms.push([new TextEncoder().encode(whole), "UTF-8 byte"]);
  for (const [data, unit] of forms) {
    const expected = (data === whole ? results : readSync(data)).map((item) => spell(item));
    for (const [how, chunks] of cutsOf(data, unit)) {
      for (const [side, run] of Object.entries(runs)) {
        const got = await outcomeOf(() => run(chunks));
        const index = [...expected, ""].findIndex((item, i) => item !== (got[i] ?? ""));
        if (index < 0) continue;
        throw new Error(
          `checkChunking: ${how} and read ${side}, result ${index + 1} is ${got[index] ?? "missing"}, but the whole sample gives ${expected[index] ?? "no more"}`,
        );
      }
    }
  }
}
