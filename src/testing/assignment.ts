/**
 * Pairs items with the expectations that they fit, as many as can be: a maximum bipartite matching,
 * kept up to date as items arrive. First come, first served would not do, because an item may take
 * the only expectation that a later item fits.
 */
export class Assignment {
  /** For each expectation that is met, the item that meets it. */
  private readonly holders = new Map<number, unknown>();
  private readonly unmet: Set<number>;

  constructor(
    private readonly expected: readonly unknown[],
    private readonly fits: (item: unknown, expected: unknown) => boolean,
  ) {
    this.unmet = new Set(expected.keys());
  }

  get complete(): boolean {
    return this.unmet.size === 0;
  }

  get missing(): unknown[] {
    return [...this.unmet].map((slot) => this.expected[slot]);
  }

  /** Finds `item` a place, moving others along if need be, and says whether there was one. */
  add(item: unknown): boolean {
    // Breadth first over the places that could be vacated, each with the place whose item wants it.
    const wantedBy = new Map<number | "new", number | "new">([["new", "new"]]);
    const itemAt = (slot: number | "new"): unknown =>
      slot === "new" ? item : this.holders.get(slot);
    for (const from of wantedBy.keys()) {
      const free = this.firstUnmet(itemAt(from));
      if (free !== undefined) {
        this.unmet.delete(free);
        wantedBy.set(free, from);
        for (let to: number | "new" = free; to !== "new"; to = wantedBy.get(to)!) {
          this.holders.set(to, itemAt(wantedBy.get(to)!));
        }
        return true;
      }
      for (const slot of this.holders.keys()) {
        if (!wantedBy.has(slot) && this.fits(itemAt(from), this.expected[slot]))
          wantedBy.set(slot, from);
      }
    }
    return false;
  }

  private firstUnmet(item: unknown): number | undefined {
    for (const slot of this.unmet) if (this.fits(item, this.expected[slot])) return slot;
    return undefined;
  }
}
