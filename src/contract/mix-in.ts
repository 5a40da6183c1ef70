/**
 * Copies the methods of `groups` onto `target`, as if they had been written in its body.
 *
 * Call it from a static block of `target` itself, which the build turns into a statement beside it.
 * A bundler may drop any other module that does it,
 * and the methods would then be missing in production only.
 */
export function mixIn(target: { prototype: object }, groups: { prototype: object }[]): void {
  for (const { prototype } of groups) {
    const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(prototype);
    Object.defineProperties(target.prototype, methods);
  }
}
