import { Queue } from "../../collections/queue.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import type { Section } from "./section.js";

/** The sections of one cursor that are unfinished, oldest first. While there are any, the window is shut. */
export class SectionQueue<S extends Data> {
  private readonly sections = new Queue<Section<S>>();

  constructor(private readonly buffer: InputBuffer<S>) {}

  /** Sets aside what comes after any earlier sections. */
  add(section: Section<S>): void {
    this.sections.push(section);
    this.buffer.beginSections(this);
  }

  isFirst(section: Section<S>): boolean {
    return this.sections.at(0) === section;
  }

  /** The next chunk of `section`, for the caller to keep, or `undefined` at its end. */
  read(section: Section<S>): S | undefined {
    const { buffer } = this;
    while (!this.isFirst(section)) this.skipFirst();
    const { unread, length } = section.next(buffer);
    if (length > 0) return buffer.takeOut(unread, length);
    this.dropFirst("complete");
    return undefined;
  }

  finish(): void {
    while (this.sections.size > 0) this.skipFirst();
  }

  private skipFirst(): void {
    const { buffer, sections } = this;
    const section = sections.at(0);
    try {
      for (;;) {
        const length = section.dropKnown(buffer) || section.next(buffer).length;
        if (length === 0) break;
        buffer.discard(length);
        section.state = "skipped";
      }
    } catch (error) {
      // Unless it has stalled, the input has ended or failed in there. This step reports that for them all.
      while (!buffer.runs.isStalled && sections.size > 0) this.dropFirst("skipped");
      throw error;
    }
    this.dropFirst("complete");
  }

  private dropFirst(state: Section<S>["state"]): void {
    const section = this.sections.shift();
    if (section.state === "open") section.state = state;
    if (this.sections.size === 0) this.buffer.endSections();
  }
}
