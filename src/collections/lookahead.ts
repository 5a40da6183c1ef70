import { Queue } from "./queue.js";

/** A queue that seldom holds more than one item, and so keeps its first in a field. */
export class Lookahead<T> {
  size = 0;
  private first: T | undefined = undefined;
  private readonly rest = new Queue<T>();

  at(index: number): T {
    return index === 0 ? (this.first as T) : this.rest.at(index - 1);
  }

  push(item: T): void {
    if (this.size++ === 0) this.first = item;
    else this.rest.push(item);
  }

  unshift(item: T): void {
    if (this.size++ > 0) this.rest.unshift(this.first as T);
    this.first = item;
  }

  shift(): T {
    const item = this.first as T;
    this.first = --this.size > 0 ? this.rest.shift() : undefined;
    return item;
  }

  clear(): void {
    this.size = 0;
    this.first = undefined;
    this.rest.clear();
  }
}
