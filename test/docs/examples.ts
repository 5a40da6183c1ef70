import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/run.js";

export interface Example {
  /** The file and line it starts on. */
  where: string;
  code: string;
  /** Whether it may use the package's names without importing them. */
  bare: boolean;
}

function filesIn(folder: string, extension: string): string[] {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(extension)).map((name) => join(folder, name));
}

function find(file: string, pattern: RegExp, bare: boolean, code: (match: string[]) => string) {
  const text = readFileSync(join(ROOT, file), "utf8");
  return [...text.matchAll(pattern)].map((match): Example => {
    const line = text.slice(0, match.index).split("\n").length;
    return { where: `${file}:${line}`, code: code(match), bare };
  });
}

export const manualPages = () => ["README.md", "CHANGELOG.md", ...filesIn("docs", ".md")];

const BLOCK = /```(?:ts|typescript)(?: continued)?\n(.*?)```/gs;
/** A table row that ends with an expression and its value. */
const ROW = /^\|[^|\n]*\| `([^`\n]+)` +\| `([^`\n]+)` +\|$/gm;

/** The blocks of a page. One that is marked `continued` is run as part of the one before it. */
function blocksOf(page: string): Example[] {
  const blocks: Example[] = [];
  for (const block of find(page, BLOCK, false, (m) => m[0])) {
    const [fence, ...lines] = block.code.slice(0, -3).split("\n");
    if (fence.endsWith("continued")) blocks.at(-1)!.code += lines.join("\n");
    else blocks.push({ ...block, code: lines.join("\n") });
  }
  return blocks;
}

/** Every TypeScript block of the manual and the doc comments, and the rows of the Go tables. */
export function allExamples(): Example[] {
  return [
    ...manualPages().flatMap((file) => blocksOf(file)),
    ...find("docs/coming-from-go.md", ROW, true, (m) => `${m[1]}; // => ${m[2]}\n`),
    ...filesIn("src", ".ts").flatMap((file) =>
      find(file, BLOCK, true, (m) => m[1].replace(/^ *\* ?/gm, "")),
    ),
  ];
}
