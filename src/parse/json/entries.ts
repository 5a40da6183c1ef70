import { type Owner, refuse } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { Iter } from "../../sync/index.js";
import type { TextInput } from "../../text/input.js";
import type { Result } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { TextInputError } from "../cursors/chars.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import {
  isPath,
  JsonFinder,
  type JsonOptions,
  JsonReader,
  type JsonReaderMaker,
  type Path,
  readJson,
} from "./reader.js";
import { roomFor } from "./scanner.js";

/** Options of {@link jsonEntries}. `maxLength` limits one value, or one key that a `"*"` takes. */
export interface JsonEntriesOptions<T = unknown> extends JsonOptions<T> {
  /** The paths of the values to give. `"*"` is any key or index, and `[]` is the whole document. Default `[["*"]]`. */
  at?: readonly (readonly (string | number)[])[];
}

/** An item of {@link jsonEntries}. */
export interface JsonEntry<T = unknown> {
  /** The keys and indexes that lead to the value, from the top of its document. */
  path: (string | number)[];
  /** What `JSON.parse` gives, or the `parse` of the options. */
  value: T;
}

const ANY = "*";

/** The part of a path that the input is expected to have. */
const stemOf = (path: Path): Path => (path.includes(ANY) ? path.slice(0, path.indexOf(ANY)) : path);

/** The paths that start with the same steps, by the step that follows. */
class Branch {
  readonly next = new Map<string | number, Branch>();
  /** Whether a path ends here, and whether the stem of one does. */
  isEnd = false;
  isStem = false;
  /** How much of a key may spell one of those steps. */
  keyRoom = 0;

  add(path: Path): void {
    this.follow(path).isEnd = true;
    this.follow(stemOf(path)).isStem = true;
  }

  private follow(path: Path): Branch {
    return path.reduce((branch: Branch, step) => {
      if (!branch.next.has(step)) branch.next.set(step, new Branch());
      branch.keyRoom = Math.max(branch.keyRoom, roomFor(String(step)));
      return branch.next.get(step)!;
    }, this);
  }
}

/** An array or an object that has been entered, because some paths go on in it. */
interface Container {
  readonly branches: readonly Branch[];
  /** How much of a key is of use there. */
  readonly keyRoom: number;
  readonly takesAnyKey: boolean;
  /** The key or index of its latest value. A key that is too long for any of the paths is `undefined`. */
  step: string | number | undefined;
}

/** Finds the values at some paths. The scanner watches the innermost container that has been entered. */
class EntryFinder<E> extends JsonFinder<E> {
  private readonly paths: readonly Path[];
  private readonly root = new Branch();
  private readonly containers: Container[] = [];
  private isInMatch = false;
  /** Whether there has been a document, and whether any has had the stem of a path. */
  private found: "nothing" | "document" | "stem" = "nothing";

  constructor(
    owner: Owner,
    method: string,
    buffer: InputBuffer<string>,
    options: JsonEntriesOptions,
  ) {
    super(owner, method, buffer, options);
    const { at = [[ANY]] } = options;
    if (!Array.isArray(at) || at.length === 0 || ![...at].every(isPath)) {
      const wanted = 'a list of one or more paths, such as [["users", "*"]]';
      refuse(owner, invalid(TypeError, method, "at", wanted, at));
    }
    this.paths = at.map((path) => [...path]);
    for (const path of this.paths) this.root.add(path);
  }

  /** That of the value which was found last. */
  get path(): (string | number)[] {
    return this.containers.map(({ step }) => step!);
  }

  parseOnce(): string | End {
    const { buffer, scanner, containers } = this;
    if (buffer.position === 0) buffer.skipByteOrderMark();
    for (;;) {
      const boundary = scanner.scan();
      if (boundary === "end") return this.finish();
      if (boundary === "keyStart") this.beginKey();
      else if (boundary === "keyEnd") containers.at(-1)!.step = scanner.takeKey();
      else if (boundary === "valueStart") this.meetValue();
      else if (boundary === "closed") {
        containers.pop();
        scanner.watched--;
      } else if (this.isInMatch) {
        this.isInMatch = false;
        return this.takeValue();
      }
    }
  }

  private beginKey(): void {
    const { keyRoom, takesAnyKey } = this.containers.at(-1)!;
    this.scanner.keepKey(keyRoom, takesAnyKey);
  }

  /** Decides whether the value at the cursor is given, entered or only checked. */
  private meetValue(): void {
    const container = this.containers.at(-1);
    const branches = container ? this.advance(container) : [this.root];
    if (this.found !== "stem")
      this.found = branches.some(({ isStem }) => isStem) ? "stem" : "document";
    this.isInMatch = branches.some(({ isEnd }) => isEnd);
    if (this.isInMatch) this.beginValue();
    else if (branches.length > 0) this.enter(branches);
  }

  /** Moves to the next value in `container`, and gives the branches that lead to it. */
  private advance(container: Container): Branch[] {
    if (typeof container.step === "number") container.step++;
    const { step } = container;
    const found = [];
    for (const { next } of container.branches) {
      const any = next.get(ANY);
      const named = next.get(step ?? ANY);
      if (any) found.push(any);
      if (named && named !== any) found.push(named);
    }
    return found;
  }

  private enter(branches: readonly Branch[]): void {
    const { data, offset, maxLength } = this.buffer;
    if (data[offset] !== "{" && data[offset] !== "[") return;
    const takesAnyKey = branches.some(({ next }) => next.has(ANY));
    const keyRoom = takesAnyKey
      ? maxLength + 1
      : Math.max(...branches.map((branch) => branch.keyRoom));
    const step = data[offset] === "[" ? -1 : undefined;
    this.containers.push({ branches, keyRoom, takesAnyKey, step });
    this.scanner.watched++;
  }

  private finish(): End {
    if (this.found !== "document") return END;
    const stems = new Set(this.paths.map((path) => JSON.stringify(stemOf(path))));
    throw this.buffer.errors.here({
      problem: `the input has nothing at ${[...stems].join(" or ")}`,
    });
  }
}

export const entriesReader: JsonReaderMaker<JsonEntriesOptions> = (
  owner,
  method,
  buffer,
  options = {},
) => {
  const finder = new EntryFinder<never>(owner, method, buffer, options);
  const entryOf = (value: unknown): JsonEntry => ({ path: finder.path, value });
  return new JsonReader(owner, method, finder, options, entryOf as () => never);
};

/**
 * The values at some paths of a JSON text of any size, each with its path, in the order of the input. It takes
 * what `jsonItems` takes, holds one value, and checks all the rest. What lies inside a match is not matched again.
 * If the input has none of the paths, as far as their first `"*"`, the last item is an `Err`.
 *
 * @example
 * ```ts
 * const text = '{ "meta": 1, "users": { "u17": [] } }';
 * const found = jsonEntries(text, { at: [["meta"], ["users", "*"]] }).orThrow();
 * found.collect(); // => [{ path: ["meta"], value: 1 }, { path: ["users", "u17"], value: [] }]
 * ```
 */
export function jsonEntries<Input extends TextInput, T = unknown>(
  input: Input,
  options?: JsonEntriesOptions<T>,
): Iter<Result<JsonEntry<T>, ParseError | TextInputError<Input>>> {
  return readJson("jsonEntries", input, options, entriesReader);
}
