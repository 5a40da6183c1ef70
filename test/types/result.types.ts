import { bytes, chars, Err, None, of, Ok, Option, type ParseError, Result, Some } from "nextiter";
import { borrowStream, bytesAsync, fromAsync, jsonItemsAsync } from "nextiter/async";
import type { Socket } from "node:net";
import { typeOf } from "../support/types.js";

declare const port: Result<number, "range">;
declare const host: Result<string, ParseError>;
declare const user: Result<boolean, Error>;
declare const later: Promise<Result<Date, "late">>;
declare const either: Result<1, "a"> | Promise<Result<2, "b">>;

// Result.gen infers the value, and every error that is taken or returned
typeOf(
  Result.gen(function* (take) {
    const n = yield* take(port);
    typeOf(n).is<number>();
    if (yield* take(user)) return Err("denied" as const);
    return Ok(`${yield* take(host)}:${n}`);
  }),
).is<Result<string, "range" | ParseError | Error | "denied">>();

typeOf(
  Result.gen(async function* (take) {
    typeOf(yield* take(either)).is<1 | 2>();
    return Ok([yield* take(port), yield* take(later)] as const);
  }),
).is<Promise<Result<readonly [number, Date], "a" | "b" | "range" | "late">>>();

typeOf(
  Result.gen(function* (take) {
    yield* take(Ok(1));
    return port;
  }),
).is<Result<number, "range">>();

export const annotated: Result<void, string> = Result.gen(function* (take) {
  yield* take(port);
  return Ok();
});

// @ts-expect-error the star is missing
Result.gen(function* (take) {
  yield take(port);
  return Ok();
});
// @ts-expect-error it must return a Result
Result.gen(function* (take) {
  return yield* take(port);
});
Result.gen(function* (take) {
  // @ts-expect-error a promise needs an async generator
  yield* take(later);
  // @ts-expect-error an Option is no Result
  take(Some(1));
  return Ok();
});

// Records
interface Settings {
  readonly port: typeof port;
  readonly host: typeof host;
}
declare const settings: Settings;
typeOf(Result.all(settings)).is<Result<{ port: number; host: string }, "range" | ParseError>>();
typeOf(Option.all({ a: Some(1), b: port.ok() })).is<Option<{ a: number; b: number }>>();
typeOf(Result.all(new Set([port]))).is<Result<number[], "range">>();
typeOf(Result.all(of(port))).is<Result<number[], "range">>();
// @ts-expect-error each member must be a Result
Result.all({ port, host: "a" });

// The small methods
typeOf(port.tap((n) => n.toFixed()).tapErr((error) => error.length)).is<Result<number, "range">>();
typeOf(port.ok().tap((n) => n.toFixed())).is<Option<number>>();
typeOf(port.orThrow()).is<number>();
typeOf(None.okOrElse(() => 1)).is<Result<never, number>>();

// Ok() leaves the rest as it was
typeOf(Ok()).is<Ok<undefined>>();
typeOf([1].map(Ok)).is<Ok<number>[]>();
typeOf(of("a").map(Ok).collect()).is<Ok<string>[]>();
typeOf(Promise.resolve(1).then(Ok)).is<Promise<Ok<number>>>();
typeOf(Ok(port.ok().value)).is<Ok<number | undefined>>();
export const literal: Result<"a" | "b"> = Ok("a");
export const wrap = <T>(value: T): Result<T> => Ok(value);
// @ts-expect-error a number is due
export const empty: Result<number> = Ok();

// Sections and their neighbours
declare const socket: Socket;
typeOf(chars("").section(1).collect()).is<Result<string, ParseError>[]>();
typeOf(bytes(new Uint8Array()).rest().collect()).is<Result<Uint8Array, ParseError>[]>();
typeOf(bytesAsync(borrowStream(socket)).sectionUntil(0).collect()).is<
  Promise<Result<Uint8Array, ParseError | Error>[]>
>();
typeOf(jsonItemsAsync(socket).oks().collect()).is<Promise<unknown[]>>();
typeOf(
  fromAsync([1])
    .flatMapConcurrent(async (n) => [`${n}`], { concurrency: 1 })
    .collect(),
).is<Promise<string[]>>();
const letters = chars("").tokens((c) => c.next());
// @ts-expect-error tokens have no literals
letters.recordsUntil("]", (t) => t.next());

// The type that is expected of `gen` reaches what its generator returns.

export const funds = (): Result<number, "funds"> =>
  Result.gen(function* (take) {
    return (yield* take(Ok(1))) > 0 ? Ok(1) : Err("funds");
  });
export const fundsLater = (): Promise<Result<"paid", { type: "funds" }>> =>
  Result.gen(async function* (take) {
    return (yield* take(Ok(1))) > 0 ? Ok("paid") : Err({ type: "funds" });
  });
export const notFunds = (): Result<number, "funds"> =>
  // @ts-expect-error it is another error
  Result.gen(function* (take) {
    return Err(`other ${yield* take(Ok(1))}`);
  });
export const generic = <T, E>(result: Result<T, E>): Result<T, E> =>
  Result.gen(function* (take) {
    return Ok(yield* take(result));
  });
export const anyResult = <R extends Result<number, string>>(result: R): Result<unknown, unknown> =>
  Result.gen(function* (take) {
    yield* take(Ok(1));
    return result;
  });
const job = () =>
  Result.gen(function* (take) {
    return Ok(yield* take(port));
  });
typeOf(job).is<() => Result<number, "range">>();
typeOf(of(1).map(job).tryCollect()).is<Result<number[], "range">>();
typeOf(Ok(1).andThen(job)).is<Result<number, "range">>();
typeOf(Result.all([job()])).is<Result<[number], "range">>();
