import { checkNumber, INDEX } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { SimpleReader } from "./reader.js";
import { SectionQueue } from "./section-queue.js";
import { CountedSection, DelimitedSection, RestSection, type Section } from "./section.js";

export function checkBetweenRuns(method: string, buffer: InputBuffer<Data>): void {
  if (!buffer.isInParser) return;
  throw new TypeError(
    `${method}: cannot be called inside a parser or an attempt; return the header, and call it then`,
  );
}

/** The chunks of a section, for `section`, `sectionUntil` and `rest` on both sides. */
export class SectionReader<S extends Data, E> extends SimpleReader<S, S, E> {
  private readonly queue: SectionQueue<S>;

  constructor(
    private readonly method: string,
    buffer: InputBuffer<S>,
    private readonly section: Section<S>,
  ) {
    super(buffer);
    checkBetweenRuns(method, buffer);
    this.queue = (buffer.sections as SectionQueue<S> | undefined) ?? new SectionQueue(buffer);
    this.queue.add(section);
  }

  /** Whether the next `read` is known to give `END`. */
  get isSpent(): boolean {
    const { state, isSpent } = this.section;
    return state === "complete" || (state === "open" && isSpent);
  }

  /** Whether the next `read` is known neither to stall nor to throw. */
  get isReady(): boolean {
    const { buffer, section } = this;
    if (this.isSpent || section.state !== "open") return this.isSpent;
    return (
      section instanceof CountedSection && this.queue.isFirst(section) && buffer.hasUnreadWindow
    );
  }

  parseOnce(): S | End {
    const { buffer, section } = this;
    if (this.isSpent) return END;
    if (section.state === "skipped") throw this.lost("moved on");
    const chunk = buffer.isClosed ? undefined : this.queue.read(section);
    if (buffer.isClosed) throw this.lost("been closed");
    return chunk ?? END;
  }

  private lost(what: string): Error {
    return new Error(
      `${this.method}: the cursor has ${what}, so the rest of this section is gone; read each section before the cursor's next step, and before closing it`,
    );
  }
}

export function countedSection<S extends Data, E>(
  buffer: InputBuffer<S>,
  count: number,
): SectionReader<S, E> {
  checkNumber(undefined, "section", "count", count, INDEX);
  return new SectionReader("section", buffer, new CountedSection(count));
}

export function delimitedSection<S extends Data, E>(
  buffer: InputBuffer<S>,
  literal: unknown,
): SectionReader<S, E> {
  const section = new DelimitedSection(buffer.medium.literal("sectionUntil", literal), literal);
  return new SectionReader("sectionUntil", buffer, section);
}

export function restSection<S extends Data, E>(buffer: InputBuffer<S>): SectionReader<S, E> {
  return new SectionReader("rest", buffer, new RestSection());
}
