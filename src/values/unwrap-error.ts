/**
 * Thrown by `unwrap`, `unwrapErr` and `expect` on the wrong variant. After an `Err`, `cause` is
 * that `Err`'s error.
 *
 * @example
 * ```ts
 * Result.try(() => None.unwrap()).unwrapErr() instanceof UnwrapError; // => true
 * ```
 */
export class UnwrapError extends Error {
  override readonly name = "UnwrapError";
}
