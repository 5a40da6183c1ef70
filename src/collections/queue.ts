/** A ring buffer: O(1) at both ends and by index, and it forgets what it has handed out. */
export class Queue<T> {
  size = 0;
  private head = 0;
  // Its length is 0 or a power of two, so that a mask wraps an index.
  private slots: (T | undefined)[] = [];

  /** The item `index` places from the front, which must be below `size`. */
  at(index: number): T {
    return this.slots[this.slot(index)] as T;
  }

  push(item: T): void {
    this.makeRoom();
    this.slots[this.slot(this.size++)] = item;
  }

  unshift(item: T): void {
    this.makeRoom();
    this.head = this.slot(-1);
    this.slots[this.head] = item;
    this.size++;
  }

  /** Removes the front item, which must exist. */
  shift(): T {
    const item = this.slots[this.head] as T;
    this.slots[this.head] = undefined;
    this.head = this.slot(1);
    this.size--;
    return item;
  }

  /** Removes the last item, which must exist. */
  pop(): T {
    const item = this.at(--this.size);
    this.slots[this.slot(this.size)] = undefined;
    return item;
  }

  clear(): void {
    this.size = this.head = 0;
    this.slots = [];
  }

  toArray(): T[] {
    const items: T[] = [];
    for (let i = 0; i < this.size; i++) items.push(this.at(i));
    return items;
  }

  private slot(index: number): number {
    return (this.head + index) & (this.slots.length - 1);
  }

  private makeRoom(): void {
    if (this.size < this.slots.length) return;
    const slots = new Array<T | undefined>(this.size * 2 || 4);
    for (let i = 0; i < this.size; i++) slots[i] = this.at(i);
    this.slots = slots;
    this.head = 0;
  }
}
