import { Queue } from "../../collections/queue.js";
import { END, type End } from "../../contract/signals.js";
import { NO_BYTES } from "../../text/bytes.js";
import { Decoder } from "../../text/decoder.js";
import { contentOf } from "../../text/input.js";
import type { Settings } from "../../text/options.js";
import { SLICE } from "../../text/reader.js";
import { TextError } from "../../text/text-error.js";
import type { Err } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import { kindOf } from "../../values/tag.js";
import type { Data } from "./units.js";

/** Why no more input will come, if not because it has ended. */
export interface Fault {
  /** The error. Invalid text is reported with the `line` that it is on. */
  error(line: number): unknown;
  /** Whether the source threw it, and did not give it as an `Err`. */
  thrown?: boolean;
}

/** Input that has arrived and that the cursor has not yet buffered. It never waits. */
export abstract class Inflow<S extends Data> {
  readonly pieces = new Queue<S>();
  /** How many units have arrived in all. */
  arrived = 0;
  /** Set once nothing more will arrive. */
  ending: Fault | End | undefined;

  constructor(protected readonly method: string) {}

  /** Takes in what a pull of the source gives, and says whether that was `notYet`. */
  receive<NotYet>(pull: () => unknown, notYet?: NotYet): boolean {
    try {
      const chunk = pull();
      if (notYet !== undefined && chunk === notYet) return true;
      if (chunk === END) this.end(END);
      else if (kindOf(chunk) === "err") this.end({ error: () => (chunk as Err<unknown>).error });
      else this.write(contentOf(this.method, chunk));
    } catch (error) {
      this.end({ error: () => error, thrown: true });
    }
    return false;
  }

  protected abstract write(content: Data): void;

  protected end(ending: Fault | End): void {
    this.ending ??= ending;
  }

  protected add(piece: S): void {
    if (piece.length === 0) return;
    this.pieces.push(piece);
    this.arrived += piece.length;
  }
}

export class ByteInflow extends Inflow<Uint8Array> {
  /** Whether the last piece, if it is still here, is in the source's own buffer. */
  private borrowed = false;

  // The source may reuse its buffer at the next pull. Usually the cursor has copied it by then.
  override receive<NotYet>(pull: () => unknown, notYet?: NotYet): boolean {
    const last = this.pieces.size - 1;
    if (this.borrowed && last >= 0) this.pieces.set(last, new Uint8Array(this.pieces.at(last)));
    this.borrowed = false;
    return super.receive(pull, notYet);
  }

  protected write(content: Data): void {
    if (typeof content === "string")
      throw invalid(TypeError, this.method, "each chunk", "bytes", content);
    this.add(content);
    this.borrowed = true;
  }
}

export class TextInflow extends Inflow<string> {
  private readonly decoder: Decoder;

  constructor(method: string, settings: Settings) {
    super(method);
    // A string that is given whole keeps a U+FEFF at its start, so its chunks do.
    this.decoder = new Decoder(settings, true);
  }

  protected write(content: Data): void {
    if (typeof content === "string") return this.decode(content, false);
    for (let at = 0; at < content.length && !this.ending; at += SLICE) {
      this.decode(content.subarray(at, at + SLICE), false);
    }
  }

  protected override end(ending: Fault | End): void {
    // A character that a failure has cut short is not invalid: the failure is the cause.
    this.decode(NO_BYTES, true, ending === END ? undefined : ending);
    super.end(ending);
  }

  private decode(content: Data, last: boolean, cause?: Fault): void {
    const { decoder } = this;
    const stop = (problem: string): void =>
      super.end(cause ?? { error: (line) => new TextError("INVALID_ENCODING", line, problem) });
    decoder.write(content, last);
    while (decoder.pieces.size > 0 && !this.ending) {
      const piece = decoder.pieces.shift();
      if (typeof piece === "string") this.add(piece);
      else stop(decoder.invalidAdvice);
    }
    if (decoder.unmarked) stop(decoder.unmarkedAdvice);
  }
}
