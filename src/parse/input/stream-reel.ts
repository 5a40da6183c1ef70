import { quietly } from "../../contract/closing.js";
import { END } from "../../contract/signals.js";
import type { Iter } from "../../sync/index.js";
import type { Fault, Inflow } from "./inflow.js";
import { type Page, Reel } from "./reel.js";
import type { Data, Origin, Units } from "./units.js";

/** How far behind the cursor a seek or a lookbehind may go. */
export const HISTORY = 1024;
/** What really stays in the buffer: that, and as much again behind a cursor that has gone back. */
const MARGIN = 2 * HISTORY;
/** How far back in one record an error can still point. */
const ERROR_REACH = 2 ** 20;

/** Thrown through a parser whose async input has run out. It is run again once more has come. */
export const STARVED: unique symbol = Symbol("nextiter: the parser must wait for more input");

/**
 * A window on chunked input. What leaves the buffer becomes pages, which are kept, unjoined, while
 * something may need them. So a long token or attempt is copied once, not at every chunk.
 *
 * The buffer never reaches further than `maxLength` allows, so the short paths need no check, and
 * what is too long does not depend on the chunks.
 */
export class StreamReel<S extends Data> extends Reel<S> {
  /** After {@link STARVED}: the position that the input must reach, and whether only for an excerpt. */
  wanted: { position: number; optional: boolean; literal?: S } | undefined;
  /** Whether an excerpt should wait for input that has not come. */
  patient = true;
  /** Called before pages that end at `position` are forgotten. */
  onForget: ((position: number) => void) | undefined;
  /** Makes the error for what starts at `position`. The cursor sets it. */
  tooLong!: (position: number) => Error;
  private recordStart = 0;
  private floor = 0;
  private floorAtStart = 0;
  private pages: Page<S>[] = [];
  private failure: [error: unknown] | undefined;

  constructor(
    units: Units<S>,
    readonly inflow: Inflow<S>,
    /** The chunks. Without them, an async cursor feeds `inflow` between runs. */
    private readonly source: Iter<unknown> | undefined,
    private readonly most: number,
    /** Whether the input was given whole, and is only streamed to be decoded. */
    readonly whole: boolean,
  ) {
    super(units, units.empty, true);
  }

  override get maxLength(): number {
    return this.most;
  }

  /** Whether the buffer reaches the true end of the input. */
  get final(): boolean {
    const { ending, pieces } = this.inflow;
    return this.end < 0 || (ending === END && pieces.size === 0);
  }

  /** The position that no step may look at or past. One unit is allowed for seeing a token's end. */
  get limit(): number {
    return this.heldFrom() + this.most + 1;
  }

  override fill(count: number, hoped = count): boolean {
    if (this.end < 0) return false;
    const { inflow, whole } = this;
    const { limit, position } = this;
    if (position + count > limit) throw this.tooLong(this.heldFrom());
    this.extend(whole ? Infinity : Math.min(position + hoped, limit), limit);
    if (this.end - this.offset >= count) return true;
    if (this.final) return false;
    if (inflow.ending === undefined) this.wanted = { position: position + count, optional: false };
    else this.failure ??= [(inflow.ending as Fault).error(this.lastLine())];
    return this.interrupt();
  }

  override glance(needed = false): boolean {
    const { inflow, source } = this;
    const reached = this.base + this.end;
    if (this.end < 0 || this.wanted) return false;
    this.extend(reached + 1, Math.max(this.limit, reached + 1), false);
    if (this.base + this.end > reached) return true;
    if (source || inflow.ending || !(needed || this.patient)) return false;
    this.wanted = { position: reached + 1, optional: !needed };
    return this.interrupt();
  }

  override advanceTo(literal: S): void {
    try {
      super.advanceTo(literal);
    } catch (error) {
      if (this.wanted?.optional === false) this.wanted.literal = literal;
      throw error;
    }
  }

  override sourceThrew(): boolean {
    return this.failure !== undefined && (this.inflow.ending as Fault).thrown === true;
  }

  override moveTo(position: number): void {
    if (position - HISTORY < this.base && this.pages.length > 0 && this.end >= 0) {
      const { data, start, origin } = this.pageAt(position)!;
      while (this.pages.length > 0 && this.pages.at(-1)!.start >= start) this.pages.pop();
      this.show(data, start, origin);
    }
    super.moveTo(position);
  }

  override earliest(): number {
    if (this.whole) return 0;
    const from = this.pin < 0 ? this.position : Math.min(this.pin, this.position);
    return (this.floor = Math.max(this.floor, from - HISTORY));
  }

  override pageAt(position: number): Page<S> | undefined {
    const { pages } = this;
    if (position < (pages[0]?.start ?? this.base)) return undefined;
    let first = pages.length;
    while (first > 0 && (pages[first]?.start ?? this.base) > position - HISTORY) first--;
    if (first === pages.length) return super.pageAt(position);
    const parts = [...pages.slice(first).map((page) => page.data), this.buffer];
    return { ...pages[first], data: this.units.join(parts) };
  }

  override begin(): void {
    this.recordStart = this.base + this.offset;
    this.floorAtStart = this.floor;
  }

  /** Undoes all since {@link begin}, and gives how many units the run had in hand. */
  rollBack(): number {
    this.moveTo(this.recordStart);
    this.floor = this.floorAtStart;
    return this.end - this.offset;
  }

  override interruption(): unknown {
    return this.wanted ? STARVED : this.failure![0];
  }

  override close(): void {
    super.close();
    this.inflow.pieces.clear();
    this.source?.$close();
  }

  private interrupt(): never {
    this.interruptions++;
    throw this.interruption();
  }

  /** An async record is held whole, because it may have to be run again. */
  private heldFrom(): number {
    const from = this.source ? this.position : Math.min(this.recordStart, this.position);
    return this.pin < 0 ? from : Math.min(this.pin, from);
  }

  private lastLine(): number {
    return this.units.after(this.origin, this.buffer, this.units.empty).line;
  }

  /** Adds pieces until the buffer reaches `goal`, or none is to be had. None goes past `limit`. */
  private extend(goal: number, limit: number, mayDrop = true): void {
    const { units, inflow, source } = this;
    while (source && inflow.arrived < goal && !inflow.ending) {
      inflow.receive(() => source.$next());
      if (inflow.ending) quietly(() => source.$close());
    }
    const parts: S[] = [];
    for (let reached = this.base + this.end; reached < goal && inflow.pieces.size > 0;) {
      const piece = inflow.pieces.shift();
      let room = Math.min(limit - reached, piece.length);
      if (units.splits(piece, room)) room++;
      if (room < piece.length) inflow.pieces.unshift(units.slice(piece, room));
      parts.push(units.slice(piece, 0, room));
      reached += room;
    }
    if (parts.length === 0 || this.end < 0) return;
    if (mayDrop && !this.whole) this.turnPage();
    this.show(units.join([this.buffer, ...parts]), this.base, this.origin);
  }

  /** Makes a page of what is well behind the cursor, and forgets the pages that nothing needs. */
  private turnPage(): void {
    const { units, buffer, base, origin, pages } = this;
    let cut = this.offset - MARGIN;
    if (cut < MARGIN) return;
    if (units.splits(buffer, cut)) cut--;
    const [data, rest] = [units.slice(buffer, 0, cut), units.slice(buffer, cut)];
    pages.push({ data, start: base, origin });
    this.show(rest, base + cut, units.after(origin, data, rest));

    const forErrors = Math.max(this.recordStart, this.position - ERROR_REACH);
    const needed = Math.min(this.heldFrom(), forErrors) - MARGIN;
    let stale = 0;
    while (stale < pages.length && (pages[stale + 1]?.start ?? this.base) <= needed) stale++;
    if (stale === 0) return;
    this.onForget?.(pages[stale]?.start ?? this.base);
    pages.splice(0, stale);
  }

  private show(data: S, start: number, origin: Origin): void {
    this.offset += this.base - start;
    this.buffer = data;
    this.end = data.length;
    this.base = start;
    this.origin = origin;
  }
}
