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
function checkStart(owner: Owner, method: string, { source }: Supply, byte: number): void {
  if (byte === 0 || !source.$startsFile?.()) return;
  const problem = "it has an origin, but the file is read from its beginning";
  const advice = `give its reader { start: ${byte} }, or { start: 0 } if the file does begin there`;
  refuse(owner, new TypeError(`${method}: ${problem}; ${advice}`));
}

export function streamText(
  owner: Owner,
  method: string,
  supply: Supply,
  options: CharsOptions | undefined,
): InputBuffer<string> {
  const settings = resolveCharsOptions(owner, method, options);
  const { columns, origin, place } = settings;
  checkStart(owner, method, supply, place?.byte ?? 0);
  const store = new PageStore(TEXT[columns], origin, new TextIntake(method, settings), supply);
  if (place) store.held.startAfter(place.before, place);
  return new InputBuffer(TEXT[columns], settings, store);
}

export function streamBytes(
  owner: Owner,
  method: string,
  supply: Supply,
  options: BytesOptions | undefined,
): InputBuffer<Uint8Array> {
  const settings = resolveOptions(owner, method, options);
  checkStart(owner, method, supply, settings.origin);
  const store = new PageStore(BYTES, settings.origin, new ByteIntake(method), supply);
  return new InputBuffer(BYTES, settings, store);
}

export function openWhole<S extends Data>(
  medium: Medium<S>,
  settings: CursorSettings,
  data: S,
  size: number,
): InputBuffer<S> {
  const store = new WholeStore(medium, settings.origin, data, size);
  return new InputBuffer(medium, settings, store, data);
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
  const store = new BlockStore(blocks, origin, origin + size, text.maxLength);
  return new InputBuffer(BYTES, settings, store);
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
  const keepsAll = whole !== undefined;
  const source = adoptChunks(method, keepsAll ? [whole] : input, "text must be a string");
  return streamText(source, method, { source, isAsync: false, keepsAll }, options);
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
  if (isRandomAccess(input)) {
    const owner = closerOf(() => input.close?.());
    return openBlocks(owner, "bytes", input, options, false);
  }
  const source = adoptChunks("bytes", input, "input must be bytes");
  return streamBytes(source, "bytes", { source, isAsync: false, keepsAll: false }, options);
}
