import { createReadStream } from "node:fs";
import { Err, lines, Ok, type Option, range, type Result, Some, type TextError } from "nextiter";
import { type AsyncIter, fromAsync, linesAsync, merge, zipAsync } from "nextiter/async";
import { readBytes } from "nextiter/node";
import { typeOf } from "../support/types.js";

declare function items<T>(iter: AsyncIter<T>): T;
declare const numbers: AsyncIter<number>;
declare const generator: AsyncGenerator<string, void>;
declare const stream: ReadableStream<Uint8Array>;

typeOf(fromAsync(generator)).is<AsyncIter<string>>();
typeOf(fromAsync(stream)).is<AsyncIter<Uint8Array>>();
typeOf(fromAsync(range(1))).is<AsyncIter<number>>();
typeOf(fromAsync([Promise.resolve(1)])).is<AsyncIter<number>>();
typeOf(fromAsync({ next: async () => Some(1) })).is<AsyncIter<number>>();
typeOf(items(numbers.map(async (n) => String(n)))).is<string>();
typeOf(items(numbers.flatMap(async (n) => [n > 0]))).is<boolean>();
typeOf(items(numbers.mapConcurrent(async (n) => [n], { concurrency: 2 }))).is<number[]>();
typeOf(items(merge(numbers, generator))).is<number | string>();
typeOf(items(zipAsync(numbers, generator, [true]))).is<[number, string, boolean]>();
typeOf(numbers.fold(0, async (a, n) => a + n)).is<Promise<number>>();
typeOf(merge(numbers, generator).find((x) => typeof x === "string")).is<Promise<Option<string>>>();
typeOf(
  numbers
    .map(Ok)
    .andThen(async (n) => (n ? Ok(n) : Err("e")))
    .tryCollect(),
).is<Promise<Result<number[], string>>>();
export const wider: AsyncIter<unknown> = numbers;

// Text carries the error type of its chunks
typeOf(lines(new Uint8Array()).errs().collect()).is<TextError[]>();
typeOf(lines(readBytes("a")).errs().collect()).is<(TextError | NodeJS.ErrnoException)[]>();
typeOf(items(linesAsync(stream))).is<Result<string, TextError>>();
typeOf(items(linesAsync(createReadStream("a")))).is<Result<string, TextError>>();

// @ts-expect-error not numbers
void fromAsync(generator).sum();
// @ts-expect-error not chunks
lines([1]);
