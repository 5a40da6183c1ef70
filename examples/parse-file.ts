// Parses a JSON file with the parser in json.ts, and summarises it: npm start -- FILE
import { readFileSync } from "node:fs";
import { Result } from "nextiter";
import { type Json, parseJson } from "./json.js";

function summarise(root: Json): string {
  const counts = new Map<string, number>();
  const visit = (value: Json): number => {
    const kind = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    if (typeof value !== "object" || value === null) return 0;
    return 1 + Object.values(value).reduce((deepest: number, v) => Math.max(deepest, visit(v)), 0);
  };
  const depth = visit(root);
  const kinds = [...counts].map(([kind, n]) => `${n} ${kind}${n === 1 ? "" : "s"}`);
  return `valid JSON, depth ${depth}\n${kinds.join(", ")}`;
}

const file = process.argv[2] ?? "package-lock.json";

Result.try(() => readFileSync(file, "utf8"))
  .andThen(parseJson)
  .match({
    ok: (json) => console.log(`${file}: ${summarise(json)}`),
    err: (error) => {
      console.error(`${file}: ${(error as Error).message}`);
      process.exitCode = 1;
    },
  });
