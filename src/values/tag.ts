/** The `kind` of any value. Tags, unlike classes, are the same in every copy of the package. */
export function kindOf(value: unknown): unknown {
  return (value as { kind?: unknown } | null | undefined)?.kind;
}

/** Whether a tagged value has its methods, which JSON and `structuredClone` leave behind. */
export function hasMethods(value: unknown): boolean {
  return typeof (value as { unwrap?: unknown }).unwrap === "function";
}
