import { ignore } from "../contract/closing.js";

/** The calls of `writeTo` on paths that have not ended, oldest first. */
const calls = new Set<WriteCall>();

/** For each file that a call is taking over, when that and those queued behind it will be done. */
const takeovers = new Map<string, Promise<void>>();

/** What a call is writing in place. */
interface Writing {
  /** The id of the file, or its path if it has none. */
  readonly file: string;
  /** Stops the writing, and closes the file. */
  stop(): Promise<void>;
}

/** Stops those of `all` that are writing to `file`, and says whether there were any. */
export async function stopWritings(all: Writing[], file: string): Promise<boolean> {
  const found = all.filter((writing) => writing.file === file);
  for (const writing of found) await writing.stop();
  return found.length > 0;
}

export const writings = (): Writing[] => [...calls].flatMap(({ writing }) => writing ?? []);

/** One call of `writeTo` on a path. Of those that overlap on one file, the latest decides what is in it. */
export class WriteCall {
  /** The paths and ids of the files that a later call has taken over. A call learns only later which are its own. */
  private readonly lost = new Set<string>();
  writing: Writing | undefined = undefined;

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

  end(): void {
    calls.delete(this);
  }
}
