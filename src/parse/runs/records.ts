import { checkTest } from "../../contract/callbacks.js";
import { checkFunction, checkObject, type Owner, refuse } from "../../contract/checks.js";
import { type End, END, type Skip, SKIP } from "../../contract/signals.js";
import type { SkipOptions } from "../../contract/skipped.js";
import type { Effect } from "../../values/answers.js";
import { type Err, Ok, type Option, type Result } from "../../values/index.js";
import { checkOption, invalid } from "../../values/invalid.js";
import { kindOf, markLast } from "../../values/tag.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import type { Complaint, ParseError } from "../diagnostics/parse-error.js";
import type { ResultReader } from "./reader.js";
import { literalToRecoverAt, skipPast } from "./recovery.js";
import { run, wasStopped } from "./run.js";

/** Options of `records`. `onSkip` needs `recover`. */
export interface RecordsOptions<Input, Literal = never> extends SkipOptions<ParseError> {
  /**
   * How to go on after a `ParseError`. With a literal such as `"\n"`, reading goes on after the next one,
   * or at once if the record that failed has just consumed one. A function moves the cursor itself, from
   * where the record stopped. If it gets no further, or the error is `TOO_LONG`, the records end.
   */
  recover?: Literal | ((input: Input) => Effect);
}

/** Consumes what ends a list of records, if that comes next, and says whether it did. */
export type EndTest<Input> = (input: Input) => boolean | Option<unknown>;

type Recover = (input: never) => unknown;

/** What the loop needs of a cursor. `ParserCursor` says what each member does. */
export interface RecordInput {
  readonly atEnd: boolean;
  /** @internal */
  readonly $buffer: InputBuffer<Data>;
  /** @internal */
  readonly $readsUnits: boolean;
  /** @internal */
  $begin(isRecord: boolean): void;
  /** @internal */
  $progress(): number;
  /** @internal */
  $recover(recover: Recover, failedAt: number): void;
  /** @internal */
  $expected(): Complaint;
  /** @internal */
  $error(complaint?: Complaint): ParseError;
}

/** The loop of `records` and `recordsUntil`. Each record is a run, and so is each recovery. */
export class RecordReader<R, E> implements ResultReader<R, E> {
  /** Called as a recovery at a literal goes along, before what it has skipped can be forgotten. */
  beforeForgetting: (() => void) | undefined = undefined;
  private state: "reading" | "recovering" | "finished" = "reading";
  /** The progress at which the latest record started. */
  private start = 0;
  /** The `within` and the calls of `lookAt` in which it was made, and has to be read. */
  private readonly bound: number | undefined;
  private readonly looks: number;
  private readonly fn: (input: never) => Option<R>;
  private readonly recover: Recover | Data | undefined;

  /** Without an `end`, the records go on to the end of the input. */
  constructor(
    private readonly method: string,
    owner: Owner,
    private readonly input: RecordInput,
    fn: (input: never) => Option<R>,
    options: RecordsOptions<never, unknown> = {},
    private readonly end?: EndTest<never>,
  ) {
    this.bound = input.$buffer.bound;
    this.looks = input.$buffer.runs.looks;
    this.fn = checkFunction(owner, method, "fn", fn);
    const { recover, onSkip } = checkObject(owner, method, "options", options);
    if (onSkip !== undefined) {
      checkFunction(owner, method, "onSkip", onSkip);
      if (recover === undefined)
        refuse(owner, new TypeError(`${method}: onSkip needs recover, to say where to go on`));
    }
    if (recover === undefined) this.recover = undefined;
    else if (typeof recover !== "function" && input.$readsUnits) {
      this.recover = literalToRecoverAt(owner, method, input.$buffer, recover);
    } else this.recover = checkTest(owner, method, recover as Recover, "recover");
  }

  get isFinished(): boolean {
    return this.state === "finished";
  }

  get looksFirst(): boolean {
    return this.state === "reading" && this.end === undefined && this.input.$readsUnits;
  }

  finishRecovery(): Err<ParseError | E> | undefined {
    const result = this.state === "recovering" ? this.runOnce() : undefined;
    return result?.kind === "err" ? result : undefined;
  }

  read(): Result<R, ParseError | E> | End {
    while (this.state !== "finished") {
      const result = this.runOnce();
      if (result.kind === "err") return result;
      const { value } = result;
      if (typeof value !== "symbol" || (value !== SKIP && value !== END)) {
        return result as Result<R, never>;
      }
      if (value === END) break;
    }
    return END;
  }

  /** Reads one record, or recovers. */
  private runOnce(): Result<R | Skip | End, ParseError | E> {
    const buffer = this.input.$buffer;
    const result = run<R | Skip | End, E>(buffer, this);
    if (result.kind === "ok") return result;
    this.afterFailure(buffer.runs.interruption === undefined && (result.error as ParseError).code);
    if (this.state !== "finished") return result;
    return wasStopped(buffer, result.error) ? Ok(END) : markLast(result);
  }

  parseOnce(): R | Skip | End {
    const { input, fn } = this;
    if (this.bound !== undefined || this.looks > 0) this.checkInside();
    input.$begin(true);
    if (this.state === "recovering") return this.skipFailure();
    this.start = input.$progress();
    if (this.end ? this.reachesEnd(this.end) : input.atEnd) return END;
    const record = fn(input as never);
    const hasMoved = input.$progress() > this.start;
    if (hasMoved && record?.kind === "some") return record.value;
    checkOption(this.method, "fn's result", record);
    if (hasMoved) return SKIP;
    throw this.stuck(record);
  }

  /** The error for a call of `fn` that has consumed nothing. */
  private stuck(record: Option<R>): ParseError {
    const { input } = this;
    const note =
      record.kind === "some" ? " (the parser gave a record but consumed nothing)" : undefined;
    const expected = input.$expected();
    return input.$error({ ...expected, note: note ?? expected.note });
  }

  private reachesEnd(end: EndTest<never>): boolean {
    const { input } = this;
    const answer = end(input as never);
    input.$buffer.runs.rethrow();
    if (answer === true || kindOf(answer) === "some") return true;
    if (answer !== false && kindOf(answer) !== "none") {
      throw invalid(TypeError, this.method, "end's result", "a boolean or an Option", answer);
    }
    if (!input.atEnd) return false;
    // There is nothing left for `recover` to skip.
    const error = input.$error();
    this.state = "finished";
    throw error;
  }

  /** `code` is that of the error, unless the input has failed. */
  private afterFailure(code: ParseError["code"] | false): void {
    const { recover } = this;
    const canRecover =
      typeof recover === "function"
        ? code === "SYNTAX"
        : code && code !== "CLOSED" && recover !== undefined;
    this.state = canRecover && this.state === "reading" ? "recovering" : "finished";
  }

  private skipFailure(): Skip {
    const { input, recover, start } = this;
    if (typeof recover === "function") input.$recover(recover, start);
    else skipPast(input.$buffer, recover!, start, this.beforeForgetting);
    input.$buffer.runs.rethrow();
    // Reading on from the same place would fail in the same way for ever.
    this.state = input.$progress() > start ? "reading" : "finished";
    return SKIP;
  }

  private checkInside(): void {
    const { bound = Infinity, runs } = this.input.$buffer;
    if (bound <= (this.bound ?? Infinity) && runs.looks >= this.looks) return;
    throw new TypeError(
      `${this.method}: its within or lookAt has ended; read the records inside it, as with tryCollect()`,
    );
  }
}
