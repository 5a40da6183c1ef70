// Counts the lines that each commit adds and removes: git log -p | npm run example churn
import { tokens } from "nextiter";
import { readLines } from "nextiter/node";
import { explain } from "./common/explain.js";
import { print, warn } from "./common/print.js";
import { commit, kinded } from "./git/git-log.js";

// A CR inside a file's line ends no line of the log, and a file may be in any encoding.
const lines = readLines(0, { separator: "\n", invalid: "replace" }).orThrow();
try {
  for (const { hash, files } of tokens(lines.map(kinded)).records(commit).orThrow()) {
    const sum = (key: "added" | "removed") => files.reduce((total, each) => total + each[key], 0);
    print(`${hash.slice(0, 7)} +${sum("added")} -${sum("removed")}`);
  }
} catch (error) {
  warn(explain(error));
  process.exitCode = 1;
}
