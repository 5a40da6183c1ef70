/** The method that Node's `console.log` looks for. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Node's `util.inspect`, as it is handed to that method. */
export type Inspect = (value: unknown, options: object) => string;

/** `String(value)` that never throws, and gives a plain `Error` as its message. */
export function show(value: unknown): string {
  try {
    return value instanceof Error && value.name === "Error" ? value.message : String(value);
  } catch {
    return "[object Object]";
  }
}

/**
 * How `console.log` shows `Name(content)`: objects in Node's way, and the rest as `String` does.
 */
export function inspectWrapped(
  name: string,
  content: unknown,
  depth: number | null,
  options: object,
  inspect: Inspect,
): string {
  if (typeof content !== "object" || content instanceof Error) return `${name}(${show(content)})`;
  if (depth !== null && depth < 0) return `${name}(…)`;
  return `${name}(${inspect(content, { ...options, depth: depth === null ? null : depth - 1 })})`;
}
