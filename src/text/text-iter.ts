import { Adapter } from "../core/adapter.js";
import { quietly } from "../core/closing.js";
import { type End, isSkip } from "../core/signals.js";
import type { ItemOf, Source } from "../core/types.js";
import type { Result } from "../values/index.js";
import type { ErrOf } from "../values/result.js";
import { isBytes } from "./bytes.js";
import { type LinesOptions, type Settings, settle } from "./options.js";
import type { Chunk, TextReader } from "./reader.js";
import type { TextError } from "./text-error.js";

/** A whole text, or a source of its chunks. */
export type TextInput<C extends Chunk = Chunk> = string | Uint8Array | Source<C>;

/** The error type of the chunks of an input. */
export type ChunkError<Input> = ErrOf<ItemOf<Input>>;

/** A whole text as its one chunk, and anything else as it is. */
export function asChunks<S>(input: string | Uint8Array | S): (string | Uint8Array)[] | S {
  return typeof input === "string" || isBytes(input) ? [input] : input;
}

/** Feeds a {@link TextReader} from a synchronous source. */
export class TextIter<out E> extends Adapter<Chunk<E>, Result<string, TextError | E>> {
  private readonly reader: TextReader<E>;

  /** @internal */
  constructor(
    method: string,
    input: TextInput,
    options: LinesOptions | undefined,
    makeReader: (method: string, settings: Settings) => TextReader<E>,
  ) {
    super(method, asChunks(input) as Source<Chunk<E>>);
    this.reader = makeReader(method, settle(this, method, options));
  }

  /** @internal */
  $step(): Result<string, TextError | E> | End {
    const { reader } = this;
    let item = reader.read();
    for (; isSkip(item); item = reader.read()) reader.write(this.source.$next());
    if (reader.failed) quietly(() => this.source.$close());
    return item;
  }
}
