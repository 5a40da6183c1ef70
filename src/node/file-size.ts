import type fs from "node:fs";
import { fileError } from "./file.js";
import { identify } from "./identity.js";
import type { Search } from "./line-search.js";

/** What a reader that needs a file's size says when there is none. */
export interface SizeNeed {
  readonly method: string;
  readonly file: string | number;
  /** What to do in its place. */
  readonly advice: string;
}

/** The size of an open file. It throws for anything that has none, or that gives a false one. */
export function* trueSize(fd: number, stats: fs.BigIntStats, need: SizeNeed): Search<number> {
  const { method, file, advice } = need;
  const name = typeof file === "number" ? `descriptor ${file}` : file;
  if (stats.isDirectory()) throw fileError(method, "EISDIR", `${name} is a folder`);
  if (!stats.isFile()) {
    const kind = stats.isFIFO() ? "a pipe" : stats.isSocket() ? "a socket" : "a device";
    throw fileError(
      method,
      "ESPIPE",
      `${name} is ${kind} and no regular file, so it has no size; ${advice}`,
    );
  }
  const size = Number(stats.size);
  const last = yield [Math.max(0, size - 1), 1];
  if (last.length === Math.min(size, 1)) return size;
  // A file that is being written may have changed in between.
  const again = identify(fd);
  if (again.size !== stats.size || again.mtimeNs !== stats.mtimeNs) return Number(again.size);
  const problem = `${name} does not have the ${size} bytes that it claims, like the files of /proc and /sys`;
  throw fileError(method, "ESPIPE", `${problem}; ${advice}`);
}
