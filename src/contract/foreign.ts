import type { Option } from "../values/index.js";
import { checkOption, invalid } from "../values/invalid.js";
import { kindOf } from "../values/tag.js";
import { END, type End, fromOption } from "./signals.js";

/** An iterator of either protocol, native or Option-style, as far as it can be trusted. */
export interface Foreign {
  next(): unknown;
  close?(): unknown;
  return?(): unknown;
}

const notAStep = (value: unknown): Error =>
  invalid(TypeError, "next", "its result", "an Option or an iterator result", value);

/**
 * Reads what a foreign `next()` answered. An `Option` is a native result too, so one path serves.
 */
export function readStep<T>(step: unknown): T | End {
  if (typeof step !== "object" || step === null) {
    throw notAStep(step);
  }
  const { done } = step as IteratorResult<T>;
  if (done === undefined) {
    const { kind, then } = step as { kind?: unknown; then?: unknown };
    if (kind === "none") return END;
    if (then) throw new TypeError("next: got a promise; read an async iterator with fromAsync");
    // A cursor that gives bare rows would otherwise yield `undefined` for each.
    if (kind !== "some" && !("value" in step) && Object.keys(step).length > 0) throw notAStep(step);
  }
  return done ? END : (step as IteratorYieldResult<T>).value;
}

/**
 * The cleanup of a source, which is called however the source ends: its `close`. One that has neither that
 * nor a `return` may have the method of `using`, under one of `symbols`.
 */
export function cleanupOf(
  source: Foreign | undefined,
  symbols: symbol[],
): (() => unknown) | undefined {
  const name = ["close", ...(source?.return ? [] : symbols)].find((each) =>
    hasMethod(source, each),
  );
  return name === undefined ? name : () => Reflect.get(source!, name).call(source);
}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[name] === "function";
}

/** Reads what a user's function gave for one step: an `Option`, or a native result. */
export function checkStep<T>(method: string, name: string, step: unknown): T | End {
  const native = step as Partial<IteratorResult<T>> | null | undefined;
  if (
    kindOf(step) === undefined &&
    typeof native === "object" &&
    native &&
    ("done" in native || "value" in native)
  ) {
    return native.done ? END : (native.value as T);
  }
  return fromOption(checkOption(method, name, step as Option<T>));
}

/** Adds to the refusal of a source what to pass instead, if `value` is a usual holder of a stream. */
export function withAdvice(error: Error, value: unknown): Error {
  const has = (method: string): boolean => hasMethod(value, method);
  const stream =
    (has("createReadStream") && "createReadStream()") ||
    (has("arrayBuffer") && (has("stream") ? "stream()" : "body"));
  if (stream) error.message += `; pass its .${stream} to an async reader`;
  return error;
}

/** Adopts every one of `sources`. If any is refused, it has the others closed, and throws the first refusal. */
export function adoptEach<S, I>(
  sources: readonly S[],
  adopt: (source: S, name: string) => I,
  close: (adopted: I[]) => void,
): I[] {
  const adopted: I[] = [];
  const refusals: unknown[] = [];
  for (let i = 0; i < sources.length; i++) {
    try {
      adopted.push(adopt(sources[i], `source ${i + 1}`));
    } catch (error) {
      refusals.push(error);
    }
  }
  if (refusals.length === 0) return adopted;
  close(adopted);
  throw refusals[0];
}
