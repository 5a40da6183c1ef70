import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import type { Data } from "../../parse/buffer/medium.js";
import type { PageStore, Supply } from "../../parse/buffer/page-store.js";
import type { TokensInput } from "../../parse/cursors/inputs.js";
import { ItemSource } from "../../parse/cursors/items.js";
import { TokensIter } from "../../parse/cursors/tokens.js";
import type { ItemsOptions } from "../../parse/options.js";
import type { Sources } from "../core/protocol.js";
import { ChunkFetcher } from "./chunk-fetcher.js";
import { AsyncParser } from "./parser.js";

const METHOD = "tokensAsync";

class AsyncTokensCursor<T> extends AsyncParser<T, TokensInput<T, Error>, Error> {
  override get position(): number {
    // The buffer is ahead by what has been peeked at.
    return this.$cursor.$progress() - 1;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.$cursor?.$closeNow("closed");
    return super.$interrupt();
  }
}

/** The iterator of {@link tokensAsync}. */
export type AsyncTokensIter<T> = AsyncParser<T, TokensInput<T, Error>, Error>;

/**
 * The items of any sync or async source, for the parsers of `tokens`. A record comes as soon as its last item has.
 * It is held whole until then, and `maxLength` counts its items.
 *
 * @example
 * ```ts
 * const pair = (t: TokensInput<string>) => Some(t.expect("(") + t.expect(")"));
 * await tokensAsync(["(", ")"]).records(pair).tryCollect(); // => Ok(["()"])
 * ```
 */
export function tokensAsync<Input extends AsyncSource<unknown>>(
  source: Input,
  options?: ItemsOptions<AsyncItemOf<Input>>,
): AsyncTokensIter<AsyncItemOf<Input>> {
  return new AsyncTokensCursor<AsyncItemOf<Input>>(METHOD, source, (owner, items) => {
    const supply: Supply = {
      // Once the owner is closing, the source has its turn in that.
      source: {
        $next: (reader) => items.$next(reader),
        $close: () => owner.$closed || items.$startClosing(),
      },
      isAsync: true,
      keepsAll: false,
    };
    const cursor = new TokensIter<AsyncItemOf<Input>, Error>(
      new ItemSource(owner, METHOD, supply, options),
    );
    const buffer = cursor.$buffer;
    return {
      cursor,
      fetcher: new ChunkFetcher(buffer, buffer.store as PageStore<Data>, () => owner.$wake()),
    };
  });
}
