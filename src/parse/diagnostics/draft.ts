import type { Fault } from "./furthest.js";
import type { ParseError } from "./parse-error.js";
import { Doubt } from "./site.js";

type Field =
  "excerpt" | "found" | "atEnd" | "end" | "message" | "reason" | "line" | "column" | "context";

/** The doubt from which on each field may still change. */
function fieldsAtRisk({ complaint }: Fault): Record<Field, Doubt> {
  const quotesInput = complaint.problem === undefined && complaint.found === undefined;
  return {
    excerpt: Doubt.Excerpt,
    found: Doubt.Found,
    end: Doubt.Found,
    atEnd: quotesInput && complaint.atEnd === undefined ? Doubt.Found : Doubt.Line,
    message: quotesInput ? Doubt.Found : Doubt.Line,
    reason: quotesInput ? Doubt.Found : Doubt.Line,
    line: Doubt.Line,
    column: Doubt.Line,
    context: Doubt.Line,
  };
}

/**
 * An error that was made before all that it shows had arrived. Until it is finished, the fields that may
 * change are accessors, so that a parser which looks at one can be made to wait for it.
 */
export class Draft {
  private readonly open = new Set<Field>();

  constructor(
    readonly error: ParseError,
    readonly fault: Fault,
    doubt: Doubt,
    beforeLook: () => void,
  ) {
    for (const [field, atRisk] of Object.entries(fieldsAtRisk(fault)) as [Field, Doubt][]) {
      if (doubt < atRisk) continue;
      const soFar = error[field];
      const get = (): unknown => {
        beforeLook();
        return soFar;
      };
      this.open.add(field);
      Object.defineProperty(error, field, { get, set: (value) => this.fix(field, value) });
    }
  }

  finish(final: Record<Field, unknown>): void {
    const { error, open } = this;
    // An error that its receiver has frozen stays as it is.
    if (!Object.isExtensible(error)) return;
    const { message, stack } = error;
    for (const field of open) this.fix(field, final[field]);
    error.stack = stack?.replace(message, () => error.message);
  }

  private fix(field: Field, value: unknown): void {
    this.open.delete(field);
    Object.defineProperty(this.error, field, { value, writable: true });
  }
}
