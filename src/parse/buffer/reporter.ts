import { Draft } from "../diagnostics/draft.js";
import { type Fault, further } from "../diagnostics/furthest.js";
import { contextOf, type Level } from "../diagnostics/levels.js";
import type { Location, TextPage } from "../diagnostics/locator.js";
import { type Complaint, END_OF_PART, ParseError, wording } from "../diagnostics/parse-error.js";
import { Doubt, type Site } from "../diagnostics/site.js";
import type { InputBuffer } from "./input-buffer.js";
import type { Data } from "./medium.js";
import { PageStore } from "./page-store.js";

/** About how much memory a `ParseError` takes, in units. */
const ERROR_SIZE = 1024;

/**
 * Makes the errors of one input. That never stops a run: on async input, an error whose excerpt has yet
 * to come is a draft, which whoever ran the parser finishes before giving it out.
 */
export class Reporter {
  /** The failure that has got furthest in the current run. */
  private furthest: Fault | undefined = undefined;
  private readonly drafts = new Map<ParseError, Draft>();
  /** The drafts of the current run, which nobody will see if it is undone. */
  private readonly ofThisRun = new Set<Draft>();
  private errorsGiven = 0;

  constructor(private readonly buffer: InputBuffer<Data>) {}

  /** The draft that is to be finished next. */
  get oldestDraft(): Draft | undefined {
    return this.drafts.values().next().value;
  }

  /** The most that is in doubt about any draft. */
  get doubt(): Doubt {
    let most = Doubt.None;
    for (const { fault } of this.drafts.values()) most = Math.max(most, this.doubtOf(fault));
    return most;
  }

  get hasDrafts(): boolean {
    return this.drafts.size > 0;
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
  tooLong(
    position: number,
    advice = this.stream?.supply.adviceOnLength ?? "check the input, or raise the limit",
  ): ParseError {
    const problem = `this needs more than maxLength (${this.buffer.maxLength}) held at once; ${advice}`;
    return this.at(position, position, { problem, code: "TOO_LONG" });
  }

  /** Finishes the drafts about which nothing is in doubt any more. */
  finishReady(): void {
    if (!this.hasDrafts) return;
    for (const draft of this.drafts.values())
      if (this.doubtOf(draft.fault) === Doubt.None) this.finish(draft);
  }

  finishThoseOfThisRun(): void {
    for (const draft of this.ofThisRun) this.finish(draft);
  }

  finishAll(): void {
    for (const draft of this.drafts.values()) this.finish(draft);
  }

  /** Finishes a draft with what there is. */
  finish(draft: Draft): void {
    this.ofThisRun.delete(draft);
    if (this.drafts.delete(draft.error))
      draft.finish(this.fieldsOf(draft.fault, this.siteOf(draft.fault)!));
  }

  /** Says that nobody will see `error`, so that nothing is read or kept for it. */
  dismiss(error: ParseError): void {
    for (const each of [error, error.furthest]) {
      this.ofThisRun.delete(this.drafts.get(each)!);
      this.drafts.delete(each);
    }
  }

  /**
   * Readies an error that its receiver may keep. Until its stack is read, an error holds the receiver of
   * each frame, and so all this input. Reading is slow, so it stops once the errors outweigh the input.
   */
  detach(error: ParseError): void {
    const { store, end } = this.buffer;
    this.errorsGiven++;
    const size = store.kind === "blocks" ? end : store.held.end - store.held.start;
    if (this.errorsGiven * ERROR_SIZE >= size) return;
    // The stack has the message in it. That of a draft is read when it is finished.
    for (const each of [error, error.furthest]) if (!this.drafts.has(each)) void each.stack;
  }

  /** Adds what holds only for now: the open levels, and at the end of a part that this is what is found. */
  private placed({ from, to, complaint }: Fault): Fault {
    const {
      bound,
      runs: { level },
    } = this.buffer;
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
      ...wording(settings.name, medium.noun, site, fault.complaint),
      context: contextOf(fault.level, locate),
    };
  }

  private errorOf(wanted: Fault, furthest?: ParseError): ParseError {
    const { buffer } = this;
    const { store } = buffer;
    while (!store.isAsync && this.doubtOf(wanted) !== Doubt.None)
      buffer.receive(...store.excerptAt(wanted.from));
    const { from, complaint } = wanted;
    const { position } = buffer;
    const site = this.siteOf(wanted);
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
    const draft = new Draft(error, fault, doubt, () => {
      if (this.drafts.has(error)) this.awaitExcerpt(fault.from, doubt !== Doubt.Line);
    });
    this.drafts.set(error, draft);
    this.ofThisRun.add(draft);
  }

  /** Stops a parser that looks at a draft, until more has come. If that is `optional`, it is waited for only briefly. */
  private awaitExcerpt(position: number, optional: boolean): void {
    const { buffer, stream } = this;
    if (buffer.runs.isStalled || !buffer.runs.isRepeatable) return;
    if (optional && stream && stream.held.end < stream.patientFrom) return;
    buffer.stall(...buffer.store.excerptAt(position), optional);
  }

  private get stream(): PageStore<Data> | undefined {
    const { store } = this.buffer;
    return store.kind === "pages" ? (store as PageStore<Data>) : undefined;
  }

  private siteOf({ from, to }: Fault): Site | undefined {
    return this.buffer.medium.site(this.buffer.pages, from, to);
  }

  private doubtOf({ from }: Fault): Doubt {
    return this.buffer.runs.isStalled ? Doubt.None : this.buffer.store.doubtAt(from);
  }
}
