/** The `kind` of any value. Tags, unlike classes, are the same in every copy of the package. */
export function kindOf(value: unknown): unknown {
  return (value as { kind?: unknown } | null | undefined)?.kind;
}

/** Whether a tagged value has its methods, which JSON and `structuredClone` leave behind. */
export function hasMethods(value: unknown): boolean {
  return typeof (value as { unwrap?: unknown }).unwrap === "function";
}

/**
 * Gives the instances of `Class` the methods of `Base`, as `extends` would. They are then made without
 * a call of `super`, which the engine does not optimise away.
 */
export function inheriting<C extends { prototype: object }>(
  Base: { prototype: object },
  Class: C,
): C {
  Object.setPrototypeOf(Class.prototype, Base.prototype);
  return Class;
}
