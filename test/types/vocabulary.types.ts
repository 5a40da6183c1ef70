import { entries, Err, from, type Iter, of, Ok, type Option, range, type Result } from "nextiter";
import { mergeSorted, Some, zipLongest, zipStrict } from "nextiter";
import { add, and, atLeast, bitXor, identity, isEven, isZero, not, or, unwrap } from "nextiter/ops";
import { typeOf } from "../support/types.js";

interface Animal {
  name: string;
}
interface Dog extends Animal {
  bark(): void;
}
declare const dogs: Iter<Dog>;
declare const mixed: Iter<string | number>;
declare const results: Iter<Result<number, "a">>;
declare function items<T>(iter: Iter<T>): T;
const isString = (value: unknown): value is string => typeof value === "string";

export const animals: Iter<Animal>[] = [dogs, dogs.peekable(), dogs.map((dog) => dog)];

// Guards narrow
typeOf(items(mixed.exclude(isString))).is<number>();
typeOf(items(mixed.takeWhile(isString))).is<string>();
typeOf(mixed.findLast(isString)).is<Option<string>>();
typeOf(mixed.partition(isString)).is<[string[], number[]]>();
typeOf(mixed.partition((x) => typeof x === "number")).is<[number[], string[]]>();
typeOf(range(1).partition((n) => n > 0)).is<[number[], number[]]>();

// Nesting and tuples
typeOf(items(of([1], new Set(["a"])).flatten())).is<number | string>();
typeOf(items(of(1, [["a"], [[true]]]).flattenDeep())).is<number | string | boolean>();
typeOf(items(range(1).flatMap((n) => (n ? [n] : [])))).is<number>();
typeOf(items(range(1).flatMap((n) => of(String(n))))).is<string>();
typeOf(items(range(1).flatMap((n) => new Set([n]).values()))).is<number>();
typeOf(range(1).zip(["a"]).unzip()).is<[number[], string[]]>();
typeOf(dogs.enumerate().toMap()).is<Map<number, Dog>>();
typeOf(items(zipStrict([1], "a"))).is<[number, string]>();
typeOf(items(zipLongest([1], "a"))).is<[Option<number>, Option<string>]>();
typeOf(items(entries({ a: 1, b: "x" }))).is<["a" | "b", number | string]>();
typeOf(items(mergeSorted([[1], range(1)]))).is<number>();
typeOf(dogs.groupBy((dog) => dog.name)).is<Map<string, Dog[]>>();
typeOf(range(1).reduce((a, b) => a + b)).is<Option<number>>();
typeOf(range(1).reduce((a, b) => a + b, "")).is<string>();

// Error types add up
const half = (n: number) => (n % 2 ? Err("odd" as const) : n ? Ok(n / 2) : Err(0 as const));
typeOf(items(results.andThen(half))).is<Result<number, "a" | "odd" | 0>>();
typeOf(items(results.mapOk(String))).is<Result<string, "a">>();
typeOf(items(results.filterOk((n) => n > 0))).is<Result<number, "a">>();
typeOf(items(results.filterOk((n) => half(n).map(isEven)))).is<Result<number, "a" | "odd" | 0>>();
typeOf(range(1).map(half).tryCollect()).is<Result<number[], "odd" | 0>>();
typeOf(range(1).tryFold(0, (a, n) => half(a + n))).is<Result<number, "odd" | 0>>();
typeOf(results.untilErr().error).is<Option<"a">>();
typeOf(results.partitionResults()).is<[number[], "a"[]]>();

// ops
typeOf(range(1).fold(0, add)).is<number>();
typeOf(range(1).reduce(bitXor)).is<Option<number>>();
typeOf(from([1n]).fold(0n, add)).is<bigint>();
typeOf(items(range(1).scan(0, add))).is<number>();
typeOf(add(1, 2)).is<number>();
typeOf(
  items(
    range(1)
      .filter(and(isEven, or(isZero, not(atLeast(2)))))
      .map(identity),
  ),
).is<number>();
typeOf(items(of(Some(1)).map(unwrap))).is<number>();
// @ts-expect-error numbers and bigints do not mix
add(1, 2n);

// @ts-expect-error not numbers
of("a").sum();
// @ts-expect-error not only numbers
mixed.average();
// @ts-expect-error not Results
range(1).tryCollect();
// @ts-expect-error not Results
range(1).mapOk(String);
// @ts-expect-error not pairs
range(1).toMap();
// @ts-expect-error not pairs
of([1, 2]).unzip();
// @ts-expect-error strings are not flattened
of("ab").flatten();
// @ts-expect-error strings are not flattened
range(1).flatMap(String);
// @ts-expect-error objects have no natural order
dogs.sorted();
// @ts-expect-error objects have no natural order
dogs.max();
