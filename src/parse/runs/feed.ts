import { between, checkFunction, checkNumber } from "../../contract/checks.js";
import type { Result } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { CLOSED, type ParseError } from "../diagnostics/parse-error.js";
import { run } from "./run.js";
import { checkBetweenRuns } from "./section-reader.js";

/** Each chunk is a copy, and the decoder may use little of it. */
const LONGEST = 2 ** 16;

/** One call of `feed`, on either side: `read` a chunk, give it to the decoder, and `use` its answer. */
export class Feed<E> {
  /** How many bytes the decoder has used. */
  total = 0;
  private offered = 0;

  constructor(
    private readonly buffer: InputBuffer<Uint8Array>,
    fn: unknown,
  ) {
    checkFunction(undefined, "feed", "fn", fn);
    checkBetweenRuns("feed", buffer);
  }

  read(): Result<Uint8Array, ParseError | E> {
    return run(this.buffer, this);
  }

  parseOnce(): Uint8Array {
    const { buffer } = this;
    if (buffer.isOver) throw buffer.errors.here(CLOSED);
    buffer.beginRun(true);
    const chunk = buffer.unread(1).slice(0, LONGEST);
    if (chunk.length === 0) throw buffer.errors.here({ expected: ["more bytes"] });
    this.offered = chunk.length;
    return chunk;
  }

  /** Moves past what the decoder has used, and says whether it is done. */
  use(answer: number | undefined | void): boolean {
    const { buffer, offered } = this;
    const [wanted, isCount] = between(0, offered);
    const used = answer === undefined ? offered : answer;
    checkNumber(undefined, "feed", "fn's result", used, [`undefined, or ${wanted}`, isCount]);
    this.total += used;
    buffer.discard(used);
    buffer.moveTo(buffer.position);
    return answer !== undefined;
  }
}
