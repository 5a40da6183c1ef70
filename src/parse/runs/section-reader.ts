import { checkNumber, INDEX } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { CountedPart, DelimitedPart, type Part, RestPart } from "../buffer/part.js";
import { SimpleReader } from "./reader.js";

/** The chunks of a part of the input, for `section`, `sectionUntil` and `rest` on both sides. */
export class SectionReader<S extends Data, E> extends SimpleReader<S, S, E> {
  constructor(
    private readonly method: string,
    buffer: InputBuffer<S>,
    private readonly part: Part<S>,
  ) {
    super(buffer);
    if (buffer.isInParser) {
      throw new TypeError(
        `${method}: cannot be called inside a parser or an attempt; return the header, and call it then`,
      );
    }
    buffer.addPart(part);
  }

  protected next(): S | End {
    const { buffer, part } = this;
    if (part.state === "complete" || (part.state === "open" && part.isSpent)) return END;
    if (part.state === "skipped") throw this.lost("moved on");
    const chunk = buffer.state === "closed" ? undefined : buffer.readPart(part);
    if (buffer.state === "closed") throw this.lost("been closed");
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
  return new SectionReader("section", buffer, new CountedPart(count));
}

export function delimitedSection<S extends Data, E>(
  buffer: InputBuffer<S>,
  literal: unknown,
): SectionReader<S, E> {
  const part = new DelimitedPart(buffer.medium.literal("sectionUntil", literal), literal);
  return new SectionReader("sectionUntil", buffer, part);
}

export function restSection<S extends Data, E>(buffer: InputBuffer<S>): SectionReader<S, E> {
  return new SectionReader("rest", buffer, new RestPart());
}
