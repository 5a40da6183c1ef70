import type { Iter, Outcome } from "../../sync/index.js";
import type { Verdict } from "../../values/answers.js";
import type { Option, Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import type { ByteLiteral } from "../buffer/byte-literals.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { TokensOptions } from "../options.js";
import type { Place } from "../place.js";
import type { LocatedRecord } from "../runs/located.js";
import type { EndTest, RecordsOptions } from "../runs/records.js";
import type { ByteFields } from "./byte-fields.js";
import type { BytesIter } from "./bytes.js";
import type { CharsIter } from "./chars.js";
import type { KindOf, OfKind, TokensIter } from "./tokens.js";
import type { UnitCursor } from "./unit-cursor.js";

// What a parser function needs of a cursor. The members that take a callback are written out, so that it gets the
// narrow type too. The others are those of the cursor, with its comments.

interface Input<Literal> {
  /** Runs a parser from here, and gives its failure as an `Err`. */
  parse<R>(fn: (input: this) => R): Result<R, unknown>;
  /** Calls `fn` until the input ends, and closes the cursor then. */
  records<R>(
    fn: (input: this) => Option<R>,
    options?: RecordsOptions<this, Literal>,
  ): Iter<Result<R, unknown>>;
  records<O extends Option<unknown>>(
    fn: (input: this) => O,
    options?: RecordsOptions<this, Literal>,
  ): Iter<Result<SomeOf<O>, unknown>>;
  /** Calls `fn` until `end`, and leaves the cursor open. */
  recordsUntil<R>(
    end: Literal | EndTest<this>,
    fn: (input: this) => Option<R>,
    options?: RecordsOptions<this, Literal>,
  ): Iter<Result<R, unknown>>;
  recordsUntil<O extends Option<unknown>>(
    end: Literal | EndTest<this>,
    fn: (input: this) => O,
    options?: RecordsOptions<this, Literal>,
  ): Iter<Result<SomeOf<O>, unknown>>;
  /** Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. */
  attempt<R extends Outcome>(fn: (input: this) => R): R;
  /** Runs `fn` as a level that errors name, and that counts towards `maxDepth`. */
  nested<R>(name: string, fn: (input: this) => R): R;
  /** Throws a `ParseError` about the input here, or between two offsets. */
  fail(message: string, start?: number, end?: number): never;
  /** The `ParseError` that `fail` would throw. */
  error(message: string, start?: number, end?: number): ParseError;
}

interface UnitInput<Literal, Raw, At> extends Input<Literal> {
  /** Runs `fn`, and also gives the input that it has consumed. */
  withRaw<R>(fn: (input: this) => R): [value: R, raw: Raw];
  /** What `records` gives, each with its input and with where that starts and ends. */
  locatedRecords<R>(
    fn: (input: this) => Option<R>,
    options?: RecordsOptions<this, Literal>,
  ): Iter<LocatedRecord<R, unknown, Raw, At>>;
  locatedRecords<O extends Option<unknown>>(
    fn: (input: this) => O,
    options?: RecordsOptions<this, Literal>,
  ): Iter<LocatedRecord<SomeOf<O>, unknown, Raw, At>>;
}

type Steps = "next" | "close" | "peek" | "nextIf" | "nextIfEq" | "atEnd" | "expectEnd" | "onUndo";
type UnitSteps =
  | Steps
  | "position"
  | "at"
  | "eat"
  | "expect"
  | "nextWhile"
  | "skipWhile"
  | "nextUntil"
  | "read"
  | "skip"
  | "seekTo"
  | "section"
  | "sectionUntil"
  | "rest";
type Fields = Exclude<
  keyof ByteFields<unknown>,
  keyof UnitCursor<number, unknown, ByteLiteral, Uint8Array, number>
>;

/** The parameter of a parser function on text: a `CharsIter` without the adapters and consumers, which would close it. */
export interface CharsInput
  extends
    UnitInput<string, string, Place>,
    Pick<CharsIter, UnitSteps | "location" | "locate" | "match" | "captures"> {
  /** A token cursor over this one, as {@link CharsIter.tokens} gives. */
  tokens<T>(fn: (input: this) => Option<T>, options?: TokensOptions): TokensIter<T>;
  tokens<O extends Option<unknown>>(
    fn: (input: this) => O,
    options?: TokensOptions,
  ): TokensIter<SomeOf<O>>;
}

/** The parameter of a parser function on bytes: a `BytesIter` without the adapters and consumers, which would close it. */
export interface BytesInput
  extends
    UnitInput<ByteLiteral, Uint8Array, number>,
    Pick<BytesIter, UnitSteps | Fields | "size" | "remaining" | "feed" | "fork"> {
  /** Runs `fn` on the next `count` bytes, as {@link BytesIter.within} does. */
  within<R>(count: number, fn: (input: this) => R): R;
  /** Runs `fn` at `position`, and comes back, as {@link BytesIter.lookAt} does. */
  lookAt<R>(position: number, fn: (input: this) => R): R;
}

type TokenSteps = Steps | "span" | "nextStart" | "lastEnd" | "peekSpan" | "locate" | "relex";

/** The parameter of a parser function on tokens: a `TokensIter` without the adapters and consumers, which would close it. */
export interface TokensInput<T> extends Input<never>, Pick<TokensIter<T>, TokenSteps> {
  /** Whether the next token is of this kind. With a `name`, a miss is listed in the next error here. */
  at(kind: KindOf<T>, name?: string): boolean;
  /** Consumes the next token if it is of this kind, and tells whether it did. */
  eat(kind: KindOf<T>): boolean;
  /** Demands a token of this kind, or one that satisfies `predicate`, and gives it. */
  expect<const Kind extends KindOf<T>>(kind: Kind, name?: string): OfKind<T, Kind>;
  expect<S extends T>(predicate: (token: T) => token is S, name: string): S;
  expect(predicate: (token: T) => Verdict, name: string): T;
  /** Drops tokens up to one of these kinds, or the end. */
  skipUntil(...kinds: KindOf<T>[]): void;
}
