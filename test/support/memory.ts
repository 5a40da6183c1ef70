import { setImmediate as tick } from "node:timers/promises";

/** Makes objects, and tells how many of them something still holds. */
export class Watched {
  private readonly refs: WeakRef<object>[] = [];

  readonly make = (): object => {
    const item = {};
    this.refs.push(new WeakRef(item));
    return item;
  };

  async alive(): Promise<number> {
    await tick();
    gc!();
    return this.refs.filter((ref) => ref.deref()).length;
  }
}
