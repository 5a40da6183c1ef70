// Adds the matchers to the `Chai` namespace of @types/chai, which therefore need not be imported.
declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- chai's types are a global namespace
  namespace Chai {
    interface Assertion {
      /** The source has no items. */
      yieldNothing(): Assertion;
      /** The source has exactly `n` items. */
      yieldCount(n: number): Assertion;
      /** The source has these items, in this order, and no others. */
      yieldExactly(items: Iterable<unknown>): Assertion;
      /** The source has these items, in any order, and no others. Repeats count. */
      yieldMembers(items: Iterable<unknown>): Assertion;
      /** The source has this item. The first match becomes the subject. */
      yieldItem(item: unknown): Assertion;
      /** The source has these items, in any order, and maybe others. Repeats count. */
      yieldItems(items: Iterable<unknown>): Assertion;
      /** Every item is `item`. An empty source is an error. */
      yieldOnly(item: unknown): Assertion;
      /** The source has a pair with this key. */
      yieldKey(key: unknown): Assertion;
      /** The source has a pair with this key and value. */
      yieldEntry(key: unknown, value: unknown): Assertion;
      /** The `Option` is `Some(value)`. */
      someOf(value: unknown): Assertion;
      /** The `Option` is `None`. */
      none(): Assertion;
      /** The `Result` is `Ok(value)`. */
      okOf(value: unknown): Assertion;
      /** The `Result` is `Err(error)`. */
      errOf(error: unknown): Assertion;
    }
  }
}

export {};
