import { Draft } from "../diagnostics/draft.js";
import type { Fault } from "../diagnostics/furthest.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import { Doubt } from "../diagnostics/site.js";
import type { InputBuffer } from "./input-buffer.js";
import type { Data } from "./medium.js";

/** The errors of an async input whose excerpts have yet to come. Whoever ran the parser finishes them before giving them out. */
export class Drafts {
  private readonly all = new Map<ParseError, Draft>();
  /** Those of the current run, which nobody will see if it is undone. */
  private readonly ofThisRun = new Set<Draft>();

  constructor(private readonly buffer: InputBuffer<Data>) {}

  get isEmpty(): boolean {
    return this.all.size === 0;
  }

  /** The one that is to be finished next. */
  get oldest(): Draft | undefined {
    return this.all.values().next().value;
  }

  /** The most that is in doubt about any. */
  get doubt(): Doubt {
    let most = Doubt.None;
    for (const { fault } of this.all.values())
      most = Math.max(most, this.buffer.errors.doubtOf(fault));
    return most;
  }

  has(error: ParseError): boolean {
    return this.all.has(error);
  }

  /** Makes `error` a draft, if more input could change what it shows. */
  addIfInDoubt(error: ParseError, fault: Fault): void {
    const doubt = this.buffer.errors.doubtOf(fault);
    if (doubt === Doubt.None) return;
    const draft = new Draft(error, fault, doubt, () => {
      if (this.has(error)) this.awaitExcerpt(fault.from, doubt !== Doubt.Line);
    });
    this.all.set(error, draft);
    this.ofThisRun.add(draft);
  }

  beginRun(): void {
    if (this.ofThisRun.size > 0) this.ofThisRun.clear();
  }

  /** Finishes those about which nothing is in doubt any more. */
  finishReady(): void {
    if (this.isEmpty) return;
    for (const draft of this.all.values())
      if (this.buffer.errors.doubtOf(draft.fault) === Doubt.None) this.finish(draft);
  }

  finishThoseOfThisRun(): void {
    for (const draft of this.ofThisRun) this.finish(draft);
  }

  finishAll(): void {
    for (const draft of this.all.values()) this.finish(draft);
  }

  /** Finishes a draft with what there is. */
  finish(draft: Draft): void {
    this.ofThisRun.delete(draft);
    if (this.all.delete(draft.error)) draft.finish(this.buffer.errors.fieldsOf(draft.fault)!);
  }

  /** Says that nobody will see `error`, so that nothing is read or kept for it. */
  dismiss(error: ParseError): void {
    for (const each of [error, error.furthest]) {
      this.ofThisRun.delete(this.all.get(each)!);
      this.all.delete(each);
    }
  }

  /** Stops a parser that looks at a draft, until more has come. If that is `optional`, it is waited for only briefly. */
  private awaitExcerpt(position: number, optional: boolean): void {
    const { buffer } = this;
    const { runs, store } = buffer;
    if (runs.isStalled || !runs.isRepeatable) return;
    if (optional && store.held.end < (store.patientFrom ?? 0)) return;
    buffer.stall(...store.excerptAt(position), optional);
  }
}
