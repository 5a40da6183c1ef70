import { expect } from "chai";
import { None, of, resource, Some } from "../../src/index.js";
import { Probe } from "../support/probe.js";
import { Rig } from "./rig.js";
import { ROWS } from "./sync-table.js";

/** A rig whose `nth` pull or callback first steps the iterator that it is a part of. */
class Reentering extends Rig {
  iter: any;
  events = 0;

  constructor(private readonly nth: number) {
    super();
  }

  override source(items?: unknown[]): any {
    const probe = super.source(items);
    return { next: () => (this.tick(), probe.next()), close: () => probe.close() };
  }

  override fn<F extends (...args: any[]) => unknown>(callback: F): F {
    return ((...args) => (this.tick(), callback(...args))) as F;
  }

  private tick(): void {
    if (this.events++ === this.nth) this.iter.next();
  }
}

describe("a callback or a source that steps its own pipeline", () => {
  for (const [name, row] of Object.entries(ROWS)) {
    it(`${name}: gives an answer or a clear error, and closes everything`, () => {
      for (let nth = 0, events = 1; nth < events; nth++) {
        for (const read of ["first", "collect"]) {
          const rig = new Reentering(nth);
          rig.iter = row.make(rig);
          try {
            rig.iter.take(20)[read]();
          } catch (error) {
            expect((error as Error).message, `at ${nth}`).to.match(
              /^\w+: |^a cursor cannot be read|^this iterator was closed/,
            );
          }
          // An inner source that `flattenDeep` has not reached is not its own.
          const owned = rig.probes.filter(({ pulls }) => name !== "flattenDeep" || pulls > 0);
          expect(
            owned.filter(({ closes }) => closes !== 1),
            `at ${nth}`,
          ).to.eql([]);
          events = rig.events;
        }
      }
    });
  }

  it("flatMap reads both of the sources that were opened", () => {
    const opened = [1, 2].map((n) => new Probe([n, -n]));
    const iter: any = of(0, 1).flatMap((n) => (n === 0 && iter.next(), opened[n]));
    expect([iter.collect(), opened.map(({ closes }) => closes)]).to.eql([
      [1, -1, -2],
      [1, 1],
    ]);
  });

  it("resource is opened once, and refuses a step from its open", () => {
    let opens = 0;
    const iter: any = resource({
      open: () => (++opens === 1 && iter.next(), opens),
      next: (n) => (n > 0 ? Some(n) : None),
      close() {},
    });
    expect(() => iter.first()).to.throw(TypeError, "resource: cannot be stepped by its own open");
    expect(opens).to.equal(1);
  });
});
