import { type Owner, refuse } from "../../contract/checks.js";
import { ByteMeter, utf8Length } from "../../text/byte-meter.js";
import type { Decoder } from "../../text/decoder.js";
import { splitsPair } from "../../text/strings.js";
import { detach } from "../../text/text-builder.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { TextIntake } from "../buffer/intake.js";
import { PageStore } from "../buffer/page-store.js";
import { CONTEXT } from "../diagnostics/escapes.js";
import { type Place, STATEFUL } from "../place.js";
import type { Placer } from "../runs/located.js";
import { locate } from "./char-steps.js";

/** As much as an excerpt looks at before its fault. */
const BEFORE = CONTEXT + 2;

/** How many lines `text` is, or 0 unless it ends in an LF and has no CR but one before that. */
function wholeLinesIn(text: string): number {
  const last = text.length - 1;
  const cr = text.indexOf("\r");
  if (cr >= 0 && cr !== last - 1) return 0;
  let count = 1;
  let at = text.indexOf("\n");
  for (; at >= 0 && at < last; count++) at = text.indexOf("\n", at + 1);
  return at < 0 ? 0 : count;
}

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
      buffer.store instanceof PageStore ? (buffer.store.intake as TextIntake) : undefined;
    const whole = intake ? "" : buffer.slice(0, buffer.pages.end);
    this.meter = intake?.meter ?? new ByteMeter(whole.length, utf8Length(whole));
    this.decoder = intake?.decoder;
  }

  here(): Place {
    const { buffer, decoder, latest } = this;
    const { position } = buffer;
    if (latest?.offset === position) return latest;
    const { line, column } = locate(buffer, position);
    this.latest = {
      version: 1,
      byte: this.byteAt(position),
      offset: position,
      line,
      column,
      columns: buffer.settings.columns,
      encoding: decoder?.encoding ?? "utf-8",
      marked: decoder?.isMarked ?? false,
      before: this.textBefore(position),
    };
    return this.latest;
  }

  /** Most records are whole lines. */
  plainlyAfter(record: string): Place | undefined {
    const { byte, offset, line, columns, encoding, marked } = this.latest!;
    const lines = wholeLinesIn(record);
    if (lines === 0) return undefined;
    this.latest = {
      version: 1,
      byte: byte + this.meter.sizeOf(record, offset),
      offset: offset + record.length,
      line: line + lines,
      column: 1,
      columns,
      encoding,
      marked,
      before: "\n",
    };
    return this.latest;
  }

  private byteAt(position: number): number {
    const { meter, latest, buffer } = this;
    const { pages } = buffer;
    if (latest === undefined || latest.offset < pages.start) {
      return meter.bytes - meter.sizeOf(pages.slice(position, pages.end), position);
    }
    const { byte, offset } = latest;
    if (position < offset) return byte - meter.sizeOf(pages.slice(position, offset), position);
    return byte + meter.sizeOf(pages.slice(offset, position), offset);
  }

  private textBefore(position: number): string {
    const { pages } = this.buffer;
    const text = pages.slice(Math.max(position - BEFORE - 1, pages.textStart), position);
    const lineStart = Math.max(text.lastIndexOf("\n"), text.length - BEFORE, 0);
    // A copy, so that a place which is kept does not keep its chunk.
    return detach(text.slice(splitsPair(text, lineStart) ? lineStart - 1 : lineStart));
  }
}
