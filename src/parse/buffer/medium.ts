import type { Origin } from "../diagnostics/locator.js";
import type { Site } from "../diagnostics/parse-error.js";
import type { InputBuffer } from "./input-buffer.js";
import type { Page } from "./pages.js";

/** What a parser reads: UTF-16 units, or bytes. */
export type Data = string | Uint8Array;

/** All that the buffer knows of the difference between text and bytes. */
export interface Medium<S extends Data> {
  /** What messages call one item. */
  readonly noun: "character" | "byte";
  readonly empty: S;
  join(parts: S[]): S;
  /** A part, which may share memory with the whole. */
  slice(data: S, start: number, end: number): S;
  /** `data` as it is handed to the caller, who may keep it or change it. */
  handOver(data: S): S;
  /** Where `literal` stands, with neither end inside a character, or -1. */
  indexOf(data: S, literal: S, from: number): number;
  /** Whether `offset` is inside a character. */
  splits(data: S, offset: number): boolean;
  /** Moves past `count` items, or to the end of the window, and counts them. */
  pass(buffer: InputBuffer<S>, count: number): number;
  /** The line and column of what follows `page`. */
  originAfter(page: Page<S>): Origin;
  /** How an error shows the input between two positions, unless the first is forgotten. */
  site(buffer: InputBuffer<S>, from: number, to: number): Site | undefined;
  /** Checks a literal that was passed to `method`, and gives its units. */
  literal(method: string, literal: unknown): S;
  /** How an error shows a literal that was looked for. */
  show(literal: unknown): string;
}

/** How much of `literal` stands in `data` at `offset`. */
export function sharedLength<S extends Data>(data: S, offset: number, literal: S): number {
  const most = Math.min(literal.length, data.length - offset);
  let length = 0;
  while (length < most && data[offset + length] === literal[length]) length++;
  return length;
}
