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

/** An array or an object that has been entered, because some paths go on in it. */
interface Container {
  readonly paths: readonly Path[];
  /** How much of a key is of use there. */
  readonly keyRoom: number;
  readonly takesAnyKey: boolean;
  /** The key or index of its latest value. A key that is too long for any of the paths is `undefined`. */
  step: string | number | undefined;
}

/** Finds the values at some paths. The scanner watches the innermost container that has been entered. */
class EntryFinder<E> extends JsonFinder<E> {
  private readonly paths: readonly Path[];
  private readonly containers: Container[] = [];
  private isInMatch = false;
  private keyStart = 0;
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
      refuse(
        owner,
        invalid(
          TypeError,
          method,
          "at",
          'a list of one or more paths, such as [["users", "*"]]',
          at,
        ),
      );
    }
    this.paths = at.map((path) => [...path]);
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
      else if (boundary === "keyEnd") this.endKey();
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
    this.keyStart = this.buffer.position;
    this.scanner.keepKey(this.containers.at(-1)!.keyRoom);
  }

  private endKey(): void {
    const container = this.containers.at(-1)!;
    container.step = this.scanner.takeKey();
    if (container.step === undefined && container.takesAnyKey)
      throw this.buffer.errors.tooLong(this.keyStart);
  }

  /** Decides whether the value at the cursor is given, entered or only checked. */
  private meetValue(): void {
    const depth = this.containers.length;
    const paths = depth === 0 ? this.paths : this.advance(this.containers[depth - 1], depth - 1);
    if (this.found !== "stem")
      this.found = paths.some((path) => stemOf(path).length === depth) ? "stem" : "document";
    this.isInMatch = paths.some((path) => path.length === depth);
    if (this.isInMatch) this.beginValue();
    else if (paths.length > 0) this.enter(paths, depth);
  }

  /** Moves to the next value in `container`, and gives the paths that lead to it. */
  private advance(container: Container, depth: number): readonly Path[] {
    if (typeof container.step === "number") container.step++;
    return container.paths.filter((path) => path[depth] === ANY || path[depth] === container.step);
  }

  private enter(paths: readonly Path[], depth: number): void {
    const { data, offset, maxLength } = this.buffer;
    if (data[offset] !== "{" && data[offset] !== "[") return;
    const takesAnyKey = paths.some((path) => path[depth] === ANY);
    const longest = paths.reduce((most, path) => Math.max(most, roomFor(String(path[depth]))), 0);
    const keyRoom = takesAnyKey ? maxLength + 1 : longest;
    this.containers.push({
      paths,
      keyRoom,
      takesAnyKey,
      step: data[offset] === "[" ? -1 : undefined,
    });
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
  return new JsonReader(
    owner,
    method,
    finder,
    options,
    (value) => ({ path: finder.path, value }) as never,
  );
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
