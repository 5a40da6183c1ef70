// Reads the output of `git log -p` as lines: tokens(lines.map(kinded)).records(commit)
import { type Option, Some, type TokensInput } from "nextiter";

export interface Line {
  kind: "commit" | "diff" | "combined" | "hunk" | "other";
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
  if (/^diff --(cc|combined) /.test(text)) return { kind: "combined", text };
  return { kind: text.startsWith("@@ ") ? "hunk" : "other", text };
}

const SIZES = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;

function file(lines: TokensInput<Line>): Commit["files"][number] {
  const counts = { header: lines.expect("diff").text, added: 0, removed: 0 };
  // The lines before the first hunk start with +++ and --- too.
  while (lines.eat("other"));
  while (lines.at("hunk")) {
    const start = lines.nextStart;
    const [, before = 1, after = 1] = SIZES.exec(lines.expect("hunk").text) ?? [];
    const hunk = { " ": 0, "+": 0, "-": 0 };
    while (lines.at("other")) {
      const [sign] = lines.expect("other").text;
      if (sign in hunk) hunk[sign as " "]++;
    }
    const isWhole =
      hunk[" "] + hunk["-"] === Number(before) && hunk[" "] + hunk["+"] === Number(after);
    if (!isWhole || hunk["+"] + hunk["-"] === 0)
      lines.fail(
        "this hunk does not have the lines that it announces; leave out --word-diff",
        start,
      );
    counts.added += hunk["+"];
    counts.removed += hunk["-"];
  }
  return counts;
}

export function commit(lines: TokensInput<Line>): Option<Commit> {
  if (lines.peek().value?.text.startsWith("\x1b"))
    lines.fail("the log is coloured; add --no-color");
  const [, hash] = lines.expect("commit", "a commit").text.split(" ");
  while (lines.eat("other"));
  const files = [];
  while (lines.at("diff")) files.push(file(lines));
  if (lines.at("combined"))
    lines.fail("a combined diff cannot be counted; add --diff-merges=first-parent");
  return Some({ hash, files });
}
