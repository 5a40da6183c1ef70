import { Draft } from "../diagnostics/draft.js";
import { type Fault, further } from "../diagnostics/furthest.js";
import { contextOf, type Level } from "../diagnostics/levels.js";
import type { Location, TextPage } from "../diagnostics/locator.js";
import { type Complaint, END_OF_PART, ParseError, wording } from "../diagnostics/parse-error.js";
import { Doubt, type Site } from "../diagnostics/site.js";
import type { InputBuffer } from "./input-buffer.js";
import type { Data } from "./medium.js";

/** About how much memory a `ParseError` takes, in units. */
const ERROR_SIZE = 1024;

/**
 * Makes the errors of one input. That never stops a run: on async input, an error whose excerpt has yet
 * to come is a draft, which whoever ran the parser finishes before giving it out.
 */
export class Reporter {
  /** The failure that has got furthest in the current run. */
  private furthest: Fault | undefined = undefined;
  private drafts: Draft[] = [];
  /** The drafts of the current run, which nobody will see if it is undone. */
  private readonly ofThisRun = new Set<Draft>();
  private errorsGiven = 0;

  constructor(private readonly buffer: InputBuffer<Data>) {}

  /** The most that is in doubt about any draft. */
  get doubt(): Doubt {
    return this.drafts.reduce((most, { fault }) => Math.max(most, this.doubtOf(fault)), Doubt.None);
  }

  /** Where the oldest draft points. */
  get firstDraftAt(): number {
    return this.drafts[0].fault.from;
  }

  get hasDrafts(): boolean {
    return this.drafts.length > 0;
  }

  beginRun(): void {
    this.furthest = undefined;
    if (this.ofThisRun.size > 0) this.ofThisRun.clear();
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
  tooLong(position: number): ParseError {
    const { maxLength, adviceOnLength } = this.buffer;
    const problem = `this needs more than maxLength (${maxLength}) held at once; ${adviceOnLength}`;
    return this.at(position, position, { problem, code: "TOO_LONG" });
  }

  /** Finishes the drafts about which nothing is in doubt any more. */
  finishReady(): void {
    if (this.hasDrafts) this.finish(({ fault }) => this.doubtOf(fault) === Doubt.None);
  }

  finishThoseOfThisRun(): void {
    this.finish((draft) => this.ofThisRun.has(draft));
  }

  /** Finishes every draft with what there is. */
  finishAll(): void {
    this.finish(() => true);
  }

  /**
   * Readies an error that its receiver may keep. Until its stack is read, an error holds the receiver of
   * each frame, and so all this input. Reading is slow, so it stops once the errors outweigh the input.
   */
  detach(error: ParseError): void {
    const { pages } = this.buffer;
    this.errorsGiven++;
    if (this.errorsGiven * ERROR_SIZE >= pages.end - pages.start) return;
    // The stack has the message in it. That of a draft is read when it is finished.
    const isFinished = (each: ParseError): boolean => this.drafts.every((d) => d.error !== each);
    for (const each of [error, error.furthest].filter(isFinished)) void each.stack;
  }

  /** Adds what holds only for now: the open levels, and at the end of a part that this is what is found. */
  private placed({ from, to, complaint }: Fault): Fault {
    const { bound, level } = this.buffer;
    const isAtBound = from === bound && to === from;
    return {
      from,
      to,
      level,
      complaint: isAtBound ? { found: END_OF_PART, ...complaint } : complaint,
    };
  }

  private fieldsOf(
    fault: Fault,
    site: Site,
  ): ReturnType<typeof wording> & Pick<ParseError, "context"> {
    const { buffer } = this;
    const { settings, medium } = buffer;
    const locate = ({ page, offset }: Level): Location | undefined =>
      medium.locate?.(page ?? (buffer.pages.pageAt(offset) as TextPage), offset);
    return {
      ...wording(settings.name, site, fault.complaint),
      context: contextOf(fault.level, locate),
    };
  }

  private errorOf(wanted: Fault, furthest?: ParseError): ParseError {
    const { buffer } = this;
    while (this.doubtOf(wanted) !== Doubt.None && buffer.readOn(wanted.from));
    const { from, complaint } = wanted;
    const { position } = buffer;
    const site = buffer.siteOf(wanted);
    const note = `${complaint.note ?? ""} (from offset ${from})`;
    if (!site)
      return this.errorOf(
        { ...wanted, from: position, to: position, complaint: { ...complaint, note } },
        furthest,
      );

    const { message, ...details } = this.fieldsOf(wanted, site);
    const error = new ParseError(message, details, furthest);
    const doubt = this.doubtOf(wanted);
    if (doubt !== Doubt.None) this.addDraft(error, wanted, doubt);
    return error;
  }

  private addDraft(error: ParseError, fault: Fault, doubt: Doubt): void {
    const draft: Draft = new Draft(error, fault, doubt, () => {
      if (this.drafts.includes(draft)) this.buffer.awaitMore(fault.from, doubt !== Doubt.Line);
    });
    this.drafts.push(draft);
    this.ofThisRun.add(draft);
  }

  private doubtOf({ from }: Fault): Doubt {
    return this.buffer.doubtAt(from);
  }

  private finish(isDue: (draft: Draft) => boolean): void {
    const { buffer } = this;
    const due = this.drafts.filter(isDue);
    this.drafts = this.drafts.filter((draft) => !isDue(draft));
    for (const draft of due) {
      const { fault } = draft;
      draft.finish(this.fieldsOf(fault, buffer.siteOf(fault)!));
    }
  }
}
