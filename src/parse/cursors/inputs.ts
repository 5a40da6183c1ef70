import type { Iter } from "../../sync/index.js";
import type { BytesIter } from "./bytes.js";
import type { CharsIter } from "./chars.js";
import type { TokensIter } from "./tokens.js";

/** The adapters and consumers of a cursor. They close it, so a parser must not call them. */
type Consuming = Exclude<keyof Iter<unknown>, "next" | "close">;

/** The parameter of a parser function on text: a `CharsIter` without the adapters and consumers. */
export interface CharsInput<E = unknown> extends Omit<CharsIter<E>, Consuming> {}

/** The parameter of a parser function on bytes: a `BytesIter` without the adapters and consumers. */
export interface BytesInput<E = unknown> extends Omit<BytesIter<E>, Consuming> {}

/** The parameter of a parser function on tokens: a `TokensIter` without the adapters and consumers. */
export interface TokensInput<T, E = unknown> extends Omit<TokensIter<T, E>, Consuming> {}
