/** V8 makes a longer presized array a slow dictionary. */
const MAX_PRESIZE = 2 ** 25;

/** An array of the kind of `seed`, with room for about `size` items. */
function presized<T>(seed: unknown[], size: number): T[] {
  const items = seed.slice();
  if (size > 1 && size <= MAX_PRESIZE) items.length = Math.ceil(size);
  return items as T[];
}

// V8 stores an array of floats flat, and boxes each float in an array of anything else. A line of
// code that has stored into both kinds turns the first into the second, so each has a line of its own.
const ANYTHING = [undefined];
const FLOATS = [0.5];

/** Fills an array that is allocated ahead, for about `size` items. */
export class ArrayBuilder<T> {
  private items: T[];
  private length = 0;
  private holds: "undecided" | "floats" | "anything" = "undecided";

  constructor(size: number) {
    this.items = presized(ANYTHING, size);
  }

  add(item: T): void {
    if (typeof item !== "number") this.holds = "anything";
    else if (item !== (item | 0) && this.holds === "undecided") this.moveToFloats();

    if (this.holds === "floats") this.items[this.length++] = item;
    else this.items[this.length++] = item;
  }

  finish(): T[] {
    if (this.length < this.items.length) this.items.length = this.length;
    return this.items;
  }

  private moveToFloats(): void {
    const floats = presized<T>(FLOATS, this.items.length);
    for (let i = 0; i < this.length; i++) floats[i] = this.items[i];
    this.items = floats;
    this.holds = "floats";
  }
}
