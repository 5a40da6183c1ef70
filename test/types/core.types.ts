import { chain, chars, Err, from, Iter, None, of, Ok, Option, Result, Some } from "nextiter";
import { type Iterator, resource, TakeIter, zip } from "nextiter";
import { typeOf } from "../support/types.js";

declare const option: Option<number>;
declare const result: Result<number, string>;
declare const bare: Iterator<number>;
declare const mixed: Iter<string | number>;
declare const flag: boolean;
const isString = (value: unknown): value is string => typeof value === "string";

// Narrowing, by method and by tag, in both branches
if (option.isSome()) typeOf(option).is<Some<number>>();
else typeOf(option).is<None>();
if (option.isNone()) typeOf(option.value).is<undefined>();
else typeOf(option.value).is<number>();
if (option.kind === "some") typeOf(option.value).is<number>();
if (result.isOk()) typeOf(result.value).is<number>();
else typeOf(result.error).is<string>();
if (result.isErr()) typeOf(result.error).is<string>();
else typeOf(result.value).is<number>();
const parsed = Result.try(() => JSON.parse("1"));
if (parsed.isOk()) typeOf(parsed.value).is<any>();
typeOf(of(1).map(Ok).collect()).is<Ok<number>[]>();
// @ts-expect-error an unchecked Result has no value
void result.value;
// @ts-expect-error an Option is not iterable
void [...option];
// @ts-expect-error the helper itself can fail
typeOf(option).is<Option<string>>();

typeOf(option.map(String)).is<Option<string>>();
typeOf(option.unwrapOr(0)).is<number>();
typeOf(option.unwrapOr(null)).is<number | null>();
typeOf(option.or(Some("a"))).is<Option<number | string>>();
typeOf(mixed.next().filter(isString)).is<Option<string>>();
typeOf(Option.all([option, Some("a")])).is<Option<[number, string]>>();
typeOf(Option.all([option].concat())).is<Option<number[]>>();

// Error types add up, also on an inferred union
class NotFound {
  readonly missing = true;
}
const inferred = () => (flag ? Ok(1) : option.isSome() ? Err(new NotFound()) : Err("bad" as const));
typeOf(inferred().map(String)).is<Result<string, NotFound | "bad">>();
typeOf(result.andThen(inferred)).is<Result<number, string | NotFound>>();
typeOf(result.orElse(() => Ok(null))).is<Result<number | null, never>>();
typeOf(Result.all([result, Ok(true)])).is<Result<[number, boolean], string>>();

// Generic code keeps its parameters
export const first = <T>(iter: Iter<T>, fallback: T): T => iter.next().unwrapOr(fallback);
export const wrap = <T, E>(r: Result<T, E>): Result<T[], E> => r.map((value) => [value]);

// Items are inferred from every kind of source
declare const generator: Generator<number, string>;
declare const native: { next(): IteratorResult<number> };
typeOf(from([1])).is<Iter<number>>();
typeOf(from("a")).is<Iter<string>>();
typeOf(from(bare)).is<Iter<number>>();
typeOf(from(native)).is<Iter<number>>();
typeOf(from(generator)).is<Iter<number>>();
typeOf(from(new Set([1]).values())).is<Iter<number>>();
typeOf(from(of(1))).is<Iter<number>>();
typeOf(from({ next: () => (flag ? Some(1) : None) })).is<Iter<number>>();
typeOf(new TakeIter(bare, 3)).is<TakeIter<number>>();
typeOf(of(1, "a").collect()).is<(number | string)[]>();
typeOf(of<number>(1).take(1)).is<TakeIter<number>>();
typeOf(resource({ open: () => [1], next: (h) => Some(h[0]), close() {} }).collect()).is<number[]>();
// @ts-expect-error not a source
from(5);
// @ts-expect-error an async source needs fromAsync
from((async function* () {})());

// Tuples and guards
typeOf(zip([1], "a", bare, generator).collect()).is<[number, string, number, number][]>();
typeOf(of(1).zip(["a"]).collect()).is<[number, string][]>();
typeOf(chain([1], ["a"]).collect()).is<(number | string)[]>();
typeOf(mixed.filter(isString).collect()).is<string[]>();
typeOf(mixed.find(isString)).is<Option<string>>();
typeOf(mixed.peekable().nextIf(isString)).is<Option<string>>();
typeOf(mixed.seekable().nextWhile(isString)).is<string[]>();
typeOf(chars("").attempt((c) => c.match(/a/))).is<Option<string>>();
// @ts-expect-error an attempt must say whether it succeeded
chars("").attempt((c) => c.eat("a"));

// Iter is covariant, an Option is an IteratorResult, and the inner protocol is private
export const wider: Iter<unknown> = of(1).map(String);
export const step: IteratorResult<number, undefined> = option;
// @ts-expect-error not the other way round
export const narrower: Iter<string> = mixed;
// @ts-expect-error private
mixed.$pull();
// @ts-expect-error next() is required
export class Incomplete extends Iter<number> {}

// The methods that `Iter` mixes in behave as its own.
// @ts-expect-error next() is abstract
export class Incomplete extends Iter<number> {}
export class Overriding extends Iter<number> {
  next = () => None;
  override count(): number {
    return super.count() + 1;
  }
}
