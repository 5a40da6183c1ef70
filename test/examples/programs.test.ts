import { rmSync, writeFileSync } from "node:fs";
import { normalize } from "node:path";
import { expect } from "chai";
import { output, runExample, tempFolder } from "../support/run.js";

function expectOutput(name: string, args: string[], ...lines: string[]): void {
  const stdout = lines.map((line) => `${line}\n`).join("");
  expect(runExample(name, ...args)).to.eql({ status: 0, stdout, stderr: "" });
}

describe("example programs", () => {
  const path = tempFolder();

  it("json runs nothing when imported", () => expectOutput("json", []));

  it("parse-file reads the lock file by default", () => {
    expect(runExample("parse-file").stdout).to.match(/^package-lock.json: valid JSON, depth \d\n/);
  });

  it("parse-file summarises a file", () => {
    writeFileSync(path("a.json"), '{"a": [1, 2, null]}');
    const summary = "1 object, 1 array, 2 numbers, 1 null";
    expectOutput("parse-file", [path("a.json")], `${path("a.json")}: valid JSON, depth 2`, summary);
  });

  it("parse-file gives one message and status 1 for a missing or malformed file", () => {
    writeFileSync(path("bad.json"), "[1 2]");
    const stderr = `${path("bad.json")}:1:4: expected "," or "]", found "2"\n1 | [1 2]\n  |    ^\n`;
    expect(runExample("parse-file", path("bad.json"))).to.eql({ status: 1, stdout: "", stderr });
    const missing = runExample("parse-file", path("none.json"));
    expect(missing.status).to.equal(1);
    expect(missing.stderr).to.match(/^.*none.json: ENOENT.*\n$/);
  });

  it("parse-file reads JSON as Notepad and PowerShell save it", () => {
    for (const encoding of ["utf8", "utf16le"] as const) {
      writeFileSync(path("saved.json"), '\ufeff["é"]\r\n', encoding);
      expect(runExample("parse-file", path("saved.json")).stdout).to.contain("1 array, 1 string");
    }
  });

  it("log-report", () => {
    expectOutput(
      "log-report",
      [],
      normalize("examples/logs/api/access.jsonl:4: not JSON"),
      normalize("examples/logs/worker.jsonl:2: no level"),
      "files: 2, problems: 2",
      "info: 2",
      "error: 1",
      "warn: 1",
    );
  });

  it("log-report reads a log several times the size of its heap, past invalid bytes", () => {
    const entry = `${JSON.stringify({ level: "info", message: "x".repeat(300) })}\n`;
    writeFileSync(path("big.jsonl"), Buffer.from(`\xff\n${entry.repeat(250_000)}`, "latin1"));
    const args = ["--max-old-space-size=24", "scripts/run-example.mjs", "log-report", path()];
    expect(output(process.execPath, args)).to.match(
      /big.jsonl:1: not valid utf-8.*\n.*\ninfo: 250000\n$/,
    );
  });

  it("paged-api", () => {
    const { status, stdout } = runExample("paged-api");
    expect([status, stdout.replace(/through .*/, "…")]).to.eql([
      0,
      "stored 40 items\n…\n0 requests came before their Retry-After\n",
    ]);
  });

  it("calculator", () => {
    expectOutput(
      "calculator",
      [],
      "r = 1 + 2  ->  3",
      "r * (r - 1) / -4  ->  -1.5",
      "1:9: expected a number or a name, found the end of the input\n1 | 2 * (3 +\n  |         ^",
    );
    expectOutput(
      "calculator",
      ["8 - 2 - 1 * 3", "1 $", "1 + tau"],
      "8 - 2 - 1 * 3  ->  3",
      '1:3: unexpected "$"\n1 | 1 $\n  |   ^',
      "1:5: unknown name\n1 | 1 + tau\n  |     ^^^",
    );
  });

  it("parse-file reads CSV in an encoding, and JSON Lines larger than its heap", () => {
    writeFileSync(path("a.csv"), "né;b\r\n1;2\r\n", "latin1");
    const title = `${path("a.csv")}: valid CSV, 1 row under a header`;
    const options = ["--encoding", "windows-1252", "--separator", ";"];
    expectOutput("parse-file", [path("a.csv"), ...options], title, '2 columns: ["né","b"]');

    writeFileSync(path("large.ndjson"), `["${"x".repeat(999)}"]\n`.repeat(60_000));
    const args = [
      "--max-old-space-size=24",
      "scripts/run-example.mjs",
      "parse-file",
      path("large.ndjson"),
    ];
    expect(output(process.execPath, args)).to.contain("valid JSON Lines, 60000 records, depth 1");
    rmSync(path("large.ndjson"));
  });

  it("sse-client", () => {
    const connection = (seen: number) => [
      `the server resumes after ${seen}`,
      `tick ${seen + 1}`,
      `tick ${seen + 2}`,
    ];
    expectOutput("sse-client", [], ...[0, 2, 4].flatMap(connection).slice(0, -1));
  });

  it("frames-echo", () => {
    expect(runExample("frames-echo").stdout).to.match(
      /^hello -> HELLO\nwörld -> WÖRLD\nthe server hung up: client: byte 28: .*maxLength.*\n$/,
    );
  });

  it("sqlite-rows", () => {
    expectOutput(
      "sqlite-rows",
      [],
      "for…of read Venus",
      "for…of read Earth",
      "after break, sql.js says: Statement closed",
      "by hand read Mars",
      "inside using, the statement is open",
      "after using, sql.js says: Statement closed",
    );
  });
});
