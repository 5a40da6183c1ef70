// Walks a folder of JSON Lines logs, reports bad lines, and counts the entries of each level.
// One line is in memory at a time: npm run example log-report FOLDER
import { entries, Err, Ok, Result, TextError } from "nextiter";
import { readLines, walkDir } from "nextiter/node";
import { print } from "./common/print.js";

const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal"];
const counts = new Map<string, number>();
let files = 0;
let problems = 0;

function report(problem: string): void {
  problems++;
  print(problem);
}

function levelOf(line: string): Result<string, string> {
  return Result.try(() => JSON.parse(line) as { level?: unknown } | null)
    .mapErr(() => "not JSON")
    .andThen((entry) => (typeof entry?.level === "string" ? Ok(entry.level) : Err("no level")))
    .map((level) => (LEVELS.includes(level) ? level : "other"));
}

function readLog(path: string): void {
  files++;
  for (const [number, line] of readLines(path).enumerate(1)) {
    if (line.isErr()) {
      const { error } = line;
      report(
        error instanceof TextError
          ? `${path}:${error.line}: ${error.message.replace(/^line \d+: /, "")}`
          : `${path}: ${error.message}`,
      );
    } else if (line.value.trim() !== "") {
      levelOf(line.value).match({
        ok: (level) => counts.set(level, (counts.get(level) ?? 0) + 1),
        err: (reason) => report(`${path}:${number}: ${reason}`),
      });
    }
  }
}

for (const entry of walkDir(process.argv[2] ?? "examples/logs")) {
  if (entry.isErr()) {
    report(entry.error.message);
    process.exitCode = 1;
  } else if (entry.value.kind === "file" && /\.(jsonl|ndjson|log)$/.test(entry.value.name)) {
    readLog(entry.value.path);
  }
}

console.log(`files: ${files}, problems: ${problems}`);
entries(counts)
  .sortedBy(([, count]) => -count)
  .forEach(([level, count]) => console.log(`${level}: ${count}`));
