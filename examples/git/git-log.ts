// Reads the output of `git log -p` as lines: tokens(lines.map(kinded)).records(commit)
import { type Option, Some, type TokensInput } from "nextiter";

export interface Line {
  kind: "commit" | "diff" | "hunk" | "other";
  text: string;
}

export interface Commit {
  hash: string;
  files: { header: string; added: number; removed: number }[];
}

/** Git indents a message, and puts a sign before each line of a file, so neither can be taken for one of these. */
export function kinded(text: string): Line {
  if (text.startsWith("commit ")) return { kind: "commit", text };
  if (text.startsWith("diff --git ")) return { kind: "diff", text };
  return { kind: text.startsWith("@@ ") ? "hunk" : "other", text };
}

function file(lines: TokensInput<Line>): Commit["files"][number] {
  const counts = { header: lines.expect("diff").text, added: 0, removed: 0 };
  // The lines before the first hunk start with +++ and --- too.
  while (lines.eat("other"));
  while (lines.eat("hunk")) {
    while (lines.at("other")) {
      const [sign] = lines.expect("other").text;
      if (sign === "+") counts.added++;
      if (sign === "-") counts.removed++;
    }
  }
  return counts;
}

export function commit(lines: TokensInput<Line>): Option<Commit> {
  const [, hash] = lines.expect("commit", "a commit").text.split(" ");
  while (lines.eat("other"));
  const files = [];
  while (lines.at("diff")) files.push(file(lines));
  return Some({ hash, files });
}
