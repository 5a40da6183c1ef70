import {
  checkNumber,
  checkObject,
  checkString,
  INDEX,
  LIMIT,
  type Owner,
  refuse,
  SIZE,
} from "../contract/checks.js";
import { type DecodeOptions, resolveTextOptions, type Settings } from "../text/options.js";
import { invalid } from "../values/invalid.js";
import { checkPlace, type Place } from "./place.js";

interface CursorOptions {
  /** What error messages call the input, such as its path. */
  name?: string;
  /**
   * The most that a cursor on streamed input may hold: one token, all since the oldest open
   * `attempt`, or one record if it is async. In UTF-16 units or bytes. Default 2^26.
   */
  maxLength?: number;
  /** How deep `within`, `lookAt` and `nested` may go. Deeper is a `ParseError`. Default 256. */
  maxDepth?: number;
}

/** Options of {@link chars}. */
export interface CharsOptions extends DecodeOptions, CursorOptions {
  /** What a column counts. Editors and the Language Server Protocol count `"utf16"`. Default `"codepoint"`. */
  columns?: "codepoint" | "utf16";
  /**
   * The place of the first character, from `locatedRecords`. The input must start at its `byte`. Positions,
   * places and errors are then those of a run from the beginning.
   */
  origin?: Place;
}

/** The order of a number's bytes. */
export type Endian = "big" | "little";

/** Options of {@link bytes}. */
export interface BytesOptions extends CursorOptions {
  /** The order of the bytes of a number, unless the call names one. Default `"big"`. */
  endian?: Endian;
  /** The position of the first byte, for a cursor over a section or a part of a file. Default 0. */
  origin?: number;
  /** On random access, the least that is read at a time: a page of a database, or a megabyte over HTTP. Default 32,768. */
  blockSize?: number;
}

/** Options of `tokens`. */
export interface TokensOptions {
  /**
   * Whether the lexer may give a token that consumes nothing, such as a dedent. It is then also called at
   * the end of the input, until it gives `None`. Over 10,000 such tokens in a row are an error.
   */
  zeroWidth?: boolean;
  /** How deep `nested` may go. By default it is that of the text's cursor. */
  maxDepth?: number;
}

/** Options of {@link tokens}. `maxLength` counts items. */
export interface ItemsOptions<T> extends CursorOptions, Pick<CharsOptions, "columns"> {
  /** The text that the items have come from. With `spanOf`, offsets and errors are those of a lexer on it. */
  text?: string;
  /** Where an item starts and ends in `text`. */
  spanOf?: (token: T) => readonly [start: number, end: number];
}

/** Options that have been checked. */
export interface CursorSettings {
  readonly name: string | undefined;
  readonly columns: "codepoint" | "utf16";
  readonly endian: Endian;
  readonly maxDepth: number;
  readonly blockSize: number;
  /** The position of the first unit. */
  readonly origin: number;
  /** For text that goes on from the middle of its source: where. */
  readonly place?: Place;
  readonly text: Settings;
}

export function checkEither<C extends string>(
  owner: Owner,
  method: string,
  name: string,
  value: C,
  a: C,
  b: C,
): C {
  if (value === a || value === b) return value;
  return refuse(owner, invalid(RangeError, method, name, `"${a}" or "${b}"`, value));
}

export function resolveOptions(
  owner: Owner,
  method: string,
  options: Omit<CharsOptions, "origin"> & BytesOptions = {},
): CursorSettings {
  const text = resolveTextOptions(owner, method, options);
  const {
    name,
    columns = "codepoint",
    endian = "big",
    maxDepth = 256,
    origin = 0,
    blockSize = 2 ** 15,
  } = options;
  return {
    name: name === undefined ? name : checkString(owner, method, "name", name),
    columns: checkEither(owner, method, "columns", columns, "codepoint", "utf16"),
    endian: checkEither(owner, method, "endian", endian, "big", "little"),
    maxDepth: checkNumber(owner, method, "maxDepth", maxDepth, LIMIT),
    blockSize: checkNumber(owner, method, "blockSize", blockSize, SIZE),
    origin: checkNumber(owner, method, "origin", origin, INDEX),
    text,
  };
}

export function resolveCharsOptions(
  owner: Owner,
  method: string,
  options: CharsOptions = {},
): CursorSettings {
  const { origin, columns } = checkObject(owner, method, "options", options);
  if (origin === undefined) return resolveOptions(owner, method, options as BytesOptions);
  const settings = resolveOptions(owner, method, { ...options, origin: 0 });
  const place = checkPlace(owner, method, origin, { encoding: settings.text.encoding, columns });
  const { encoding, offset } = place;
  const text = encoding === "utf-8" ? settings.text : { ...settings.text, encoding };
  return {
    ...settings,
    text,
    columns: place.columns,
    origin: offset,
    place: place.byte > 0 ? place : undefined,
  };
}

/** What reading an input can fail with, given its chunks' error type. Plain chunks fail by a throw. */
export type ReadError<ChunkError> = [ChunkError] extends [never] ? Error : ChunkError;
