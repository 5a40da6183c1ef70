import { checkNumber, INDEX, type Owner, refuse } from "../../contract/checks.js";
import { quietly } from "../../contract/closing.js";
import { hasMethod, withAdvice } from "../../contract/foreign.js";
import type { Source } from "../../contract/types.js";
import { type Iter, tryFrom } from "../../sync/index.js";
import { bytesOf } from "../../text/bytes.js";
import { describe } from "../../values/invalid.js";
import {
  type BytesOptions,
  type CharsOptions,
  type CursorSettings,
  resolveCharsOptions,
  resolveOptions,
} from "../options.js";
import { BlockStore } from "./block-store.js";
import { Blocks, isRandomAccess } from "./blocks.js";
import { BYTES } from "./byte-medium.js";
import { InputBuffer } from "./input-buffer.js";
import { ByteIntake, TextIntake } from "./intake.js";
import type { Data, Medium } from "./medium.js";
import { PageStore, type Supply } from "./page-store.js";
import { WholeStore } from "./store.js";
import { TEXT } from "./text-medium.js";

// Makes the buffer for what a user has passed to a cursor.

/** Most short inputs have no options, and pay for none. */
const DEFAULTS = /* @__PURE__ */ resolveOptions(undefined, "");

/** What has an argument check call `close`. */
export function closerOf(close: () => unknown): Owner {
  return {
    $fail(error) {
      quietly(close);
      throw error;
    },
  };
}

function adoptChunks(method: string, input: unknown, refusal: string): Iter<unknown> {
  const source = typeof input === "string" ? undefined : tryFrom(input as Source<unknown>);
  if (source) return source;
  if (hasMethod(input, Symbol.asyncIterator) || hasMethod(input, "getReader")) {
    throw new TypeError(`${method}: the input is async; use ${method}Async, from nextiter/async`);
  }
  const problem = `${method}: ${refusal}, got ${describe(input)}; a source of chunks will do too`;
  throw withAdvice(new TypeError(problem), input);
}

/** Refuses an `origin` for a source that would give the file from its beginning, so that all is read a second time. */
export function checkStart(
  owner: Owner,
  method: string,
  source: { $startsFile(): boolean },
  settings: CursorSettings,
): CursorSettings {
  const byte = settings.place?.byte ?? settings.origin;
  if (byte === 0 || !source.$startsFile()) return settings;
  const advice = `give its reader { start: ${byte} }, or { start: 0 } if the file does begin there`;
  return refuse(
    owner,
    new TypeError(
      `${method}: it has an origin, but the file is read from its beginning; ${advice}`,
    ),
  );
}

export function streamText(
  method: string,
  settings: CursorSettings,
  supply: Supply,
): InputBuffer<string> {
  const medium = TEXT[settings.columns];
  const store = new PageStore(medium, settings.origin, new TextIntake(method, settings), supply);
  const buffer = new InputBuffer(medium, settings, store);
  if (settings.place) buffer.pages.startAfter(settings.place.before, settings.place);
  return buffer;
}

export function streamBytes(
  method: string,
  settings: CursorSettings,
  supply: Supply,
): InputBuffer<Uint8Array> {
  return new InputBuffer(
    BYTES,
    settings,
    new PageStore(BYTES, settings.origin, new ByteIntake(method), supply),
  );
}

function openWhole<S extends Data>(
  medium: Medium<S>,
  settings: CursorSettings,
  data: S,
  size: number,
): InputBuffer<S> {
  return new InputBuffer(
    medium,
    settings,
    new WholeStore(medium, settings.origin, data, size),
    data,
  );
}

export function openBlocks(
  owner: Owner,
  method: string,
  source: ConstructorParameters<typeof Blocks>[0],
  options: BytesOptions | undefined,
  isAsync: boolean,
): InputBuffer<Uint8Array> {
  const size = checkNumber(owner, method, "size", source.size, INDEX);
  const settings = resolveOptions(owner, method, options);
  const { origin, blockSize, text } = settings;
  const blocks = new Blocks(source, origin, blockSize, isAsync);
  return new InputBuffer(
    BYTES,
    settings,
    new BlockStore(blocks, origin, origin + size, text.maxLength),
  );
}

export function openText(
  method: string,
  input: unknown,
  options: CharsOptions | undefined,
): InputBuffer<string> {
  if (typeof input === "string" && options?.origin === undefined) {
    const settings =
      options === undefined ? DEFAULTS : resolveCharsOptions(undefined, method, options);
    return openWhole(TEXT[settings.columns], settings, input, input.length);
  }
  const whole = typeof input === "string" ? input : bytesOf(input);
  const source = adoptChunks(
    method,
    whole === undefined ? input : [whole],
    "text must be a string",
  );
  const supply: Supply = { source, isAsync: false, keepsAll: whole !== undefined };
  return streamText(
    method,
    checkStart(source, method, source, resolveCharsOptions(source, method, options)),
    supply,
  );
}

export function openBytes(
  input: unknown,
  options: BytesOptions | undefined,
): InputBuffer<Uint8Array> {
  const whole = bytesOf(input);
  if (whole) {
    // A plain view, because a Buffer's slice() would not copy.
    const view = new Uint8Array(whole.buffer, whole.byteOffset, whole.length);
    const settings = options === undefined ? DEFAULTS : resolveOptions(undefined, "bytes", options);
    return openWhole(BYTES, settings, view, view.length);
  }
  if (isRandomAccess(input))
    return openBlocks(
      closerOf(() => input.close?.()),
      "bytes",
      input,
      options,
      false,
    );
  const source = adoptChunks("bytes", input, "input must be bytes");
  const supply: Supply = { source, isAsync: false, keepsAll: false };
  return streamBytes(
    "bytes",
    checkStart(source, "bytes", source, resolveOptions(source, "bytes", options)),
    supply,
  );
}
