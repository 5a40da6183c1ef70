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

/** `show`, except that an object with no text of its own is spelled out, and is then cut short. */
export function contents(value: unknown): string {
  const text = show(value);
  if (typeof value !== "object" || !text.includes("[object ")) return text;
  const seen = new Set<unknown>();
  const spell = (_key: string, each: unknown): unknown => {
    if (typeof each === "bigint" || each instanceof Error) return show(each);
    if (typeof each !== "object" || each === null) return each;
    if (seen.has(each) || seen.add(each).size > 50) return "…";
    return each instanceof Map || each instanceof Set ? [...each] : each;
  };
  try {
    return cutShort(JSON.stringify(value, spell) ?? text);
  } catch {
    // A getter or a toJSON has thrown.
    return text;
  }
}

/** An Option or a Result prints, but is refused by `+` and `<`, where the program has meant what is inside. */
export function asPrimitive(value: { toString(): string }, hint: string): string {
  if (hint === "string") return value.toString();
  throw new TypeError(`${value} is not a plain value; unwrap it, or print it with String()`);
}

/** `contents`, for an error message. */
export const preview = (value: unknown): string => cutShort(contents(value));

const cutShort = (text: string): string => (text.length > 200 ? `${text.slice(0, 200)}…` : text);

/**
 * How `console.log` shows `Name(content)`: an error in short, and the rest in Node's way.
 */
export function inspectWrapped(
  name: string,
  content: unknown,
  depth: number | null,
  options: object,
  inspect: Inspect,
): string {
  if (content instanceof Error) return `${name}(${show(content)})`;
  if (typeof content === "object" && depth !== null && depth < 0) return `${name}(…)`;
  return `${name}(${inspect(content, { ...options, depth: depth === null ? null : depth - 1 })})`;
}
