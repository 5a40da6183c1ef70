/** The `kind` of any value. Tags, unlike classes, are the same in every copy of the package. */
export function kindOf(value: unknown): unknown {
  return (value as { kind?: unknown } | null | undefined)?.kind;
}

/** Whether a tagged value has its methods, which JSON and `structuredClone` leave behind. */
export function hasMethods(value: unknown): boolean {
  return typeof (value as { unwrap?: unknown }).unwrap === "function";
}

/** Hidden, so that a marked `Err` equals any other, and registered, so that every copy of the package sees it. */
const ENDS_READER = /* @__PURE__ */ Symbol.for("nextiter.endsReader");

/** Marks a new `Err` as the one that ends a reader, such as that of a missing file. */
export function markLast<Failure extends object>(failure: Failure): Failure {
  return Object.defineProperty(failure, ENDS_READER, { value: true });
}

/** Whether `item` is such an `Err`. To leave it out would pass a part of the input off as the whole. */
export function endsReader(item: unknown): boolean {
  return typeof item === "object" && item !== null && ENDS_READER in item;
}

/** Leaves `item` out where no `Err` can be passed on: if it has ended a reader, its error is thrown. */
export function passOver(item: unknown): void {
  if (endsReader(item)) throw (item as { error: unknown }).error;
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
