import { type Fault, further } from "../diagnostics/furthest.js";
import { contextOf, type Level } from "../diagnostics/levels.js";
import type { Location, TextPage } from "../diagnostics/locator.js";
import {
  CLOSED,
  type Complaint,
  END_OF_PART,
  type Fields,
  ParseError,
  wording,
} from "../diagnostics/parse-error.js";
import { Doubt } from "../diagnostics/site.js";
import type { InputBuffer } from "./input-buffer.js";
import type { Data } from "./medium.js";

/** About how much memory a `ParseError` takes, in units. */
const ERROR_SIZE = 1024;

/** So many errors of one input have a stack, which takes longer to make than all the rest of them. */
const STACKS = 100;

/** Makes the errors of one input. That never stops a run: on async input, an error may be a draft. */
export class Reporter {
  errorsMade = 0;
  /** The failure that has got furthest in the current run. */
  private furthest: Fault | undefined = undefined;
  private errorsGiven = 0;

  constructor(private readonly buffer: InputBuffer<Data>) {}

  beginRun(): void {
    this.furthest = undefined;
    this.buffer.drafts?.beginRun();
  }

  /** Counts a failure towards the `furthest` of the errors that follow in this run. */
  note(fault: Fault): void {
    this.furthest = further(this.furthest, this.placed(fault));
  }

  /** An error about the input between two positions. If the first is forgotten, it points at the cursor. */
  describe(fault: Fault): ParseError {
    const known = this.furthest;
    const isFurthest = known === undefined || known.from <= fault.from || known.from < fault.to;
    return this.errorOf(this.placed(fault), isFurthest ? undefined : this.errorOf(known));
  }

  /** The same, for an error that is about to be thrown. */
  failure(fault: Fault): ParseError {
    const isUnmet = fault.complaint.problem === undefined;
    if (isUnmet && this.buffer.isClosed)
      fault = { ...fault, complaint: { ...fault.complaint, ...CLOSED } };
    const error = this.describe(fault);
    this.note(fault);
    return error;
  }

  at(from: number, to: number, complaint: Complaint): ParseError {
    return this.failure({ from, to, complaint });
  }

  here(complaint: Complaint): ParseError {
    return this.at(this.buffer.position, this.buffer.position, complaint);
  }

  /** The error for what starts at `position`, and would need more than `maxLength`. */
  tooLong(
    position: number,
    advice = this.buffer.store.supply?.adviceOnLength ?? "check the input, or raise the limit",
  ): ParseError {
    const problem = `this needs more than maxLength (${this.buffer.maxLength}) held at once; ${advice}`;
    return this.at(position, position, { problem, code: "TOO_LONG" });
  }

  /**
   * Readies an error that its receiver may keep. Until its stack is read, an error holds the receiver of
   * each frame, and so all this input. Reading is slow, so it stops once the errors outweigh the input.
   */
  detach(error: ParseError): void {
    const { store, end, drafts } = this.buffer;
    const size = store.kind === "blocks" ? end : store.held.end - store.held.start;
    if (++this.errorsGiven > STACKS || this.errorsGiven * ERROR_SIZE >= size) return;
    // The stack has the message in it. That of a draft is read when it is finished.
    for (const each of [error, error.furthest]) if (!drafts?.has(each)) void each.stack;
  }

  /** All that an error about `fault` says, unless its place is forgotten. */
  fieldsOf({ from, to, complaint, level }: Fault): Fields | undefined {
    const { settings, medium, pages } = this.buffer;
    const site = medium.site(pages, from, to);
    const locate = ({ page, offset }: Level): Location | undefined =>
      medium.locate?.(page ?? (pages.pageAt(offset) as TextPage), offset);
    return site && wording(settings.name, medium.noun, site, complaint, contextOf(level, locate));
  }

  doubtOf({ from }: Fault): Doubt {
    return this.buffer.runs.isStalled ? Doubt.None : this.buffer.store.doubtAt(from);
  }

  /** Adds what holds only for now: the open levels, and at the end of a part that this is what is found. */
  private placed({ from, to, complaint }: Fault): Fault {
    const { bound, runs } = this.buffer;
    if (from === bound && to === from) complaint = { found: END_OF_PART, ...complaint };
    return { from, to, level: runs.level, complaint };
  }

  private errorOf(fault: Fault, furthest?: ParseError): ParseError {
    const { buffer } = this;
    const { store, position } = buffer;
    const { from, complaint } = fault;
    while (!store.isAsync && this.doubtOf(fault) !== Doubt.None)
      buffer.receive(...store.excerptAt(from));
    const fields = this.fieldsOf(fault);
    if (!fields) {
      const note = `${complaint.note ?? ""} (from offset ${from})`;
      const here = { ...fault, from: position, to: position, complaint: { ...complaint, note } };
      return this.errorOf(here, furthest);
    }
    const error =
      ++this.errorsMade > STACKS
        ? withoutStack(fields, furthest)
        : new ParseError(fields, furthest);
    buffer.drafts?.addIfInDoubt(error, fault);
    return error;
  }
}

/** Where the limit cannot be set, as with frozen intrinsics, the error has its stack. */
function withoutStack(fields: Fields, furthest: ParseError | undefined): ParseError {
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  if (limit === undefined) return new ParseError(fields, furthest);
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return new ParseError(fields, furthest);
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit);
  }
}
