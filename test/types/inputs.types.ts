import {
  bytes,
  type BytesInput,
  chars,
  type CharsInput,
  type Option,
  Some,
  tokens,
  type TokensInput,
} from "nextiter";
import { bytesAsync, charsAsync, tokensAsync } from "nextiter/async";

type Token = { kind: "number"; value: number } | { kind: "+" };

function word(input: CharsInput): Option<string> {
  // @ts-expect-error It would close the cursor.
  input.takeWhile(Boolean);
  // @ts-expect-error A callback has the narrow type too.
  input.attempt((inner) => inner.first());
  // @ts-expect-error So has that of recover.
  input.records(word, { recover: (inner) => inner.take(1) });
  const found = input.match(/\w+/).value;
  if (found === undefined) input.fail("no word");
  return Some(found);
}

function field(input: BytesInput): Option<number> {
  // @ts-expect-error It would close the cursor.
  input.within(2, (part) => part.take(1));
  return Some(input.within(2, (part) => part.uint16() + part.remaining));
}

function sum(input: TokensInput<Token>): number {
  // @ts-expect-error There is no such kind.
  input.eat("-");
  // @ts-expect-error It would close the cursor.
  input.nested("a sum", (inner) => inner.collect());
  const { value } = input.expect("number");
  return input.eat("+") ? value + sum(input) : value;
}

declare const all: Token[];
declare const lexer: (input: CharsInput) => Option<Token>;

chars("a").records(word).orThrow().collect() satisfies string[];
void (charsAsync(["a"]).records(word).orThrow().collect() satisfies Promise<string[]>);
bytes(new Uint8Array(2)).records(field).orThrow().sum() satisfies number;
void bytesAsync([new Uint8Array(2)]).parseNext(field);
tokens(all).parseNext(sum).unwrapErr().reason satisfies string;
tokens(all.values()).parseNext(sum).unwrap() satisfies number;
chars("1").tokens(lexer).parseNext(sum).unwrap() satisfies number;
void tokensAsync(all).parseNext(sum);

// An inline callback gets the narrow type too
// @ts-expect-error a consumer would close the cursor
chars("12x").parseAll((c) => c.takeWhile((char) => char < "9"));
// @ts-expect-error also in a record function
bytes(Uint8Array.of(1)).records((b) => b.first());
// @ts-expect-error and on tokens
tokens([1]).parseNext((t) => t.attempt((inner) => inner.last()));
// @ts-expect-error and on the async side
void charsAsync(["a"]).parseAll((c) => c.collect());
// @ts-expect-error the error says to add a kind
tokens([{ type: "lp" }]).eat("lp");
// @ts-expect-error a seek is a demand, and gives nothing
chars("a").seekTo(0).orThrow();
