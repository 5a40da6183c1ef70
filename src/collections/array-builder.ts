/** V8 makes a longer presized array a slow dictionary. */
const MAX_PRESIZE = 2 ** 25;

/** `items`, with room for about `size`. */
function presized<T>(items: unknown[], size: number): T[] {
  if (size > 1 && size <= MAX_PRESIZE) items.length = Math.ceil(size);
  return items as T[];
}

// V8 stores an array of floats flat, and boxes each float in an array of anything else. A literal or
// a store in the code that has met both kinds makes only the second from then on. So an array of
// floats starts as a copy of this one, and `add` writes floats with a statement of their own.
const FLOATS = [0.5];

/** Whether V8 would box `item` in an array of anything. */
export function isFloat(item: unknown): boolean {
  return typeof item === "number" && item !== (item | 0);
}

/** Fills an array that is allocated ahead, for about `size` items. */
export class ArrayBuilder<T> {
  /** Before the first `add`, these two may be written directly. */
  items: T[];
  length = 0;
  /** Whether `items` is an array of floats, once that is decided. */
  private flat: boolean | undefined;

  constructor(size: number) {
    this.items = presized([undefined], size);
  }

  add(item: T): void {
    if (typeof item !== "number") this.flat = false;
    else if (isFloat(item)) this.flat ??= this.moveToFloats();

    if (this.flat) this.items[this.length++] = item;
    else this.items[this.length++] = item;
  }

  finish(): T[] {
    this.items.length = this.length;
    return this.items;
  }

  private moveToFloats(): boolean {
    const floats = presized<T>([...FLOATS], this.items.length);
    for (let i = 0; i < this.length; i++) {
      if (typeof this.items[i] !== "number") return false;
      floats[i] = this.items[i];
    }
    this.items = floats;
    return true;
  }
}
