import fs from "node:fs";
import { expect } from "chai";
import { lines, tokens } from "nextiter";
import { commit, kinded } from "../../examples/git/git-log.js";
import { output, run, runExample, tempFolder } from "../support/run.js";

describe("the example on git log", () => {
  const path = tempFolder();
  const git = (...args: string[]) =>
    output(
      "git",
      [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "core.autocrlf=false",
        ...args,
      ],
      { cwd: path("") },
    );
  const STEPS: Record<string, string | undefined>[] = [
    { a: "one\ntwo\n".repeat(20), b: "commit 123\ndiff --git a b\n@@ x\n" },
    { a: `++ first\n${"one\ntwo\n".repeat(19)}-- last`, "c d": "x\ry\n" },
    {},
    { a: "", b: undefined, binary: "\0\x01" },
  ];

  before(() => {
    git("init", "-q");
    for (const files of STEPS) {
      for (const [name, text] of Object.entries(files)) {
        if (text === undefined) fs.rmSync(path(name));
        else fs.writeFileSync(path(name), text);
      }
      git("add", "-A");
      git("commit", "-q", "--allow-empty", "-m", "commit this\n\ndiff --git a b\n+ and more");
    }
  });

  it("counts what git log --numstat does", () => {
    const log = lines(git("log", "-p"), { separator: "\n" }).orThrow();
    const ours = tokens(log.map(kinded))
      .records(commit)
      .orThrow()
      .flatMap(({ hash, files }) => [
        hash,
        ...files.map(({ added, removed }) => `${added}\t${removed}`),
      ]);
    const gits = git("log", "--numstat", "--format=%H")
      .replaceAll("-\t", "0\t")
      .match(/^\w+(\t\d+)?/gm)!;
    expect([ours.collect(), gits.length]).to.eql([gits, 11]);
  });

  it("refuses a log of words, of colours or of combined diffs, and says what to pass", () => {
    const churn = (...args: string[]) =>
      run(process.execPath, [".build/examples/churn.mjs"], { input: git("log", "-p", ...args) });
    runExample("churn");
    const commitTo = (text: string) => (
      fs.writeFileSync(path("a"), text),
      git("commit", "-qam", text)
    );
    const start = git("rev-parse", "HEAD").trim();
    const theirs = (commitTo("theirs\n"), git("rev-parse", "HEAD").trim());
    git("checkout", "-q", start);
    commitTo("ours\n");
    git("merge", "-q", "-s", "ours", "--no-commit", theirs);
    commitTo("both\n");
    for (const [option, advice] of [
      ["--word-diff", "--word-diff"],
      ["--color", "--no-color"],
      ["--cc", "--diff-merges"],
    ]) {
      const { status, stderr } = churn(option);
      expect([status, stderr.includes(advice), stderr.includes("    at ")], option).to.eql([
        1,
        true,
        false,
      ]);
    }
    expect(churn("--diff-merges=first-parent").stdout).to.match(/^\w{7} \+1 -1\n/);
    git("checkout", "-q", start);
  });

  it("is run by churn", () => {
    const printed = output(process.execPath, ["scripts/run-example.mjs", "churn"], {
      input: git("log", "-p", "--reverse"),
    });
    expect(printed).to.match(/^\w{7} \+43 -0\n/);
  });
});
