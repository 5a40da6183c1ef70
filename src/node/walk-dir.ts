import fs from "node:fs";
import { basename, join, resolve, sep } from "node:path";
import { checkBoolean, checkObject } from "../contract/checks.js";
import { END, type End } from "../contract/signals.js";
import { type SkipOptions, Skipped, skipping } from "../contract/skipped.js";
import { type Iter, Stage } from "../sync/index.js";
import { Err, Ok, type Result } from "../values/index.js";
import { markLast } from "../values/tag.js";
import { checkPath, type FileError, fileError } from "./file.js";
import { idOf } from "./identity.js";

/** A file or folder that {@link walkDir} has reached. */
export interface DirEntry {
  /** The root, joined with the names below it. */
  readonly path: string;
  readonly name: string;
  /** A link that is followed has the kind of its target, unless it is broken. */
  readonly kind: "file" | "directory" | "symlink" | "other";
  /** 0 for the root. */
  readonly depth: number;
  /** Leaves out what is inside this folder. Call it before the next pull. */
  skip(): void;
}

/** Options of {@link walkDir}. */
export interface WalkOptions extends SkipOptions<FileError> {
  /** Whether to follow the symbolic links below the root. Default `false`. */
  followLinks?: boolean;
}

/** A folder on the way from the root to the current entry. */
interface Level {
  readonly path: string;
  /** By this, a link back to it is recognised. */
  readonly id: string | undefined;
  /** The names still to visit, last first. It is listed at the pull after it was yielded. */
  names: string[] | undefined;
}

function kindOf(stats: fs.BigIntStats): DirEntry["kind"] {
  if (stats.isDirectory()) return "directory";
  return stats.isFile() ? "file" : stats.isSymbolicLink() ? "symlink" : "other";
}

/** Whether the path no longer leads anywhere. */
function isGone(error: unknown): boolean {
  const { code } = error as FileError;
  return code === "ENOENT" || code === "ENOTDIR";
}

function stat(path: string, follow: boolean): fs.BigIntStats {
  try {
    if (follow) return fs.statSync(path, { bigint: true });
  } catch (error) {
    if (!isGone(error)) throw error;
  }
  return fs.lstatSync(path, { bigint: true });
}

// `join` and `resolve` cancel a ".." against the name before it, which is wrong if that is a link.
const climbs = (path: string): boolean => path.split(sep === "/" ? sep : /[\\/]/).includes("..");

function below(folder: string, name: string): string {
  if (!climbs(folder)) return join(folder, name);
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

function nameOf(root: string): string {
  const name = basename(root);
  return climbs(root) && /^\.\.?$/.test(name)
    ? basename(fs.realpathSync.native(root))
    : basename(resolve(root));
}

class WalkIter extends Stage<Result<DirEntry, FileError>> {
  private levels: Level[] | undefined;

  constructor(
    private readonly root: string,
    private readonly followLinks: boolean,
    private readonly skips: boolean,
  ) {
    super();
  }

  /** @internal */
  $step(): Result<DirEntry, FileError> | End {
    try {
      const entry = this.levels
        ? this.advance(this.levels)
        : this.visit((this.levels = []), this.root, nameOf(this.root));
      return entry === END ? END : Ok(entry);
    } catch (error) {
      // Nothing can follow a failure of the root.
      const failure = Err(error as FileError);
      if (!this.levels?.length || failure.error.path === this.root) return markLast(failure);
      return this.skips ? (new Skipped(error as never) as never) : failure;
    }
  }

  /** Always moves on before it throws, so that the walk continues past an error. */
  private advance(levels: Level[]): DirEntry | End {
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      let name: string | undefined;
      try {
        if (level.names === undefined) {
          level.names = [];
          level.names = fs.readdirSync(level.path).sort().reverse();
        }
        name = level.names.pop();
        if (name !== undefined) return this.visit(levels, below(level.path, name), name);
        levels.pop();
      } catch (error) {
        if (!isGone(error)) throw error;
        // Such a name is listed with U+FFFD. It has not vanished, but cannot be reached.
        if (name?.includes("\ufffd")) {
          const path = below(level.path, name);
          const problem = `the name of ${path} is not valid UTF-8; rename it`;
          throw Object.assign(fileError("walkDir", "EILSEQ", problem), { path });
        }
      }
    }
    return END;
  }

  private visit(levels: Level[], path: string, name: string): DirEntry {
    const depth = levels.length;
    const stats = stat(path, this.followLinks || depth === 0);
    const level: Level = { path, id: idOf(stats), names: undefined };
    if (stats.isDirectory()) {
      const ancestor = this.followLinks && level.id && levels.find(({ id }) => id === level.id);
      if (ancestor) {
        const error = new Error(`ELOOP: '${path}' leads back to '${ancestor.path}'`);
        throw Object.assign(error, { code: "ELOOP", path });
      }
      levels.push(level);
    }
    return { path, name, kind: kindOf(stats), depth, skip: () => void (level.names ??= []) };
  }
}

/**
 * Walks a tree: the root first, depth first, in name order (by UTF-16 unit). An unreadable folder
 * or a link loop is one `Err`, and the walk goes on. Entries that vanish meanwhile are left out. It
 * holds the names of each folder on the current path, and no descriptor.
 *
 * @example
 * ```ts
 * import { mkdirSync } from "node:fs";
 * mkdirSync("tree/.git/objects", { recursive: true });
 * const entries = walkDir("tree").orThrow().tap((entry) => entry.name === ".git" && entry.skip());
 * entries.map((entry) => entry.name).collect(); // => ["tree", ".git"]
 * ```
 */
export function walkDir(
  root: string | URL,
  options: WalkOptions = {},
): Iter<Result<DirEntry, FileError>> {
  const { followLinks = false, onSkip } = checkObject(undefined, "walkDir", "options", options);
  checkBoolean(undefined, "walkDir", "followLinks", followLinks);
  const all = new WalkIter(checkPath("walkDir", "root", root), followLinks, onSkip !== undefined);
  return skipping<Iter<Result<DirEntry, FileError>>>("walkDir", all, onSkip);
}
