import { type AsyncParserCursor, bytesAsync, charsAsync } from "../async/index.js";
import { checkFunction, checkObject } from "../contract/checks.js";
import type { ByteLiteral } from "../parse/buffer/byte-literals.js";
import { bytes } from "../parse/cursors/bytes.js";
import { chars } from "../parse/cursors/chars.js";
import type { ParserCursor } from "../parse/cursors/cursor.js";
import type { BytesInput, CharsInput } from "../parse/cursors/inputs.js";
import type { BytesOptions, CharsOptions } from "../parse/options.js";
import type { RecordsOptions } from "../parse/runs/records.js";
import { checkContent } from "../text/input.js";
import { Ok, type Option } from "../values/index.js";
import { invalid } from "../values/invalid.js";
import { kindOf } from "../values/tag.js";
import { spell } from "./spell.js";

type Data = string | Uint8Array;

/** The most places at which a sample is cut in two. A longer one is cut at even distances. */
const MOST_CUTS = 2000;

type Parser = (input: unknown) => unknown;
type RecordParser = (input: unknown) => Option<unknown>;
type SyncCursor = ParserCursor<unknown, unknown>;

/** The parser, or a function that makes one. */
type Subject<Input> = ((input: Input) => unknown) | (() => (input: Input) => unknown);

interface Expectation {
  /** The values that the whole sample must give, with no `Err`. A parser for `parseNext` gives one. */
  gives?: readonly unknown[];
}

type TextChecks = CharsOptions & RecordsOptions<CharsInput, string> & Expectation;
type ByteChecks = BytesOptions & RecordsOptions<BytesInput, ByteLiteral> & Expectation;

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

/** Throws unless the two lists are equal. */
function compare(got: string[], expected: string[], how: string, judge: string): void {
  const index = [...expected, ""].findIndex((item, i) => item !== (got[i] ?? ""));
  if (index < 0) return;
  throw new Error(
    `checkChunking: ${how}, result ${index + 1} is ${got[index] ?? "missing"}, but ${judge} ${expected[index] ?? "no more"}`,
  );
}

/** Whether `fn` needs no argument, and gives a function. */
function makesParsers(fn: () => unknown): boolean {
  try {
    return fn.length === 0 && typeof fn() === "function";
  } catch {
    // It wanted a cursor after all.
    return false;
  }
}

/**
 * Reads the whole sample, and learns from the first result what kind of function `make` gives. A throw is
 * a fault of the function, and reaches the caller as it is.
 */
function readWhole(
  open: () => SyncCursor,
  make: () => Parser,
  options: RecordsOptions<unknown>,
): { isRecord: boolean; results: unknown[] } {
  const plain = new Error("the result is no Option");
  const parser = make();
  let calls = 0;
  const record = (input: unknown): Option<unknown> => {
    const value = parser(input) as Option<unknown>;
    if (calls++ === 0 && kindOf(value) !== "some" && kindOf(value) !== "none") throw plain;
    return value;
  };
  try {
    return { isRecord: true, results: open().records(record, options).collect() };
  } catch (error) {
    if (error !== plain) throw error;
    return { isRecord: false, results: [open().parseNext(make())] };
  }
}

/**
 * Checks that a parser gives the same results however its input is cut into chunks, sync and async. It
 * rejects with an `Error` that names the first cut whose results differ from those of the whole `sample`.
 * The usual cause is a parser that changes something outside itself, with no `onUndo`, before its last read.
 *
 * A string is read by `chars`, also as UTF-8. Bytes are read by `bytes`, or by `chars` if `options` name an
 * `encoding`. If the first result of `fn` is an `Option`, it is run by `records`, and otherwise by `parseNext`.
 * For a parser with state, pass a function of no arguments that makes one: it is called for each run.
 *
 * `options` are those of the cursor and of `records`. With `gives`, the results must also be right.
 *
 * @example
 * ```ts
 * await checkChunking((input) => input.match(/\d+,?/), "1,22,333", { gives: ["1,", "22,", "333"] });
 * ```
 */
export function checkChunking(
  fn: Subject<CharsInput>,
  sample: Uint8Array,
  options: TextChecks & { encoding: string },
): Promise<void>;
export function checkChunking(
  fn: Subject<CharsInput>,
  sample: string,
  options?: TextChecks,
): Promise<void>;
export function checkChunking(
  fn: Subject<BytesInput>,
  sample: Uint8Array,
  options?: ByteChecks,
): Promise<void>;
export async function checkChunking(
  fn: Subject<never>,
  sample: Data,
  options: TextChecks | ByteChecks = {},
): Promise<void> {
  const subject = checkFunction(undefined, "checkChunking", "fn", fn) as () => Parser;
  const whole = checkContent("checkChunking", "sample", sample);
  const all = checkObject(undefined, "checkChunking", "options", options) as TextChecks;
  const { gives, recover, ...given } = all;
  if (gives !== undefined && !Array.isArray(gives)) {
    throw invalid(TypeError, "checkChunking", "gives", "an array", gives);
  }
  const isText = typeof whole === "string" || given.encoding !== undefined;
  const settings = typeof whole === "string" ? { ...given, encoding: "utf-8" } : given;
  const recovery = { recover } as RecordsOptions<unknown>;
  const open = (input: Data | Data[]): SyncCursor =>
    isText ? chars(input, settings) : bytes(input as Uint8Array, settings as BytesOptions);
  const openAsync = (chunks: Data[]): AsyncParserCursor<unknown, unknown, unknown> =>
    isText
      ? charsAsync(chunks, settings)
      : bytesAsync(chunks as Uint8Array[], settings as BytesOptions);

  const make = makesParsers(subject) ? subject : (): Parser => subject;
  const { isRecord, results } = readWhole(() => open(whole), make, recovery);
  const spellAll = (items: readonly unknown[]): string[] => items.map((item) => spell(item));
  if (gives) compare(spellAll(results), spellAll(gives.map(Ok)), "read whole", "gives has");

  const readSync = (input: Data | Data[]): unknown[] =>
    isRecord
      ? open(input)
          .records(make() as RecordParser, recovery)
          .collect()
      : [open(input).parseNext(make())];
  const readAsync = async (chunks: Data[]): Promise<unknown[]> => {
    const input = openAsync(chunks);
    return isRecord
      ? input.records(make() as RecordParser, recovery).collect()
      : [await input.parseNext(make())];
  };

  const forms: [Data, string][] = [[whole, typeof whole === "string" ? "offset" : "byte"]];
  if (typeof whole === "string" && /[^ -~\s]/.test(whole)) {
    forms.push([new TextEncoder().encode(whole), "UTF-8 byte"]);
  }
  for (const [data, unit] of forms) {
    const expected = spellAll(data === whole ? results : readSync(data));
    for (const [how, chunks] of cutsOf(data, unit)) {
      for (const [side, read] of Object.entries({ sync: readSync, async: readAsync })) {
        const got = await outcomeOf(() => read(chunks));
        compare(got, expected, `${how} and read ${side}`, "the whole sample gives");
      }
    }
  }
}
