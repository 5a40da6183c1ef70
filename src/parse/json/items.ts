import { type Owner, refuse } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { Iter } from "../../sync/index.js";
import type { TextInput } from "../../text/input.js";
import type { Result } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import type { InputBuffer, Mark } from "../buffer/input-buffer.js";
import { closerOf, openText } from "../buffer/open.js";
import type { TextInputError } from "../cursors/chars.js";
import { quote } from "../diagnostics/escapes.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { CharsOptions } from "../options.js";
import { ReaderIter, SimpleReader } from "../runs/reader.js";
import { JsonScanner } from "./scanner.js";

/** Options of {@link jsonItems}. `maxLength` limits one element. */
export interface JsonItemsOptions extends CharsOptions {
  /** The keys and indexes that lead to the array. By default the whole text is the array. */
  at?: readonly (string | number)[];
}

type Path = NonNullable<JsonItemsOptions["at"]>;

function checkPath(owner: Owner, method: string, path: Path): Path {
  const isStep = (step: unknown): boolean =>
    typeof step === "string" || (Number.isInteger(step) && (step as number) >= 0);
  if (Array.isArray(path) && [...path].every(isStep)) return [...path];
  return refuse(owner, invalid(TypeError, method, "at", "an array of keys and indexes", path));
}

/** Follows a path into a JSON text, gives the elements of the array there, and checks all the rest. */
export class JsonItemsReader<E> extends SimpleReader<string, unknown, E> {
  private phase: "starting" | "seeking" | "reading" = "starting";
  /** Its watched depth is how many containers on the path have been entered. */
  private readonly scanner: JsonScanner;
  private readonly path: Path;
  /** The index of the value that comes next in the innermost of those, and whether its key is the wanted one. */
  private index = 0;
  private hasWantedKey = false;
  /** Where the element that is being read starts. */
  private start: Mark | undefined = undefined;

  constructor(
    owner: Owner,
    method: string,
    buffer: InputBuffer<string>,
    options?: JsonItemsOptions,
  ) {
    super(buffer);
    this.path = checkPath(owner, method, options?.at ?? []);
    this.scanner = new JsonScanner(buffer);
  }

  turn(): unknown | End {
    if (this.phase === "starting") {
      this.buffer.skipByteOrderMark();
      this.phase = "seeking";
    }
    while (this.phase === "seeking") this.seek();
    for (;;) {
      const boundary = this.scanner.scan();
      if (boundary === "end") return END;
      if (boundary === "valueEnd") return this.takeElement();
      if (boundary === "valueStart") this.start = this.buffer.mark();
      // The array has closed, and the rest only has to be checked.
      else this.scanner.watched = -1;
    }
  }

  private takeElement(): unknown {
    const { buffer } = this;
    const start = this.start!;
    // An element may reach the limit with its last character, which the buffer keeps for looking ahead.
    if (buffer.position - start.position > buffer.maxLength)
      throw buffer.errors.tooLong(start.position);
    const text = buffer.since(start.position);
    buffer.release(start);
    return JSON.parse(text);
  }

  /** Goes on to the next boundary on the way to the array. */
  private seek(): void {
    const { buffer, scanner } = this;
    const boundary = scanner.scan();
    const wanted = this.path[scanner.watched - 1];
    if (boundary === "keyStart") scanner.keepKey(String(wanted));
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

/**
 * The elements of one JSON array, each as `JSON.parse` gives it, from a text of any size. It takes what
 * `chars` takes, and holds one element. All around the array is checked and skipped, so a text that is
 * cut short ends with an `Err`. So does one that is nested deeper than 10,000 levels.
 *
 * @example
 * ```ts
 * jsonItems('{ "rows": [1, { "a": 2 }] }', { at: ["rows"] }).tryCollect(); // => Ok([1, { a: 2 }])
 * ```
 */
export function jsonItems<Input extends TextInput>(
  input: Input,
  options?: JsonItemsOptions,
): Iter<Result<unknown, ParseError | TextInputError<Input>>> {
  const buffer = openText("jsonItems", input, options);
  const owned = { $close: () => buffer.close() };
  return new ReaderIter(
    new JsonItemsReader(closerOf(owned.$close), "jsonItems", buffer, options),
    owned,
  );
}
