import { SKIP, type Skip } from "../../contract/signals.js";
import type { Settings } from "../options.js";
import { orEnd } from "../strings.js";
import { detach, Slicer, TextBuilder } from "../text-builder.js";
import { type Cutter, TOO_LONG } from "./cutter.js";

/** Cuts at line ends. Each character is searched once, however many pieces its line spans. */
export class LineCutter implements Cutter {
  private text = "";
  private at = 0;
  /** The part of the current line that was in earlier pieces. */
  private readonly partial = new TextBuilder();
  /** The next CR and LF in `text`, or its length if there is none. Stale once below `at`. */
  private nextCR = -1;
  private nextLF = -1;
  /** Whether the last piece ended in a CR, which an LF at the start of this one belongs to. */
  private afterCR = false;
  private ended = false;
  private finishedLines = 0;
  private justCut = false;
  /** Whether the current line is too long, and is being passed over. */
  private isSkipping = false;
  private readonly slicer: Slicer;

  constructor(private readonly settings: Settings) {
    this.slicer = new Slicer(settings.copy ? 1 : 512);
  }

  get skipsLong(): boolean {
    return this.settings.onSkip !== undefined;
  }

  get line(): number {
    return this.finishedLines + (this.justCut ? 0 : 1);
  }

  get held(): number {
    return this.partial.length + this.text.length - this.at;
  }

  load(text: string): void {
    this.text = this.text.slice(this.at) + text;
    this.at = this.afterCR && text[0] === "\n" ? 1 : 0;
    this.afterCR = false;
    this.nextCR = this.nextLF = -1;
    this.slicer.reset();
  }

  end(): void {
    this.ended = true;
  }

  cut(): string | Skip | typeof TOO_LONG {
    const { text, at } = this;
    const { separator } = this.settings;
    if (separator !== undefined) {
      const found = text.indexOf(separator, at);
      return found < 0
        ? this.hold(this.cutSeparator(separator))
        : this.take(found, separator.length);
    }

    if (this.nextLF < at) this.nextLF = orEnd(text, text.indexOf("\n", at));
    if (this.nextCR < at) this.nextCR = orEnd(text, text.indexOf("\r", at));
    const { nextCR, nextLF } = this;
    if (nextLF < nextCR) return this.take(nextLF, 1);
    if (nextCR === text.length) return this.hold(0);
    if (nextCR + 1 < text.length) return this.take(nextCR, nextLF === nextCR + 1 ? 2 : 1);
    // A CR ends the piece. Only a line that keeps its end has to wait and see if an LF follows.
    if (this.settings.keepEnds && !this.ended) return this.hold(1);
    this.afterCR = true;
    return this.take(nextCR, 1);
  }

  /** How many characters at the end of the text may be the start of `separator`. */
  private cutSeparator(separator: string): number {
    let length = this.ended ? 0 : Math.min(separator.length - 1, this.text.length - this.at);
    while (length > 0 && !this.text.endsWith(separator.slice(0, length))) length--;
    return length;
  }

  /** Finishes the line that stops at `stop`, where an end of `width` characters follows. */
  private take(stop: number, width: number): string | typeof TOO_LONG {
    const { at, partial, settings } = this;
    this.at = stop + width;
    this.finishedLines++;
    this.justCut = true;
    if (this.isSkipping || partial.length + stop - at > settings.maxLength) {
      this.isSkipping = false;
      partial.clear();
      return TOO_LONG;
    }
    const end = settings.keepEnds ? this.at : stop;
    if (partial.length === 0) return this.slicer.slice(this.text, at, end);
    return detach(partial.take(this.text.slice(at, end)));
  }

  /** Keeps the rest of the text as part of the current line, but for `undecided` characters. */
  private hold(undecided: number): string | Skip | typeof TOO_LONG {
    const stop = this.text.length - undecided;
    if (this.ended && (this.partial.length > 0 || this.at < stop || this.isSkipping))
      return this.take(stop, 0);
    this.justCut = false;
    if (this.partial.length + stop - this.at > this.settings.maxLength) {
      if (!this.skipsLong) return TOO_LONG;
      this.isSkipping = true;
      this.partial.clear();
    }
    if (!this.isSkipping) this.partial.add(this.text.slice(this.at, stop));
    this.at = stop;
    return SKIP;
  }
}
