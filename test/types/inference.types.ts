// Ordinary code that must compile with no annotation or cast.
import { bytes, chars, entries, Err, fromFn, type Iter, keys, type Location } from "nextiter";
import {
  None,
  Ok,
  type Option,
  type ParseError,
  range,
  resource,
  Result,
  Some,
  type Source,
} from "nextiter";
import { type BytesInput, type CharsInput, type TextError, values, zip } from "nextiter";
import {
  type AsyncIter,
  type AsyncSource,
  chainAsync,
  charsAsync,
  fromFnAsync,
  merge,
} from "nextiter/async";
import { resourceAsync } from "nextiter/async";
import { typeOf } from "../support/types.js";

type Node = { type: "num"; value: number } | { type: "neg"; n: Node };

declare function items<T>(iter: Iter<T> | AsyncIter<T>): T;
declare const ok: boolean;
declare const result: Result<Node, string>;
declare const option: Option<Node>;
declare const results: Iter<Result<Node, string>>;
declare const later: AsyncIter<Result<Node, string>>;

// An expected type reaches the callback
export const expected: Result<Node, string>[] = [
  result.andThen((n) => Ok({ type: "neg", n })),
  result.andThen((n) => (ok ? Ok({ type: "neg", n }) : Err("no"))),
  result.orElse(() => Ok({ type: "num", value: 0 })),
];
export const tagged: Result<Node, string | { code: "depth" }> = result.andThen(() =>
  Err({ code: "depth" }),
);
export const tried: Result<Node, unknown> = Result.try(() => ({ type: "num", value: 0 }));
export const options: Option<Node>[] = [
  option.andThen((n) => Some({ type: "neg", n })),
  option.orElse(() => Some({ type: "num", value: 0 })),
  option.or(Some({ type: "num", value: 0 })),
];
export const piped: Iter<Result<Node, string>> = results.andThen((n) => Ok({ type: "neg", n }));
export const awaited: AsyncIter<Result<Node, string>> = later.andThen(async (n) =>
  Ok({ type: "neg", n }),
);

// Options of several types add up
const either = () => (ok ? Some(Ok(1)) : Some(Err("x")));
type Either = Ok<number> | Err<string>;
typeOf(items(fromFn(() => (ok ? Some(Ok(1)) : Some(Err("x")))))).is<Either>();
typeOf(items(fromFnAsync(async () => either()))).is<Either>();
typeOf(items(chars("").tokens(either))).is<Either>();
typeOf(items(chars("").records(either))).is<Result<Either, ParseError>>();
typeOf(items(resource({ open() {}, next: either, close() {} }))).is<Either>();
typeOf(result.andThen(() => (ok ? Ok(1) : Ok("a")))).is<Result<number | string, string>>();

// A generic source keeps its item type
export const chained = <T>(a: Iter<T>, b: Source<T>): Iter<T> => a.chain(b);
export const zipped = <A, B>(a: Iter<A>, b: Source<B>): Iter<[A, B]>[] => [a.zip(b), zip(a, b)];
export const joined = <T>(a: AsyncIter<T>, b: AsyncSource<T>): AsyncIter<T>[] => [
  a.chain(b),
  chainAsync(a, b),
  merge(a, b),
];
export const paired = <A, B>(a: AsyncIter<A>, b: AsyncSource<B>): AsyncIter<[A, B]> => a.zip(b);
export const fromSync = <T>(a: AsyncIter<T>, b: T[]): AsyncIter<T> => a.chain(b);
typeOf(items(chainAsync([1, Promise.resolve("a")]))).is<number | string>();

// The views of a collection are its own
typeOf(items(keys([10, 20]))).is<number>();
typeOf(items(entries(["a"]))).is<[number, string]>();
typeOf(items(values(new Set([1n])))).is<bigint>();

// The protocols mix
const native = { open: () => [1].values(), close() {} };
typeOf(items(resource({ ...native, next: (it) => it.next() }))).is<number>();
typeOf(items(resourceAsync({ ...native, next: async (it) => it.next() }))).is<number>();
typeOf(items(fromFn(() => native.open().next()))).is<number>();

// Law 9's loop
let grown: Iter<number> = range(3);
for (const more of [[3], [4]]) grown = grown.chain(more);

// tryAsync waits for a promise
typeOf(Result.tryAsync(async () => 1)).is<Promise<Result<number, unknown>>>();

// One parser fits every cursor, whose errors follow its input
const word = (input: CharsInput) => (input.eat(" ") ? None : Some(input.expect(/\w+/)));
typeOf(items(chars("").records(word))).is<Result<string, ParseError>>();
typeOf(items(chars(new Uint8Array()).records(word))).is<Result<string, ParseError | TextError>>();
typeOf(items(chars([Ok("a"), Err(1)]).records(word))).is<
  Result<string, ParseError | TextError | number>
>();
typeOf(items(charsAsync(["a"]).records(word))).is<Result<string, ParseError | TextError | Error>>();
typeOf(bytes(new Uint8Array()).parseNext((input: BytesInput) => input.bigInt64())).is<
  Result<bigint, ParseError>
>();
typeOf(
  items(
    range(1)
      .map(String)
      .flatMap((text) => chars(text)),
  ),
).is<string>();
export function digit(input: CharsInput): string {
  const found = input.match(/\d/);
  if (found.isNone()) input.fail("no digit");
  return found.value;
}
typeOf(chars("a").location).is<Location>();
