import { show } from "./show.js";

/** By its tag too, because under Jest the errors of Node's own modules are of another class. */
const isError = (value: unknown): value is Error =>
  value instanceof Error || {}.toString.call(value) === "[object Error]";

/**
 * What `JSON.stringify` is given for the error of an `Err`, where it would write an `Error` as `{}`: the name, the
 * message, the own fields and the cause, without the stack. `outer` are the errors that `value` is a part of.
 */
export function errorAsData(value: unknown, outer: unknown[] = []): unknown {
  if (outer.includes(value)) return show(value);
  const inner = (each: unknown): unknown => errorAsData(each, [...outer, value]);
  if (Array.isArray(value) && value.some(isError)) return value.map(inner);
  if (!isError(value) || "toJSON" in value)
    return outer.length > 0 && !canWrite(value) ? show(value) : value;
  const { name, message, cause, errors } = value as AggregateError;
  const fields = Object.entries({
    ...{ name, message },
    ...value,
    cause,
    errors,
    stack: undefined,
  });
  return Object.fromEntries(fields.map(([key, field]) => [key, inner(field)]));
}

/** A field of an error may be a request or a socket, which refers to itself. */
function canWrite(value: unknown): boolean {
  try {
    JSON.stringify(value);
    return true;
  } catch {
    return false;
  }
}
