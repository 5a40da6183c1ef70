import type { LineAndColumn, Location, TextPage } from "../diagnostics/locator.js";
import type { Doubt, Site } from "../diagnostics/site.js";
import type { Page, Pages } from "./pages.js";
import type { UnitMirror } from "./unit-mirror.js";

/** What a parser reads: UTF-16 units, bytes, or items of any type. */
export type Data = string | Uint8Array | readonly unknown[];

/** Only text has a mirror. Bytes and items are quick to index as they are. */
export type MirrorOf<S extends Data> = S extends string ? UnitMirror : undefined;

/** Some data, and a place in it that moves towards `end`. */
export interface Window<S extends Data> {
  readonly data: S;
  readonly end: number;
  offset: number;
}

/** All that the buffer knows of the difference between text, bytes and items. */
export interface Medium<S extends Data> {
  /** What messages call one item. */
  readonly noun: string;
  /** Whether each item is one unit, so that a count of items can be checked or skipped with no look at them. */
  readonly itemIsUnit: boolean;
  /** Whether its units are the program's own items. Those come one at a time, and may be large. */
  readonly isOfItems?: true;
  readonly empty: S;
  newMirror?(): UnitMirror;
  join(parts: S[]): S;
  /** `join` for a page that grows by small chunks, if there is a way that puts the copying off. */
  extend?(page: S, piece: S): S;
  /** A part, which may share memory with the whole. */
  slice(data: S, start: number, end: number): S;
  /** `data` as it is handed to the caller, who may keep it or change it. */
  handOver(data: S): S;
  /** Where `literal` stands, with neither end inside a character, or -1. */
  indexOf(data: S, literal: S, from: number): number;
  /** Whether `offset` is inside a character. */
  splits(data: S, offset: number): boolean;
  /** Moves past `count` items, or to the end of the window, and counts them. */
  pass(window: Window<S>, count: number): number;
  /** The line and column of what follows `page`. */
  originAfter(page: Page<S>): LineAndColumn;
  /** The line and column of a position on `page`. Bytes have none. */
  readonly locate?: (page: TextPage, position: number) => Location;
  /** How an error shows the input between two positions, unless the first is forgotten. */
  site(pages: Pages<S>, from: number, to: number): Site | undefined;
  /** What more input could change about that. */
  doubt(pages: Pages<S>, from: number): Doubt;
  /** Checks a literal that was passed to `method`, and gives its units. */
  literal(method: string, literal: unknown): S;
  /** How an error shows a literal that was looked for. */
  format(literal: unknown): string;
  /** What an error adds about a literal that was never found. */
  advice?(literal: unknown): string | undefined;
}

/** How much of `literal` stands in `data` at `offset`. */
export function sharedLength<S extends Data>(data: S, offset: number, literal: S): number {
  const most = Math.min(literal.length, data.length - offset);
  let length = 0;
  while (length < most && data[offset + length] === literal[length]) length++;
  return length;
}

/** `Medium.pass` where each item is one unit. */
export function passUnits(window: Window<Data>, count: number): number {
  const passed = Math.max(0, Math.min(count, window.end - window.offset));
  window.offset += passed;
  return passed;
}
