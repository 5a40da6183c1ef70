import type { Iter } from "../../sync/index.js";
import { bytesOf } from "../../text/bytes.js";
import type { TextInput } from "../../text/input.js";
import type { BytesInput } from "../bytes.js";
import {
  adoptChunks,
  type BytesOptions,
  type CharsOptions,
  type CursorSettings,
  settleCursor,
} from "../options.js";
import { ByteInflow, TextInflow } from "./inflow.js";
import { Reel } from "./reel.js";
import { StreamReel } from "./stream-reel.js";
import { BYTES, type Data, TEXT } from "./units.js";

/** An input, ready for a cursor. */
export class Opened<S extends Data> {
  constructor(
    readonly reel: Reel<S>,
    readonly settings: CursorSettings,
  ) {}
}

const DEFAULTS = /* @__PURE__ */ settleCursor(undefined, "");

/** Streamed text. Without a `source`, it is fed by an async cursor. */
export function streamText(
  method: string,
  settings: CursorSettings,
  source?: Iter<unknown>,
  whole = false,
): Opened<string> {
  const inflow = new TextInflow(method, settings.text);
  const maxLength = whole ? Infinity : settings.text.maxLength;
  return new Opened(
    new StreamReel(TEXT[settings.columns], inflow, source, maxLength, whole),
    settings,
  );
}

/** Streamed bytes. Without a `source`, they are fed by an async cursor. */
export function streamBytes(
  method: string,
  settings: CursorSettings,
  source?: Iter<unknown>,
): Opened<Uint8Array> {
  const reel = new StreamReel(
    BYTES,
    new ByteInflow(method),
    source,
    settings.text.maxLength,
    false,
  );
  return new Opened(reel, settings);
}

export function openText(input: TextInput, options: CharsOptions | undefined): Opened<string> {
  if (typeof input === "string") {
    const settings = options === undefined ? DEFAULTS : settleCursor(undefined, "chars", options);
    return new Opened(new Reel(TEXT[settings.columns], input), settings);
  }
  const whole = bytesOf(input);
  const source = adoptChunks("chars", whole ? [whole] : input, "text must be a string");
  return streamText("chars", settleCursor(source, "chars", options), source, whole !== undefined);
}

export function openBytes(
  input: BytesInput,
  options: BytesOptions | undefined,
): Opened<Uint8Array> {
  const whole = bytesOf(input);
  if (whole) {
    // A plain view, because a Buffer's slice() would not copy.
    const view = new Uint8Array(whole.buffer, whole.byteOffset, whole.length);
    return new Opened(new Reel(BYTES, view), settleCursor(undefined, "bytes", options));
  }
  const source = adoptChunks("bytes", input, "input must be bytes");
  return streamBytes("bytes", settleCursor(source, "bytes", options), source);
}
