// Summarises a table, JSON or JSON Lines, checks Lua, or lists a tar or ZIP archive. Only JSON that is no array is held whole.
// npm start -- FILE [--encoding NAME] [--separator CHAR] [--skip LINES]
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { chars, decode, ParseError, TextError } from "nextiter";
import type { AsyncIter } from "nextiter/async";
import { openFileAsync, readBytes } from "nextiter/node";
import { describeJson, describeJsonLines, firstSign } from "./json/json-summary.js";
import { DEPTH } from "./json/json.js";
import { parseLua } from "./lua/lua.js";
import { plural } from "./common/plural.js";
import { describeTable } from "./csv/table-summary.js";
import { isArchive, openArchive } from "./tar/tar-files.js";
import { Zip } from "./zip/zip.js";

const text = { type: "string" } as const;
const OPTIONS = { encoding: text, separator: text, skip: text };

const isJsonLines = (file: string) => /\.(jsonl|ndjson)$/i.test(file);

async function list(
  format: string,
  members: AsyncIter<{ name: string; size: number }>,
): Promise<string> {
  const count = await members
    .tap(({ name, size }) => console.log(String(size).padStart(12), JSON.stringify(name)))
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
  for (const error of errors) console.error(`${error.report()}\n`);
  throw new Error(plural(errors.length, "syntax error"));
}

function describe(file: string, options: Partial<Record<keyof typeof OPTIONS, string>>): string {
  if (!/^\d+$/.test(options.skip ?? "0")) throw new Error("--skip takes a number of lines");
  const skip = options.skip === undefined ? undefined : Number(options.skip);
  const separator = options.separator?.replace(/^(\\t|tab)$/i, "\t");
  const kind = extname(file).toLowerCase();

  if (kind === ".lua") return checkLua(file, options.encoding);

  using input = chars(readBytes(file), { name: file, encoding: options.encoding, ...DEPTH });
  if (isJsonLines(file)) return describeJsonLines(input);
  const isTabbed = kind === ".tsv" || kind === ".tab";
  const isTable =
    isTabbed ||
    kind === ".csv" ||
    (kind !== ".json" && separator !== undefined) ||
    (kind === ".txt" && !/[[{]/.test(firstSign(input) ?? ""));
  if (!isTable) return describeJson(input, file);
  return describeTable(input, { separator, skip }, isTabbed ? "\t" : ",");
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

function explain(error: unknown, file: string): string {
  if (error instanceof ParseError) {
    return `${error.report()}${renaming(error, file)}`;
  }
  if (!(error instanceof TextError)) return `${file}: ${(error as Error).message}`;
  // The library's advice names its own options.
  const [problem, advice] = error.message.split("; set the encoding option");
  return `${problem}; name the encoding, as in --encoding ${/"(.+?)"/.exec(advice)?.[1]}`;
}

let file = "package-lock.json";
try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  file = positionals[0] ?? file;
  console.log(`${file}: ${(await listArchive(file)) ?? describe(file, values)}`);
} catch (error) {
  console.error(explain(error, file));
  process.exitCode = 1;
}
