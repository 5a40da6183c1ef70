// Summarises a .json, .jsonl or .csv file, or lists a .tar or .tar.gz file:
// npm start -- FILE [--encoding NAME] [--separator CHAR]
// All but the first are read a record at a time, so they can be of any size.
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { chars, type CharsIter, ParseError, TextError } from "nextiter";
import { readBytes } from "nextiter/node";
import { row } from "./csv.js";
import { document, type Json, line } from "./json.js";
import { isArchive, openArchive } from "./tar-files.js";

const plural = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

function describeJson(values: Iterable<Json>, title: (count: number) => string): string {
  const counts = new Map<string, number>();
  const visit = (value: Json): number => {
    const kind = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    if (typeof value !== "object" || value === null) return 0;
    return 1 + Object.values(value).reduce((deepest: number, v) => Math.max(deepest, visit(v)), 0);
  };
  let [count, depth] = [0, 0];
  for (const value of values) [count, depth] = [count + 1, Math.max(depth, visit(value))];
  return `${title(count)}, depth ${depth}\n${[...counts].map(([kind, n]) => plural(n, kind)).join(", ")}`;
}

function describeCsv(input: CharsIter, separator: string | undefined): string {
  const fields = row(separator);
  let header: string[] | undefined;
  const rows = input.records((input) => {
    const start = input.position;
    return fields(input).map((found) => {
      const { length } = (header ??= found);
      if (found.length === length) return found;
      return input.fail(`${plural(found.length, "field")}, but the first row has ${length}`, start);
    });
  });
  const count = rows.orThrow().drop(1).count();
  const names = header ?? [];
  return `valid CSV, ${plural(count, "row")} under a header\n${plural(names.length, "column")}: ${JSON.stringify(names)}`;
}

async function listArchive(path: string): Promise<string> {
  const count = await openArchive(path)
    .tap(({ name, size }) => console.log(String(size).padStart(12), JSON.stringify(name)))
    .count();
  return `valid tar, ${plural(count, "member")}`;
}

let file = "package-lock.json";
try {
  const options = { encoding: { type: "string" }, separator: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  file = positionals[0] ?? file;
  using input = chars(readBytes(file), { name: file, encoding: values.encoding });

  const kind = extname(file).toLowerCase();
  let summary: string;
  if (isArchive(file)) summary = await listArchive(file);
  else if (kind === ".csv") summary = describeCsv(input, values.separator);
  else if (kind === ".jsonl" || kind === ".ndjson") {
    summary = describeJson(
      input.records(line).orThrow(),
      (n) => `valid JSON Lines, ${plural(n, "record")}`,
    );
  } else {
    const parsed = input.parse(document);
    if (parsed.isErr()) throw parsed.error;
    summary = describeJson([parsed.value], () => "valid JSON");
  }
  console.log(`${file}: ${summary}`);
} catch (error) {
  const { message } = error as Error;
  if (error instanceof ParseError) console.error(`${message}\n${error.excerpt}`);
  else console.error(error instanceof TextError ? message : `${file}: ${message}`);
  process.exitCode = 1;
}
