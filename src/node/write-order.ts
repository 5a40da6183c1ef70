import { ignore } from "../contract/closing.js";

/** The atomic writes that have not ended, oldest first. */
const calls = new Set<WriteCall>();

/** When the latest replacement of each file will be done. */
const replacements = new Map<string, Promise<void>>();

/** One atomic write. Of those that overlap on one file, the latest decides what is in it. */
export class WriteCall {
  /** The files that a later call has replaced. A call learns only later which is its own. */
  private readonly lost = new Set<string>();

  constructor() {
    calls.add(this);
  }

  /** Calls `replace`, unless a later call has replaced `file`. */
  async inTurn(file: string, replace: () => Promise<void>): Promise<void> {
    const turn = (replacements.get(file) ?? Promise.resolve()).then(async () => {
      if (this.lost.has(file)) return;
      await replace();
      for (const call of calls) {
        if (call === this) break;
        call.lost.add(file);
      }
    });
    const done = turn.catch(ignore);
    replacements.set(file, done);
    await done;
    if (replacements.get(file) === done) replacements.delete(file);
    return turn;
  }

  end(): void {
    calls.delete(this);
  }
}
