// Summarises a table, JSON or JSON Lines, checks Lua, or lists a tar or ZIP archive. Only JSON that is no array is held whole.
// npm start -- FILE [--encoding NAME] [--separator CHAR] [--skip LINES] [--quote none] [--max-length CHARACTERS]
// For a table, it reports each bad row, and says what it has guessed of the separator and of a title above the header.
// --quote none is for a file in which a quote is only text. Without --max-length, a row may have four million characters.
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { chars, decode, ParseError, TextError } from "nextiter";
import type { AsyncIter } from "nextiter/async";
import { openFileAsync, readBytes } from "nextiter/node";
import { explain } from "./common/explain.js";
import { print, warn } from "./common/print.js";
import { layoutOf, MAX_ROW, TABLE_OPTIONS } from "./csv/table-layout.js";
import { describeJson, describeJsonLines, firstSign, likelyCause } from "./json/json-summary.js";
import { DEPTH } from "./json/json.js";
import { parseLua } from "./lua/lua.js";
import { plural } from "./common/plural.js";
import { describeTable } from "./csv/table-summary.js";
import { isArchive, openArchive } from "./tar/tar-files.js";
import { Zip } from "./zip/zip.js";

const OPTIONS = { ...TABLE_OPTIONS, "max-length": { type: "string" } } as const;

const MOST_REPORTED = 20;

const isJsonLines = (file: string) => /\.(jsonl|ndjson)$/i.test(file);

async function list(
  format: string,
  members: AsyncIter<{ name: string; size: number }>,
): Promise<string> {
  const count = await members
    .tap(({ name, size }) => print(`${String(size).padStart(12)} ${JSON.stringify(name)}`))
    .count();
  return `${format}, ${plural(count, "member")}`;
}

/** What there is to say about an archive, or `undefined` if `file` is none. */
async function listArchive(file: string): Promise<string | undefined> {
  if (isArchive(file)) return list("valid tar", openArchive(file));
  if (!/\.(zip|jar|whl)$/i.test(file)) return undefined;
  await using zip = await Zip.open(await openFileAsync(file), file);
  return await list("valid ZIP directory", zip.entries());
}

function checkLua(file: string, encoding: string | undefined): string {
  // To Lua a string is any bytes, so those that are no text are no error.
  const source = decode(readBytes(file), { encoding, invalid: "replace" }).orThrow().join("");
  const { body, errors } = parseLua(source, { name: file });
  if (errors.length === 0) return `valid Lua, ${plural(body.length, "statement")} at the top`;
  for (const error of errors) warn(`${error.report()}\n`);
  throw new Error(plural(errors.length, "syntax error"));
}

function describe(file: string, options: Partial<Record<keyof typeof OPTIONS, string>>): string {
  const layout = layoutOf(options);
  if (!/^\d+$/.test(options["max-length"] ?? "0"))
    throw new Error("--max-length takes a number of characters");
  const kind = extname(file).toLowerCase();

  if (kind === ".lua") return checkLua(file, options.encoding);

  // Only rows and lines have a limit that is lower than the library's.
  const usualLimit = kind === ".json" ? undefined : MAX_ROW;
  const limits = { name: file, maxLength: Number(options["max-length"] ?? 0) || usualLimit };
  using input = chars(readBytes(file), { ...limits, ...DEPTH, encoding: options.encoding });
  if (isJsonLines(file)) return describeJsonLines(input);
  const isTabbed = kind === ".tsv" || kind === ".tab";
  const isTable =
    isTabbed ||
    kind === ".csv" ||
    (kind !== ".json" && layout.separator !== undefined) ||
    (kind === ".txt" && !/[[{]/.test(firstSign(input) ?? ""));
  if (!isTable) return describeJson(input, limits);
  let bad = 0;
  const summary = describeTable(input, layout, isTabbed ? "\t" : ",", (error) => {
    if (++bad <= MOST_REPORTED) warn(explain(error));
  });
  if (bad === 0) return summary;
  throw new Error(
    plural(bad, "bad row") + (bad > MOST_REPORTED ? `; the first ${MOST_REPORTED} are shown` : ""),
  );
}

/** Advice for JSON in a file that is named as JSON Lines, or the other way round. */
function renaming({ line, expected, found }: ParseError, file: string): string {
  if (isJsonLines(file)) {
    const goesOn = line === 1 && /^"\\[rn]"$/.test(found);
    return goesOn ? "\nIf the file is one JSON text over several lines, rename it to .json" : "";
  }
  const hasSecond = /^the end/.test(expected.join()) && /^"[[{]"$/.test(found);
  return hasSecond ? "\nIf the file has one JSON text on each line, rename it to .jsonl" : "";
}

function complaint(error: unknown, file: string): string {
  if (!(error instanceof ParseError))
    return `${error instanceof TextError ? "" : `${file}: `}${explain(error)}`;
  if (error.code === "TOO_LONG")
    return `${explain(error)}\nTo raise the limit, add --max-length CHARACTERS`;
  const cause = /\.(nd)?jsonl?$/i.test(file) ? likelyCause(error) : undefined;
  const advice = cause === undefined ? renaming(error, file) : `\n${cause}`;
  return explain(error) + advice;
}

let file = "package-lock.json";
try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  file = positionals[0] ?? file;
  print(`${file}: ${(await listArchive(file)) ?? describe(file, values)}`);
} catch (error) {
  warn(complaint(error, file));
  process.exitCode = 1;
}
