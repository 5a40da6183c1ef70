import { checkNumber, INDEX, type Owner } from "../../contract/checks.js";
import { quietly } from "../../contract/closing.js";
import { hasMethod } from "../../contract/foreign.js";
import { type Binary, NO_BYTES } from "../../text/bytes.js";
import { byteSite, rowOf } from "../diagnostics/byte-site.js";
import type { Fault } from "../diagnostics/furthest.js";
import { Doubt, type Site } from "../diagnostics/site.js";
import type { CursorSettings } from "../options.js";
import { BLOCK, Blocks, type Load } from "./blocks.js";
import { BYTES } from "./byte-medium.js";
import type { Failure } from "./intake.js";
import { SourcedBuffer } from "./sourced-buffer.js";

/** Bytes that can be read at any position, such as those of a file. A cursor over them closes them. */
export interface RandomAccess {
  /** How many bytes there are. */
  readonly size: number;
  /** The `length` bytes at `position`, or the first few of them. It is never asked for any past `size`. */
  readAt(position: number, length: number): Binary;
  /** Lets go of what it holds. */
  close?(): unknown;
}

export const isRandomAccess = (input: unknown): input is RandomAccess => hasMethod(input, "readAt");

/** How a {@link RandomAccessBuffer} gets its input. Without `readAt` it is async, and its runs stall. */
export interface RangeSupply {
  readonly size: number;
  readonly readAt: RandomAccess["readAt"] | undefined;
  readonly close: () => unknown;
}

export function checkSize(owner: Owner, method: string, { size }: { size: number }): number {
  return checkNumber(owner, method, "size", size, INDEX);
}

/** Input that is read wherever the cursor is. The window is the rest of a block, or a bridge across several. */
export class RandomAccessBuffer extends SourcedBuffer<Uint8Array> {
  /** The positions between which the latest run that stalled needs bytes. */
  awaited: [from: number, to: number] = [0, 0];
  /** Whether the source has failed or been closed. */
  isDone = false;
  protected failure: Failure | undefined = undefined;
  private readonly blocks: Blocks;
  private isRepeat = false;

  constructor(
    settings: CursorSettings,
    private readonly supply: RangeSupply,
  ) {
    super(BYTES, settings);
    this.blocks = new Blocks(supply.size, supply.readAt === undefined);
  }

  override get size(): number {
    return this.supply.size;
  }

  override get maxLength(): number {
    return this.settings.text.maxLength;
  }

  override fill(count: number): boolean {
    const isEnough = this.holds(count);
    const { position, knownEnd } = this;
    if (this.state === "closed") return false;
    this.setWindow(position, Math.min(knownEnd, this.endOfWindow(count)));
    return isEnough;
  }

  override holds(count: number): boolean {
    if (this.state === "waiting") this.interrupt();
    return this.state === "open" && this.reclaim() + count <= this.knownEnd;
  }

  override reaches(position: number): boolean {
    return position <= this.inputEnd;
  }

  override slice(from: number, to: number): Uint8Array {
    const stop = Math.min(to, this.inputEnd);
    if (stop - from > this.maxLength + BLOCK) throw this.errors.tooLong(from);
    for (;;) {
      const held = this.heldBetween(from, stop);
      if (held !== undefined) return held;
      if (this.state === "waiting" || this.failure) this.interrupt();
      if (this.isDone) return NO_BYTES;
      if (this.blocks.keptForRun > this.maxLength + BLOCK)
        throw this.errors.tooLong(this.recordStart);
      this.awaited = [from, stop];
      if (!this.loadNow(from, stop)) this.stall();
    }
  }

  override since(position: number): Uint8Array {
    if (this.position - position > this.maxLength) throw this.errors.tooLong(position);
    return super.since(position);
  }

  override moveTo(position: number): void {
    this.offset = position - this.base;
    if (this.offset < 0 || this.offset > this.end) this.setWindow(position, position);
  }

  override unread(count: number): Uint8Array {
    if (count === 1 && this.hasUnreadWindow) return super.unread(count);
    return this.slice(this.position, this.endOfWindow(count));
  }

  override siteOf({ from, to }: Fault): Site | undefined {
    const { origin } = this.settings;
    const slice = (start: number, end: number): Uint8Array =>
      this.heldBetween(start, end) ?? NO_BYTES;
    return byteSite({ origin, start: origin, end: this.inputEnd, slice }, from, to);
  }

  override doubtAt(position: number): Doubt {
    const isMoot = this.isDone || this.state === "waiting" || position < this.settings.origin;
    return isMoot || this.heldBetween(...this.rowOf(position)) ? Doubt.None : Doubt.Found;
  }

  override readOn(position: number): boolean {
    return this.loadNow(...this.rowOf(position));
  }

  override awaitMore(position: number): void {
    if (this.state === "waiting" || !this.canRerun) return;
    this.awaited = this.rowOf(position);
    this.stall();
  }

  override commit(): void {
    super.commit();
    if (!this.isRepeat) this.blocks.run++;
    this.isRepeat = false;
  }

  override rewind(): void {
    super.rewind();
    this.isRepeat = true;
  }

  rowOf(position: number): [from: number, to: number] {
    return rowOf(position, this.settings.origin);
  }

  /** What to read next for the bytes between two positions, unless there is nothing that can be. */
  plan(from: number, to: number): Load | undefined {
    const { origin } = this.settings;
    if (this.isDone || this.heldBetween(from, to)) return undefined;
    return this.blocks.plan(from - origin, Math.min(to, this.inputEnd) - origin);
  }

  /** Takes in a load that is complete. */
  receive(load: Load): void {
    this.blocks.add(load);
    this.reporter?.finishReady();
  }

  fail(error: unknown): void {
    this.failure = { error, thrown: true };
    this.isDone = true;
  }

  /** Drops old blocks. Call it before the loads for one stretch, so that none of those is dropped. */
  trim(): void {
    this.blocks.trim();
  }

  protected letGo(): void {
    const isOpen = !this.failure || this.supply.readAt === undefined;
    this.isDone = true;
    this.blocks.trim();
    if (isOpen) this.supply.close();
  }

  private get inputEnd(): number {
    return this.settings.origin + this.size;
  }

  /** The end of the cursor's block, or of the next `count` bytes if that is further. */
  private endOfWindow(count: number): number {
    const { position } = this;
    return position + Math.max(count, BLOCK - ((position - this.settings.origin) % BLOCK));
  }

  private heldBetween(from: number, to: number): Uint8Array | undefined {
    const { origin } = this.settings;
    return this.blocks.slice(from - origin, Math.min(to, this.inputEnd) - origin);
  }

  /** Reads a sync source, and says whether it is one. */
  private loadNow(from: number, to: number): boolean {
    const { supply } = this;
    if (supply.readAt === undefined) return false;
    this.trim();
    try {
      for (let load = this.plan(from, to); load; load = this.plan(from, to)) {
        while (load.lacking > 0) load.add(supply.readAt(load.position, load.lacking));
        this.receive(load);
      }
    } catch (error) {
      this.fail(error);
      quietly(supply.close);
    }
    return true;
  }
}
