interface Link<S> {
  readonly source: S;
  next: Link<S> | undefined;
}

/**
 * The sources of a chain that are still to be read, as a stretch of a linked list.
 *
 * A chain of chains joins their stretches in O(1) and does not nest them, so `it = it.chain(more)`
 * in a loop builds no depth. The inner chain keeps its own view of the shared links. Links
 * that one view has passed are closed, so the other view just finds them empty.
 */
export class Lineup<S> {
  head: Link<S> | undefined;
  tail: Link<S> | undefined;
  /** A tail has one successor, so a stretch can be joined once. */
  private joined = false;

  /** `lineupOf` gives the lineup of a source that is itself a chain. */
  constructor(sources: readonly S[], lineupOf: (source: S) => Lineup<S> | undefined) {
    for (const source of sources) {
      const inner = lineupOf(source);
      if (inner?.head && !inner.joined) {
        inner.joined = true;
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
    if (this.head?.source !== source) return;
    this.head = this.head === this.tail ? undefined : this.head.next;
  }

  /** Removes and returns all that are left. */
  drain(): S[] {
    const rest: S[] = [];
    for (let source = this.first; source !== undefined; source = this.first) {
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
export const isAtLast = ({ head, tail }: Lineup<unknown>): boolean => head === tail;
