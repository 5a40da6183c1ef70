import { ignore } from "../contract/closing.js";

/** The calls of `writeTo` on paths that have not ended, oldest first. */
const calls = new Set<WriteCall>();

/** For each file that a call is taking over, when that and those queued behind it will be done. */
const takeovers = new Map<string, Promise<void>>();

/** One call of `writeTo` on a path. Of those that overlap on one file, the latest decides what is in it. */
export class WriteCall {
  /** The files that a later call has taken over. A call learns only later which file its path means. */
  private readonly lost = new Set<string>();
  /** If it is writing in place: the file, and how to stop. */
  writing: { readonly file: string; stop(): Promise<void> } | undefined = undefined;

  constructor() {
    calls.add(this);
  }

  /** Calls `replace`, which must put an end to the old contents of `file`, unless a later call has. */
  async takeOver(file: string, replace: () => Promise<void>): Promise<void> {
    const turn = (takeovers.get(file) ?? Promise.resolve()).then(async () => {
      if (this.lost.has(file)) return;
      await replace();
      for (const call of calls) {
        if (call === this) break;
        call.lost.add(file);
      }
    });
    const done = turn.catch(ignore);
    takeovers.set(file, done);
    await done;
    if (takeovers.get(file) === done) takeovers.delete(file);
    return turn;
  }

  /** Stops the other calls that are writing to `file` in place, and then calls `erase` for what they wrote last. */
  async stopOthers(file: string, erase: () => Promise<void>): Promise<void> {
    const others = [...calls].filter(({ writing }) => writing?.file === file);
    for (const { writing } of others) await writing!.stop();
    if (others.length > 0) await erase();
  }

  end(): void {
    calls.delete(this);
  }
}
