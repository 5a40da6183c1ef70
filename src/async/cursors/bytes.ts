import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import { type Wait, WAIT } from "../../contract/signals.js";
import { isRandomAccess } from "../../parse/buffer/blocks.js";
import type { ByteLiteral } from "../../parse/buffer/byte-literals.js";
import { fork } from "../../parse/buffer/fork.js";
import type { InputBuffer } from "../../parse/buffer/input-buffer.js";
import { openBlocks, streamBytes } from "../../parse/buffer/open.js";
import { BytesIter } from "../../parse/cursors/bytes.js";
import type { BytesInput } from "../../parse/cursors/inputs.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import type { BytesOptions, ReadError } from "../../parse/options.js";
import { Feed } from "../../parse/runs/feed.js";
import { type Binary, bytesOf } from "../../text/bytes.js";
import { asChunks } from "../../text/input.js";
import { None, Ok, type Option, type Result } from "../../values/index.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import { fromAsync } from "../sources/from.js";
import type { AsyncChunkError } from "../sources/text.js";
import { type AsyncRandomAccess, BlockFetcher } from "./block-fetcher.js";
import type { Driven } from "./parser.js";
import { AsyncParserCursor } from "./parsing.js";
import { READ_AS_SECTION, streaming } from "./streaming.js";

type Used = number | undefined | void;

/** What an async cursor has only on bytes. */
class AsyncBytesCursor<E> extends AsyncParserCursor<
  number,
  BytesInput<E>,
  E,
  Uint8Array,
  ByteLiteral,
  number
> {
  /**
   * The input, if it was given in one piece.
   *
   * @internal
   */
  $whole: Uint8Array | undefined = undefined;

  /**
   * How many bytes the input has, if it is whole or can be read at any position.
   *
   * @example
   * ```ts
   * bytesAsync(Uint8Array.of(1, 2, 3)).size; // => Some(3)
   * ```
   */
  get size(): Option<number> {
    return (this.$cursor as BytesIter<E>).size;
  }

  /**
   * Gives `fn` each chunk that comes, as the sync `feed` does, for a decoder that finds its own end. Here
   * `fn` may be async.
   *
   * @example
   * ```ts
   * await using input = bytesAsync([Uint8Array.of(1, 2), Uint8Array.of(0, 9)]);
   * await input.feed(async (chunk) => (chunk.includes(0) ? chunk.indexOf(0) + 1 : undefined)); // => Ok(3)
   * ```
   */
  async feed(fn: (chunk: Uint8Array) => Awaitable<Used>): Promise<Result<number, ParseError | E>> {
    const feed = new Feed<E>(this.$cursor.$buffer as InputBuffer<Uint8Array>, fn);
    const pending = new Pending<Used>(this);
    return this.$request((): Result<number, ParseError | E> | Wait => {
      for (;;) {
        // Once this is closed, the read says so, and nothing waits for `fn`.
        const chunk = pending.idle || this.$closed ? this.$poll(feed) : undefined;
        if (chunk === WAIT || chunk?.kind === "err") return chunk;
        const used = chunk ? pending.start(fn(chunk.value)) : pending.take();
        if (used === WAIT) return WAIT;
        if (feed.use(used)) return Ok(feed.total);
      }
    });
  }

  /**
   * A second cursor over a stretch of the input, as on the sync side. Forks run at the same time, and two that want
   * one block wait for one read. A failed read ends only the cursors that were waiting for it.
   *
   * @example
   * ```ts
   * await using input = bytesAsync(Uint8Array.of(1, 2, 3, 4));
   * await Promise.all([input.fork(0, 2).collect(), input.fork(2).collect()]); // => [[1, 2], [3, 4]]
   * ```
   */
  fork(start?: number, end?: number): AsyncBytesIter<E | Error> {
    const parent = start === undefined ? this.$bufferFor("fork") : this.$cursor.$buffer;
    const buffer = fork(parent as InputBuffer<Uint8Array>, this.$whole, start, end);
    return new AsyncBytesCursor(METHOD, [], (owner) => drive(owner, buffer));
  }
}

/** The iterator of {@link bytesAsync}. */
export type AsyncBytesIter<E = unknown> = AsyncBytesCursor<E>;

const METHOD = "bytesAsync";

function drive(owner: AsyncIter<unknown>, buffer: InputBuffer<Uint8Array>): Driven<number, never> {
  return {
    cursor: new BytesIter<never>(buffer),
    fetcher: new BlockFetcher(buffer, () => owner.$wake()),
  };
}

function openRandomAccess(given: AsyncRandomAccess, options?: BytesOptions): AsyncBytesIter<never> {
  // It has no items. It stands where a source of chunks would, to be closed.
  const closer = fromAsync({ next: () => None, close: () => given.close?.() as void });
  return new AsyncBytesCursor<never>(METHOD, closer, (owner) => {
    const source = {
      size: given.size,
      readAt: (position: number, length: number, signal?: AbortSignal) =>
        given.readAt(position, length, signal!),
      close: () => owner.$closed || closer.$startClosing(),
    };
    return drive(owner, openBlocks(owner, METHOD, source, options, true));
  });
}

/**
 * The bytes of any sync or async source of chunks, or of input that can be read at any position, as from
 * `openFileAsync`. Its `parseAll`, `parseNext` and `records` run the same functions as
 * those of `bytes`.
 *
 * @example
 * ```ts
 * await bytesAsync([Uint8Array.of(1), Uint8Array.of(2)]).parseAll((input) => input.uint16()); // => Ok(258)
 * ```
 */
export function bytesAsync<
  Input extends Binary | AsyncRandomAccess | AsyncSource<Binary | Result<Binary, unknown>>,
>(
  source: Input,
  options?: BytesOptions,
): AsyncBytesIter<Input extends AsyncRandomAccess ? Error : ReadError<AsyncChunkError<Input>>> {
  if (isRandomAccess(source)) return openRandomAccess(source, options);
  const cursor = new AsyncBytesCursor<never>(
    METHOD,
    asChunks(source) as AsyncSource<unknown>,
    (owner, chunks) =>
      streaming<number, never>(owner, chunks, source, (supply) => {
        const advised = { ...supply, adviceOnLength: READ_AS_SECTION };
        return new BytesIter<never>(streamBytes(owner, METHOD, advised, options));
      }),
  );
  cursor.$whole = bytesOf(source);
  return cursor;
}
