import fc from "fast-check";
import { type CharsInput, None, ParseError, Some, withBits } from "../../src/index.js";
import { seek } from "./sides.js";

// Random parsers, as lists of steps.

export type Step = [method: string, ...args: any[]];

const LEXERS: Record<string, (input: CharsInput) => any> = {
  words: (input) => (input.skipWhile(/\s/) > 0 ? None : Some(input.expect(/[a-z1é]+/, "a word"))),
  segments: (input) => input.match(/[^\r]*\r|[^]/),
  counting: (input) => input.next().map(() => takeStep(input, ["push"])),
};

/** What can be done with a token cursor. */
const TOKEN_USES: Record<string, (tokens: any) => unknown> = {
  next: (tokens) => [tokens.next(), tokens.span],
  peek: (tokens) => [tokens.peek(2), tokens.next(), tokens.span],
  attempt: (tokens) => [tokens.next(), tokens.attempt((t: any) => t.next().filter(() => false))],
  undo: (tokens) =>
    tokens.attempt((t: any) => (t.next(), takeStep(t, ["push"]), None)) && stackOf(tokens),
  kinds: (tokens) => [
    tokens.nextStart,
    tokens.at("a"),
    tokens.eat("b") || tokens.expect("a"),
    tokens.lastEnd,
  ],
  skipUntil: (tokens) => [tokens.skipUntil("a", "b"), tokens.next(), tokens.locate(tokens.lastEnd)],
  relex: (tokens) => [tokens.next(), tokens.peek(1), tokens.relex(), tokens.next()],
  nested: (tokens) => tokens.nested("a level", () => (tokens.next(), tokens.fail("no"))),
  borrow: (tokens) => tokens.byRef().take(3).collect(),
};

/** What a parser with state keeps, by cursor. It outlasts runs, and so is right only if `onUndo` is. */
const stacks = new WeakMap<object, number[]>();
export const stackOf = (input: object) => stacks.get(input) ?? stacks.set(input, []).get(input)!;

function takeStep(input: any, [method, ...args]: Step): unknown {
  let answer;
  switch (method) {
    case "push":
      stackOf(input).push(input.position);
      input.onUndo(() => stackOf(input).pop());
      return stackOf(input).join();
    case "error":
      return { warning: input.error("odd", Math.max(0, input.position - args[0])) };
    case "attempt":
      input.attempt(() => ((answer = perform(input, args[0])), args[1]));
      return answer;
    case "seekBy":
      return seek(input, input.position + args[0]);
    case "failBack":
      return input.fail("no", Math.max(0, input.position - args[0]));
    case "catch":
      try {
        return perform(input, args[0]);
      } catch (error) {
        return [error instanceof ParseError ? error.message : "swallowed", perform(input, args[2])];
      }
    case "within":
      return input.within(args[0], () => perform(input, args[1]));
    case "withBits":
      return withBits(
        input,
        (bits) => [bits.read(args[0]), bits.peek(9), bits.signed(args[1])],
        args[2],
      );
    case "lookBy":
      return input.lookAt(input.position + args[0], () => perform(input, args[1]));
    case "withRaw":
      return input.withRaw(() => perform(input, args[0]));
    case "nested":
      return input.nested("a level", () => perform(input, args[0]));
    case "locateBy":
      return input.locate(input.position + args[0]);
    case "rethrow":
      try {
        return perform(input, args[0]);
      } catch {
        if (args[1] === None) input.fail("caught");
        return input.fail(`caught at ${JSON.stringify(input.location)}`);
      }
    case "parseNext":
    case "parseAll":
      return String(input[method](() => perform(input, args[0])).map(() => "fine"));
    case "tokens":
      return TOKEN_USES[args[1]](input.tokens(LEXERS[args[0]]));
    case "borrow":
      return input.byRef().take(args[0]).collect();
    default:
      return typeof input[method] === "function" ? input[method](...args) : input[method];
  }
}

/** Takes `steps` in turn, and notes each answer and where it left the cursor. */
export function perform(input: any, steps: Step[]): unknown[] {
  return steps.map((step) => [takeStep(input, step), input.position]);
}

export const call = (names: string, ...args: fc.Arbitrary<unknown>[]) =>
  fc.tuple(fc.constantFrom(...names.split(" ")), ...args) as fc.Arbitrary<Step>;

export const tokenSteps = call(
  "tokens",
  fc.constantFrom(...Object.keys(LEXERS)),
  fc.constantFrom(...Object.keys(TOKEN_USES)),
);

/** Last steps that close the cursor: on every way out of a consumer, and so also on a stall. */
export const consumers = fc.constantFrom<(input: any) => unknown>(
  (input) => input.count(),
  (input) => input.findLast((item: unknown) => item === "\r"),
  (input) => [...input].length,
  (input) => input.tokens(LEXERS.segments).collect(),
  (input) =>
    input
      .records(LEXERS.words, { recover: (c: any) => c.next() })
      .map(String)
      .collect(),
);

export function programs(
  literal: fc.Arbitrary<unknown>,
  test: fc.Arbitrary<unknown>,
  own: fc.Arbitrary<Step>,
  distance = fc.nat(3),
  /** The steps that take a distance, and steps to run there. */
  bounded?: string,
) {
  const fallback = fc.array(fc.oneof(call("nextUntil eat", literal), call("location push")), {
    maxLength: 2,
  });
  return fc.letrec<{ steps: Step[] }>((tie) => ({
    steps: fc.array(
      fc.oneof(
        { maxDepth: 2 },
        call("next atEnd push"),
        call("peek read borrow", distance),
        // A long skip that fails cannot go back on streamed input.
        call("skip read", fc.integer({ min: -1, max: 3 })),
        call("eat eat at nextUntil expect", literal),
        call("nextIf nextWhile skipWhile", test),
        call("at", literal, fc.constant("a name")),
        own,
        fc.oneof(
          call("seekBy seekBy", fc.integer({ min: -3, max: 3 })),
          call("failBack error", fc.nat(3)),
        ),
        call(
          "attempt catch rethrow parseNext parseAll withRaw nested",
          tie("steps"),
          fc.constantFrom(None, Some(1)),
          fallback,
        ),
        ...(bounded
          ? [0, 1].map(() => call(bounded, fc.integer({ min: -2, max: 9 }), tie("steps")))
          : []),
      ),
      { minLength: 1, maxLength: 4 },
    ),
  })).steps;
}
