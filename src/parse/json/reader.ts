import { checkBoolean, checkFunction, type Owner, refuse } from "../../contract/checks.js";
import { type End, isEnd } from "../../contract/signals.js";
import type { SkipOptions } from "../../contract/skipped.js";
import type { Iter } from "../../sync/index.js";
import type { TextInput } from "../../text/input.js";
import { Err, Ok, type Result } from "../../values/index.js";
import { describe } from "../../values/invalid.js";
import type { InputBuffer, Mark } from "../buffer/input-buffer.js";
import { closerOf, openText } from "../buffer/open.js";
import { unshared } from "../buffer/text-medium.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { CharsOptions } from "../options.js";
import { type ResultReader, SimpleReader } from "../runs/reader.js";
import { readerIter } from "../runs/skipping.js";
import { JsonScanner, MAX_DEPTH } from "./scanner.js";

/** What the options of `jsonItems` and `jsonEntries` share. */
export interface JsonOptions<T> extends Omit<CharsOptions, "origin">, SkipOptions<ParseError> {
  /**
   * Gets the text of each value, in place of `JSON.parse`. If it throws, that item is an `Err` with the
   * `cause`, and reading goes on. Without it, so is an item with an integer that a number would round.
   */
  parse?: (text: string) => T;
  /** Whether the input is any number of documents, with or without white space between them. Default `false`. */
  sequence?: boolean;
}

/** Finds values in a JSON text, and checks all the rest. Its `parseOnce` gives the text of the next one. */
export abstract class JsonFinder<E> extends SimpleReader<string, string, E> {
  /** The position at which the latest value starts. */
  valueStart = 0;
  readonly scanner: JsonScanner;
  private mark: Mark | undefined = undefined;

  constructor(
    owner: Owner,
    method: string,
    buffer: InputBuffer<string>,
    { sequence = false, origin, maxDepth = MAX_DEPTH }: JsonOptions<unknown> & CharsOptions,
  ) {
    super(buffer);
    if (origin !== undefined) {
      const problem = "JSON cannot be read from the middle, so it takes no origin";
      refuse(owner, new TypeError(`${method}: ${problem}`));
    }
    checkBoolean(owner, method, "sequence", sequence);
    this.scanner = new JsonScanner(buffer, sequence, maxDepth);
  }

  /** Holds the value that starts at the cursor. */
  protected beginValue(): void {
    this.mark = this.buffer.mark();
    this.valueStart = this.mark.position;
    this.scanner.checkIntegers();
  }

  protected takeValue(): string {
    const { buffer, valueStart } = this;
    // A value may reach the limit with its last character, which the buffer keeps for looking ahead.
    if (buffer.position - valueStart > buffer.maxLength) throw buffer.errors.tooLong(valueStart);
    const text = buffer.slice(valueStart, buffer.position);
    buffer.release(this.mark!);
    return text;
  }
}

/** The values that a finder finds, each as `wrap` makes an item of it. */
export class JsonReader<Item, E> implements ResultReader<Item, E> {
  private readonly parse: ((text: string) => unknown) | undefined;

  constructor(
    owner: Owner,
    method: string,
    private readonly finder: JsonFinder<E>,
    { parse }: JsonOptions<unknown>,
    private readonly wrap: (value: unknown) => Item,
  ) {
    this.parse = parse === undefined ? parse : checkFunction(owner, method, "parse", parse);
  }

  get isFinished(): boolean {
    return this.finder.isFinished;
  }

  read(): Result<Item, ParseError | E> | End {
    const { parse } = this;
    const found = this.finder.read();
    if (isEnd(found) || found.kind === "err") return found;
    const { rounded } = this.finder.scanner;
    if (rounded !== undefined && parse === undefined) {
      const problem = `the integer ${rounded.slice(0, 40)} would become ${Number(rounded)}; to keep it, or to round it with JSON.parse, pass the option parse`;
      return Err(this.refusal(problem));
    }
    try {
      return Ok(this.wrap(parse ? parse(unshared(found.value)) : JSON.parse(found.value)));
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : describe(cause);
      const error = this.refusal(`parse has refused this value: ${reason}`);
      return Err(
        Object.defineProperty(error, "cause", { value: cause, writable: true, configurable: true }),
      );
    }
  }

  private refusal(problem: string): ParseError {
    const { buffer, valueStart } = this.finder;
    const error = buffer.errors.describe({
      from: valueStart,
      to: buffer.position,
      complaint: { problem },
    });
    buffer.errors.detach(error);
    return error;
  }
}

/** Makes the reader of `method`, on either side. */
export type JsonReaderMaker<Options> = (
  owner: Owner,
  method: string,
  buffer: InputBuffer<string>,
  options?: Options,
) => ResultReader<never, never>;

export function readJson<Options extends JsonOptions<unknown>>(
  method: string,
  input: TextInput,
  options: Options | undefined,
  makeReader: JsonReaderMaker<Options>,
): Iter<Result<never, ParseError>> {
  const buffer = openText(method, input, options);
  const owned = { $release: () => buffer.close() };
  const reader = makeReader(closerOf(owned.$release), method, buffer, options);
  return readerIter(method, reader, buffer, options?.onSkip, owned);
}

export type Path = readonly (string | number)[];

export function isPath(path: unknown): path is Path {
  const isStep = (step: unknown): boolean =>
    typeof step === "string" || (Number.isInteger(step) && (step as number) >= 0);
  return Array.isArray(path) && [...path].every(isStep);
}
