import { type Owner, refuse } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { Iter } from "../../sync/index.js";
import type { TextInput } from "../../text/input.js";
import type { Result } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { TextInputError } from "../cursors/chars.js";
import { quote } from "../diagnostics/escapes.js";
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
import { type Boundary, roomFor } from "./scanner.js";

/** Options of {@link jsonItems}. `maxLength` limits one element. */
export interface JsonItemsOptions<T = unknown> extends JsonOptions<T> {
  /** The keys and indexes that lead to the array, in each document. By default the whole document is the array. */
  at?: readonly (string | number)[];
}

/** Follows a path into each document, and finds the elements of the array there. */
class ElementFinder<E> extends JsonFinder<E> {
  /** While it is `"seeking"`, the scanner's watched depth is how many containers on the path have been entered. */
  private phase: "seeking" | "reading" = "seeking";
  private readonly path: Path;
  /** The index of the value that comes next in the innermost of those, and whether its key is the wanted one. */
  private index = 0;
  private hasWantedKey = false;

  constructor(
    owner: Owner,
    method: string,
    buffer: InputBuffer<string>,
    options: JsonItemsOptions,
  ) {
    super(owner, method, buffer, options);
    const path = options.at ?? [];
    if (!isPath(path))
      refuse(owner, invalid(TypeError, method, "at", "an array of keys and indexes", path));
    this.path = [...path];
  }

  parseOnce(): string | End {
    const { scanner } = this;
    if (this.buffer.position === 0) this.buffer.skipByteOrderMark();
    for (;;) {
      const boundary = scanner.scan();
      if (boundary === "end") return END;
      if (this.phase === "seeking") this.seek(boundary);
      else if (boundary === "valueEnd") return this.takeValue();
      else if (boundary === "valueStart") this.beginValue();
      else {
        // The array has closed, and the rest of its document only has to be checked.
        scanner.watched = 0;
        this.phase = "seeking";
      }
    }
  }

  /** Deals with a boundary on the way to the array. */
  private seek(boundary: Boundary): void {
    const { buffer, scanner } = this;
    const wanted = this.path[scanner.watched - 1];
    if (boundary === "keyStart") scanner.keepKey(roomFor(String(wanted)));
    else if (boundary === "keyEnd") this.hasWantedKey = scanner.takeKey() === wanted;
    else if (boundary === "valueEnd") this.index++;
    else if (boundary === "closed") {
      const lacking =
        typeof wanted === "string"
          ? `object has no key ${quote(wanted)}`
          : `array has no index ${wanted}`;
      const { position } = buffer;
      throw buffer.errors.at(position - 1, position, { problem: `this ${lacking}` });
    } else if (wanted === undefined || wanted === this.index || this.hasWantedKey) this.enter();
  }

  /** Goes into the value at the cursor, which is on the path. */
  private enter(): void {
    const { buffer, scanner, path } = this;
    const needsObject = typeof path[scanner.watched] === "string";
    if (buffer.data[buffer.offset] !== (needsObject ? "{" : "[")) {
      throw buffer.errors.here({ expected: [needsObject ? "an object" : "an array"] });
    }
    if (scanner.watched === path.length) this.phase = "reading";
    scanner.watched++;
    this.index = 0;
    this.hasWantedKey = false;
  }
}

export const itemsReader: JsonReaderMaker<JsonItemsOptions> = (
  owner,
  method,
  buffer,
  options = {},
) => {
  const finder = new ElementFinder<never>(owner, method, buffer, options);
  return new JsonReader(owner, method, finder, options, (value) => value as never);
};

/**
 * The elements of one JSON array, each as `JSON.parse` gives it, from a text of any size. It takes what
 * `chars` takes, and holds one element. All around the array is checked and skipped, so a text that is
 * cut short ends with an `Err`. So does one that is nested deeper than `maxDepth`, by default 10,000 levels.
 *
 * @example
 * ```ts
 * jsonItems('{ "rows": [1, { "a": 2 }] }', { at: ["rows"] }).tryCollect(); // => Ok([1, { a: 2 }])
 * ```
 */
export function jsonItems<Input extends TextInput, T = unknown>(
  input: Input,
  options?: JsonItemsOptions<T>,
): Iter<Result<T, ParseError | TextInputError<Input>>> {
  return readJson("jsonItems", input, options, itemsReader);
}
