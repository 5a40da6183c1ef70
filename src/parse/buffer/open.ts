import type { Owner } from "../../contract/checks.js";
import { quietly } from "../../contract/closing.js";
import { hasMethod, withAdvice } from "../../contract/foreign.js";
import type { Source } from "../../contract/types.js";
import { type Iter, tryFrom } from "../../sync/index.js";
import { type Binary, bytesOf } from "../../text/bytes.js";
import { describe } from "../../values/invalid.js";
import {
  type BytesOptions,
  type CharsOptions,
  type CursorSettings,
  resolveCharsOptions,
  resolveOptions,
} from "../options.js";
import { BYTES } from "./byte-medium.js";
import type { Supply } from "./inflow.js";
import { InputBuffer } from "./input-buffer.js";
import { ByteIntake, TextIntake } from "./intake.js";
import { checkSize, isRandomAccess, RandomAccessBuffer } from "./random-access-buffer.js";
import { SlidingBuffer } from "./sliding-buffer.js";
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

export function streamText(
  method: string,
  settings: CursorSettings,
  supply: Supply,
): SlidingBuffer<string> {
  const intake = new TextIntake(method, settings);
  const buffer = new SlidingBuffer(TEXT[settings.columns], settings, intake, supply);
  if (settings.place) buffer.pages.startAfter(settings.place.before, settings.place);
  return buffer;
}

export function streamBytes(
  method: string,
  settings: CursorSettings,
  supply: Supply,
): SlidingBuffer<Uint8Array> {
  return new SlidingBuffer(BYTES, settings, new ByteIntake(method), supply);
}

export function openText(
  method: string,
  input: unknown,
  options: CharsOptions | undefined,
): InputBuffer<string> {
  if (typeof input === "string" && options?.origin === undefined) {
    const settings =
      options === undefined ? DEFAULTS : resolveCharsOptions(undefined, method, options);
    return new InputBuffer(TEXT[settings.columns], settings, input);
  }
  const whole = typeof input === "string" ? input : bytesOf(input);
  const source = adoptChunks(
    method,
    whole === undefined ? input : [whole],
    "text must be a string",
  );
  const supply = { source, isAsync: false, keepsAll: whole !== undefined };
  return streamText(method, resolveCharsOptions(source, method, options), supply);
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
    return new InputBuffer(BYTES, settings, view);
  }
  if (isRandomAccess(input)) {
    const close = (): unknown => input.close?.();
    const owner = closerOf(close);
    const readAt = (position: number, length: number): Binary => input.readAt(position, length);
    const supply = { size: checkSize(owner, "bytes", input), readAt, close };
    return new RandomAccessBuffer(resolveOptions(owner, "bytes", options), supply);
  }
  const source = adoptChunks("bytes", input, "input must be bytes");
  const supply = { source, isAsync: false, keepsAll: false };
  return streamBytes("bytes", resolveOptions(source, "bytes", options), supply);
}
