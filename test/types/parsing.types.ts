import { bytesAsync, charsAsync, type AsyncBytesIter } from "nextiter/async";
import {
  bytes,
  type BytesIter,
  chars,
  jsonEntries,
  jsonItems,
  type JsonEntry,
  type LocatedRecord,
  type Option,
  type Place,
  type ParseError,
  type Result,
  type TokensIter,
} from "nextiter";
import { openFile, openFileAsync } from "nextiter/node";
import { typeOf } from "../support/types.js";

const input = bytes(new Uint8Array(1));

typeOf(input.bits(1, 3, 4)).is<[number, number, number]>();
typeOf(input.within(1, (part) => part.cstring())).is<string>();
typeOf(input.withRaw((part) => part.uint8())).is<[value: number, raw: Uint8Array]>();
typeOf(chars("").withRaw(() => 1 as number)).is<[value: number, raw: string]>();
typeOf(input.size).is<Option<number>>();
typeOf(input.feed(() => {})).is<Result<number, ParseError>>();
typeOf(bytes(openFile("a"))).is<BytesIter<Error>>();
void openFileAsync("a").then((file) => typeOf(bytesAsync(file)).is<AsyncBytesIter<Error>>());
typeOf(bytesAsync([]).turn(async () => String(1))).is<Promise<string>>();

input.records((b) => b.next(), { recover: 0x7e });
// @ts-expect-error: text has no byte to recover at
chars("").records((c) => c.next(), { recover: 0x7e });
const [located] = chars("").locatedRecords((c) => c.next());
typeOf(located).is<LocatedRecord<string, ParseError, string, Place>>();
typeOf(input.locatedRecords((b) => b.next()).collect()).is<
  LocatedRecord<number, ParseError, Uint8Array, number>[]
>();
void charsAsync("", { origin: located.end })
  .locatedRecords((c) => c.next())
  .forEach(({ end }) => typeOf(end).is<Place>());
void bytesAsync([])
  .locatedRecords((b) => b.next())
  .forEach(({ end }) => typeOf(end).is<number>());
typeOf(jsonItems("", { parse: BigInt }).orThrow().collect()).is<bigint[]>();
typeOf(
  jsonEntries("", { parse: (text) => text })
    .orThrow()
    .collect(),
).is<JsonEntry<string>[]>();
typeOf(jsonEntries("").orThrow().collect()).is<JsonEntry<unknown>[]>();
// @ts-expect-error: the origin of text is a whole place
chars("", { origin: located.end.byte });
// @ts-expect-error: tokens have no raw text of their own
void chars("").tokens((c) => c.next()).locatedRecords;
// @ts-expect-error: a sync cursor cannot wait for a read
bytes({ size: 1, readAt: async () => new Uint8Array(1) });

type Name = { kind: "name"; text: string };
type Token = Name | { kind: "number"; value: number } | { kind: "(" | ")" };
declare const t: TokensIter<Token, never>;
declare const words: TokensIter<string>;
declare const signs: TokensIter<"+" | "-">;
declare const loose: TokensIter<{ kind: string; text: string }>;
declare const plain: TokensIter<{ text: string }>;

typeOf(t.expect("name")).is<Name>();
typeOf(t.expect("number", "a number").value).is<number>();
typeOf(t.expect("(").kind).is<"(">();
typeOf(t.expect(Math.random() < 1 ? "name" : "number").kind).is<"name" | "number">();
typeOf(t.expect((token) => token.kind === "name", "a name")).is<Name>();
typeOf(t.expect((token) => token.kind.length > 1, "a word")).is<Token>();
typeOf(words.expect("let")).is<"let">();
typeOf(words.expect((word) => word.length > 1, "a word")).is<string>();
typeOf(signs.expect("+")).is<"+">();
typeOf(loose.expect("any").text).is<string>();
typeOf(t.nested("a level", (inner) => inner.eat("("))).is<boolean>();
typeOf(t.error("no")).is<ParseError>();
t.skipUntil("(", "name");
export const wider: TokensIter<unknown> = t;

// @ts-expect-error: no token has this kind
t.eat("nmae");
// @ts-expect-error: no token has this kind
t.at("nmae");
// @ts-expect-error: no token has this kind
t.expect("nmae");
// @ts-expect-error: no token has this kind
t.skipUntil("(", "nmae");
// @ts-expect-error: no token has this kind
signs.eat("*");
// @ts-expect-error: these tokens have no kind
plain.eat("text");
// @ts-expect-error: an error could not say what a predicate wanted
t.expect((token) => token.kind === "name");
