import { checkTest } from "../../contract/callbacks.js";
import { isPartial } from "../../contract/fate.js";
import { Skipped } from "../../contract/skipped.js";
import { quietly } from "../../contract/closing.js";
import { type End, END, isSkip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { asChunks, type Chunk, type TextInput } from "../../text/input.js";
import { type LinesOptions, resolveTextOptions } from "../../text/options.js";
import type { TextReader } from "../../text/reader.js";
import type { ReaderMaker } from "../../text/readers.js";
import type { TextError } from "../../text/text-error.js";
import { unawaited } from "../../values/answers.js";
import type { Result } from "../../values/index.js";
import { Adapter } from "../core/adapter.js";

/** Feeds a {@link TextReader} from a synchronous source. */
export class TextIter<out E> extends Adapter<Chunk<E>, Result<string, TextError | E>> {
  private readonly reader: TextReader<E>;

  /** @internal */
  constructor(
    method: string,
    input: TextInput,
    options: LinesOptions | undefined,
    makeReader: ReaderMaker,
  ) {
    super(method, asChunks(input) as Source<Chunk<E>>);
    this.reader = makeReader(method, resolveTextOptions(this, method, options));
    if (this.reader.settings.onSkip) checkTest(this, method, this.reader.settings.onSkip, "onSkip");
  }

  /** @internal */
  $step(): Result<string, TextError | E> | End {
    const { reader } = this;
    let item = reader.read();
    for (
      ;
      isSkip(item) || (reader.settings.onSkip && item instanceof Skipped);
      item = reader.read()
    ) {
      if (item instanceof Skipped) {
        unawaited("onSkip", reader.settings.onSkip!.call(undefined, item.error));
        continue;
      }
      const chunk = this.source.$next(this);
      // The line that is unfinished was only cut off.
      if (chunk === END && isPartial(this)) return END;
      reader.write(chunk);
    }
    if (reader.failed) quietly(() => this.source.$close());
    return item as Result<string, TextError | E> | End;
  }
}
