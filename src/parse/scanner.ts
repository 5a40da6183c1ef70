import { checkNumber, INDEX } from "../contract/checks.js";
import { type Complaint, THE_END } from "./errors/parse-error.js";
import { type Data, sharedLength } from "./input/units.js";
import { ReelCursor } from "./reel-cursor.js";

/**
 * The ways of reading that text and bytes share. `S` is a run of items, and `Literal` what can be
 * looked for. The subclasses put short paths in front of the methods that parsers live in.
 */
export abstract class Scanner<out T, S extends Data, Literal, Test, out E> extends ReelCursor<
  T,
  S,
  Literal,
  E
> {
  /**
   * Whether `literal` comes next. It consumes nothing.
   *
   * @example
   * ```ts
   * chars("=> x").at("=>"); // => true
   * ```
   */
  at(literal: Literal): boolean {
    return this.comes(this.$literal("at", literal));
  }

  /**
   * Consumes `literal` if it comes next, and tells whether it did.
   *
   * @example
   * ```ts
   * chars("=> x").eat("=>"); // => true
   * ```
   */
  eat(literal: Literal): boolean {
    if (this.consume(this.$literal("eat", literal))) return true;
    return this.missed(literal);
  }

  /**
   * Consumes items while they pass `test`. The first rejected one stays.
   *
   * @example
   * ```ts
   * chars("42px").nextWhile(/\d/); // => "42"
   * ```
   */
  nextWhile(test: Test): S {
    const scan = this.$scanner("nextWhile", test);
    return this.token(() => {
      do scan();
      while (this.$reel.offset >= this.$reel.end && this.$reel.fill(1));
    });
  }

  /**
   * Skips items while they pass `test`, and counts them. It holds nothing.
   *
   * @example
   * ```ts
   * chars("  x").skipWhile(/\s/); // => 2
   * ```
   */
  skipWhile(test: Test): number {
    const scan = this.$scanner("skipWhile", test);
    let count = 0;
    do count += scan();
    while (this.$reel.offset >= this.$reel.end && this.$reel.fill(1));
    return count;
  }

  /**
   * Consumes all before `literal`, which stays, or all to the end.
   *
   * @example
   * ```ts
   * chars("a b --> c").nextUntil("-->"); // => "a b "
   * ```
   */
  nextUntil(literal: Literal): S {
    const stop = this.$literal("nextUntil", literal);
    return this.token(() => this.$reel.advanceTo(stop));
  }

  /**
   * Demands exactly `count` code points or bytes. More than `maxLength` are refused at once.
   *
   * @example
   * ```ts
   * chars("😀ab").read(2); // => "😀a"
   * ```
   */
  read(count: number): S {
    const reel = this.$reel;
    checkNumber(undefined, "read", "count", count, INDEX);
    if (count > reel.maxLength) throw this.tooLong(reel.position);
    const start = reel.position;
    return this.token(() => {
      let left = count;
      for (let enough = true; left > 0 && enough; left -= this.$advance(left))
        enough = reel.has(left);
      if (left > 0) throw this.$errorAt(start, start, this.shortOf(count, count - left));
    });
  }

  /**
   * Demands exactly `count` code points or bytes, and holds none of them. So if streamed input ends
   * more than 1,024 units into them, the cursor cannot go back, and stays at the end.
   *
   * @example
   * ```ts
   * const input = chars("abc");
   * input.skip(2);
   * input.next(); // => Some("c")
   * ```
   */
  skip(count: number): void {
    const reel = this.$reel;
    const start = reel.position;
    let left = checkNumber(undefined, "skip", "count", count, INDEX);
    try {
      do left -= this.$advance(left);
      while (left > 0 && reel.fill(1));
      if (left > 0) throw this.$errorAt(start, start, this.shortOf(count, count - left));
    } finally {
      if (left > 0 && start >= reel.earliest()) reel.moveTo(start);
    }
  }

  /**
   * Checks a literal, and gives its units.
   *
   * @internal
   */
  protected abstract $literal(method: string, literal: Literal): S;

  /**
   * Checks a test. The result moves past the items in the buffer that pass it, and counts them.
   *
   * @internal
   */
  protected abstract $scanner(method: string, test: Test): () => number;

  /**
   * Moves past `count` items, or all in the buffer, and counts them.
   *
   * @internal
   */
  protected abstract $advance(count: number): number;

  /** @internal */
  protected consume(literal: S): boolean {
    if (!this.comes(literal)) return false;
    this.$reel.offset += literal.length;
    return true;
  }

  /** @internal */
  protected shortOf(count: number, got: number): Complaint {
    const unit = typeof this.$reel.buffer === "string" ? "character" : "byte";
    const found = got > 0 ? `${got} and then ${THE_END}` : THE_END;
    return { expected: [`${count} ${unit}${count === 1 ? "" : "s"}`], found };
  }

  /** It reads on only while what has come could still be the start of `literal`. */
  private comes(literal: S): boolean {
    const reel = this.$reel;
    for (;;) {
      const shared = sharedLength(reel.buffer, reel.offset, literal);
      const reached = reel.offset + shared;
      if (shared === literal.length)
        return reached <= reel.end && !reel.units.splits(reel.buffer, reached);
      if (reached < reel.end || !reel.fill(shared + 1)) return false;
    }
  }

  /** What `advance` moves past. If that throws, the cursor goes back. */
  private token(advance: () => void): S {
    const reel = this.$reel;
    const start = reel.position;
    const pin = reel.hold(start);
    try {
      advance();
      return this.$keep(reel.since(start));
    } catch (error) {
      reel.moveTo(start);
      throw error;
    } finally {
      reel.pin = pin;
    }
  }

  /**
   * A part of the buffer, as it is handed to the caller.
   *
   * @internal
   */
  protected abstract $keep(data: S): S;
}
