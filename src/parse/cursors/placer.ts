import { type Owner, refuse } from "../../contract/checks.js";
import { ByteMeter, utf8Length } from "../../text/byte-meter.js";
import type { Decoder } from "../../text/decoder.js";
import { splitsPair } from "../../text/strings.js";
import { detach } from "../../text/text-builder.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { TextIntake } from "../buffer/intake.js";
import { SlidingBuffer } from "../buffer/sliding-buffer.js";
import { CONTEXT } from "../diagnostics/escapes.js";
import { type Place, STATEFUL } from "../place.js";
import type { Placer } from "../runs/located.js";
import { locate } from "./char-steps.js";

/** As much as an excerpt looks at before its fault. */
const BEFORE = CONTEXT + 2;

/** Gives the places of a text cursor. Each is counted on from the one before it, if the text between is held. */
export class TextPlacer implements Placer<string, Place> {
  private latest: Place | undefined = undefined;
  private readonly meter: ByteMeter;
  /** Whole text has none. */
  private readonly decoder: Decoder | undefined;

  constructor(
    owner: Owner,
    private readonly buffer: InputBuffer<string>,
  ) {
    if (buffer.settings.text.encoding === STATEFUL) {
      const problem = `${STATEFUL} cannot be read from the middle, so it has no places`;
      refuse(
        owner,
        new RangeError(`locatedRecords: ${problem}; convert the text to UTF-8, or use records`),
      );
    }
    const intake =
      buffer instanceof SlidingBuffer ? (buffer.inflow.intake as TextIntake) : undefined;
    const whole = intake ? "" : buffer.slice(0, buffer.pages.end);
    this.meter = intake?.meter ?? new ByteMeter(whole.length, utf8Length(whole));
    this.decoder = intake?.decoder;
  }

  here(passed = ""): Place {
    const { buffer, decoder, latest } = this;
    const { position } = buffer;
    if (latest?.offset === position) return latest;
    const { line, column } = locate(buffer, position);
    this.latest = {
      version: 1,
      byte: this.byteAt(position, passed),
      offset: position,
      line,
      column,
      columns: buffer.settings.columns,
      encoding: decoder?.encoding ?? "utf-8",
      marked: decoder?.isMarked ?? false,
      before: passed.charCodeAt(passed.length - 1) === 10 ? "\n" : this.textBefore(position),
    };
    return this.latest;
  }

  private byteAt(position: number, passed: string): number {
    const { meter, latest, buffer } = this;
    const { pages } = buffer;
    if (latest === undefined || latest.offset < pages.start) {
      return meter.bytes - meter.sizeOf(pages.slice(position, pages.end), position);
    }
    const { byte, offset } = latest;
    if (position < offset) return byte - meter.sizeOf(pages.slice(position, offset), position);
    const between = passed.length === position - offset ? passed : pages.slice(offset, position);
    return byte + meter.sizeOf(between, offset);
  }

  private textBefore(position: number): string {
    const { pages } = this.buffer;
    const text = pages.slice(Math.max(position - BEFORE - 1, pages.textStart), position);
    const lineStart = Math.max(text.lastIndexOf("\n"), text.length - BEFORE, 0);
    // A copy, so that a place which is kept does not keep its chunk.
    return detach(text.slice(splitsPair(text, lineStart) ? lineStart - 1 : lineStart));
  }
}
