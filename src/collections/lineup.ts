import { type Fated, isPartial } from "../contract/fate.js";

interface Link<S> {
  readonly source: S;
  /** The inner chains whose last source this is. They are never read themselves, so they share its fate. */
  ends?: Fated[];
  next: Link<S> | undefined;
}

/**
 * The sources of a chain that are still to be read, as a stretch of a linked list.
 *
 * A chain of chains joins their stretches in O(1) and does not nest them, so `it = it.chain(more)`
 * in a loop builds no depth. The inner chain keeps its own view of the shared links. Links
 * that one view has passed are closed, so the other view just finds them empty.
 */
export class Lineup<S extends Fated> {
  head: Link<S> | undefined;
  tail: Link<S> | undefined;
  /** A tail has one successor, so a stretch can be joined once. */
  private joined = false;

  /** `lineupOf` gives the lineup of a source that is itself a chain. */
  constructor(
    private readonly chain: Fated,
    sources: readonly S[],
    lineupOf: (source: S) => Lineup<S> | undefined,
  ) {
    for (const source of sources) {
      const inner = lineupOf(source);
      if (inner?.head && !inner.joined) {
        inner.joined = true;
        (inner.tail!.ends ??= []).push(inner.chain);
        this.append(inner.head, inner.tail!);
      } else {
        const link = { source, next: undefined };
        this.append(link, link);
      }
    }
  }

  get first(): S | undefined {
    return this.head?.source;
  }

  /** Moves past `source`, unless a callback that stepped the chain has done so already. */
  pass(source: S): void {
    const { head } = this;
    if (head?.source !== source) return;
    for (const chain of head.ends?.splice(0) ?? []) chain.$fate ??= source.$fate ?? "cut";
    this.head = head === this.tail ? undefined : head.next;
  }

  /** Removes and returns all that are left. */
  drain(): S[] {
    const rest: S[] = [];
    for (let source = this.first; source !== undefined; source = this.first) {
      // The outer chain reads these links, and has to learn there how this chain was closed.
      if (this.joined && isPartial(this.chain)) source.$fate ??= this.chain.$fate;
      rest.push(source);
      this.pass(source);
    }
    return rest;
  }

  private append(head: Link<S>, tail: Link<S>): void {
    if (this.tail) this.tail.next = head;
    else this.head = head;
    this.tail = tail;
  }
}

/** Whether the first source is the only one left. */
export const isAtLast = ({ head, tail }: Lineup<Fated>): boolean => head === tail;
