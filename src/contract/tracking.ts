/** The record of one resource. It exists only if something was tracking when it was made. */
export class Ticket {
  /** Carries the stack of the call that made the resource. */
  readonly origin = new Error();

  constructor(readonly kind: string) {}

  opened(): this {
    for (const open of trackers) open.add(this);
    return this;
  }

  closed(): void {
    for (const open of trackers) open.delete(this);
  }
}

/** For each active `trackResources()`, the resources that are open. */
export const trackers = new Set<Set<Ticket>>();

export function ticketFor(kind: string): Ticket | undefined {
  return trackers.size > 0 ? new Ticket(kind) : undefined;
}

/** The cleanup of a `StopIter` whose source does its own cleaning and tracking. */
export function noCleanup(): void {}
