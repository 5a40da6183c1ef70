import type { Level } from "./levels.js";
import type { Complaint } from "./parse-error.js";

/** A failure, before it has been made into an error. */
export interface Fault {
  readonly from: number;
  readonly to: number;
  readonly complaint: Complaint;
  /** The innermost level that was open. */
  readonly level?: Level;
}

/** Whichever got further. At one place a message beats a list, and two lists add up. */
export function further(known: Fault | undefined, fault: Fault): Fault {
  if (known === undefined || fault.from > known.from) return fault;
  if (fault.from < known.from || known.complaint.problem !== undefined) return known;
  if (fault.complaint.problem !== undefined) return fault;
  const expected = new Set([known, fault].flatMap(({ complaint }) => complaint.expected ?? []));
  return { ...known, complaint: { ...known.complaint, expected: [...expected] } };
}
