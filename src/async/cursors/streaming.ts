import type { Data } from "../../parse/buffer/medium.js";
import { PageStore, type Supply } from "../../parse/buffer/page-store.js";
import type { ParserCursor } from "../../parse/cursors/cursor.js";
import { bytesOf } from "../../text/bytes.js";
import { Loan } from "../bridges/loan.js";
import type { AsyncIter } from "../core/iter.js";
import { ChunkFetcher } from "./chunk-fetcher.js";
import type { Driven } from "./parser.js";

export const READ_AS_SECTION =
  "check the input, raise the limit, or read a large body with section";

/**
 * Has the cursor that `open` makes read the chunks of `source`, on behalf of `owner`. `given` is the
 * source as the user passed it.
 */
export function streaming<T, E>(
  owner: AsyncIter<unknown>,
  source: AsyncIter<unknown>,
  given: unknown,
  open: (supply: Supply) => ParserCursor<T, E>,
): Driven<T, E> {
  const size = bytesOf(given)?.length;
  const cursor = open({
    source: {
      $next(reader) {
        const chunk = source.$next(reader);
        loan?.add(chunk, buffer.pages.start - buffer.pages.origin);
        return chunk;
      },
      $startsFile: () => source.$startsFile(),
      $close() {
        settleLoan();
        // Once the owner is closing, the source has its turn in that.
        if (!owner.$closed) source.$startClosing();
      },
    },
    isAsync: true,
    keepsAll: typeof given === "string" || size !== undefined,
    size,
    partsWithChunks: (given as { readableObjectMode?: unknown }).readableObjectMode === false,
  });
  const buffer = cursor.$buffer;
  const store = buffer.store as PageStore<Data>;
  let loan = Loan.of(source, store.intake.decoder);

  function settleLoan(): void {
    loan?.settle(buffer.position - buffer.pages.origin);
    loan = undefined;
  }

  function afterRun(): void {
    if (store.state === "ended" && buffer.position === buffer.pages.end) settleLoan();
  }

  return {
    cursor,
    fetcher: new ChunkFetcher(buffer, store, () => owner.$wake()),
    afterRun: loan && afterRun,
  };
}
