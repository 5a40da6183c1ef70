// Parses a JSON file with the parser in json.ts, and summarises it: npm start -- FILE
import { decode } from "nextiter";
import { readBytes } from "nextiter/node";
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

decode(readBytes(file))
  .tryCollect()
  .andThen((pieces) => parseJson(pieces.join("")))
  .match({
    ok: (json) => console.log(`${file}: ${summarise(json)}`),
    err: (error) => {
      console.error(`${file}: ${error.message}`);
      process.exitCode = 1;
    },
  });
