import { SKIP, type Skip } from "../../contract/signals.js";
import type { Settings } from "../options.js";
import { detach, Slicer, TextBuilder } from "../text-builder.js";
import { type Cutter, LineCounter, TOO_LONG } from "./cutter.js";

// Unicode's white space, which unlike `\s` leaves U+FEFF alone. These are searched for, because
// matching a run of millions overflows the stack.
const SPACE = /\p{White_Space}/gu;
const LETTER = /\P{White_Space}/gu;

/** Cuts at white space. */
export class WordCutter extends LineCounter implements Cutter {
  private text = "";
  private at = 0;
  private readonly partial = new TextBuilder();
  private ended = false;
  private readonly slicer: Slicer;

  constructor(private readonly settings: Settings) {
    super();
    this.slicer = new Slicer(settings.copy ? 1 : 512);
  }

  get held(): number {
    return this.partial.length + this.text.length - this.at;
  }

  load(text: string): void {
    this.text = text;
    this.at = 0;
    this.slicer.reset();
  }

  end(): void {
    this.ended = true;
  }

  cut(): string | Skip | typeof TOO_LONG {
    const { partial, settings } = this;
    if (partial.length === 0) this.pass(this.readUpTo(LETTER));
    const rest = this.readUpTo(SPACE);
    // Letters end no line, but one does part a CR from an LF.
    this.pass(rest.slice(0, 1));
    const length = partial.length + rest.length;
    if (length > settings.maxLength) return TOO_LONG;
    if (length === 0 || (this.at === this.text.length && !this.ended)) {
      partial.add(rest);
      return SKIP;
    }
    if (partial.length > 0) return detach(partial.take(rest));
    return this.slicer.slice(this.text, this.at - length, this.at);
  }

  private readUpTo(stop: RegExp): string {
    const { text, at } = this;
    stop.lastIndex = at;
    this.at = stop.exec(text)?.index ?? text.length;
    return text.slice(at, this.at);
  }
}
