import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import initSqlJs, { type SqlJsStatic } from "sql.js";
import { sized } from "../support/length.js";
import { needs, wasKilled } from "../support/needs.js";
import { output, ROOT, runExample, tempFolder } from "../support/run.js";

describe("import-csv", () => {
  const root = tempFolder();
  let path: (name: string) => string;
  beforeEach(() => {
    const folder = fs.mkdtempSync(root("case-"));
    path = (name) => `${folder}/${name}`;
  });

  const importIt = (...options: string[]) =>
    runExample("import-csv", path("in.csv"), path("db"), ...options);
  const rejects = () => fs.readFileSync(path("db.rejects.csv"));
  let SQL: SqlJsStatic;
  before(async () => (SQL = await initSqlJs()));
  /** As another build of SQLite reads them. */
  const rows = () => {
    const db = new SQL.Database(fs.readFileSync(path("db")));
    const [table] = db.exec("SELECT * FROM rows");
    db.close();
    return table?.values ?? [];
  };

  it("ends with each row once, in the database or in the rejects, after many kills", async () => {
    const isBad = (i: number) => i % 7 === 3;
    const line = (i: number) =>
      isBad(i) ? [`${i},é\r\n`, `${i},"x"y,z\r\n`][i % 2] : `${i},"Zoë\n${i}",😀\r\n`;
    const ids = Array.from({ length: 6000 }, (_, i) => i);
    const textOf = (some: number[]) =>
      Buffer.from(`\ufeffid,name,note\r\n${some.map(line).join("")}`, "utf16le");
    fs.writeFileSync(path("in.csv"), textOf(ids));

    // The process kills itself at its nth step on a file or the database, so a busy machine changes nothing.
    fs.writeFileSync(
      path("kill.cjs"),
      `let left = Number(process.env.STEPS);
      const Database = require(${JSON.stringify(require.resolve("libsql"))}), fs = require("node:fs");
      const step = () => left-- === 0 && process.kill(process.pid, "SIGKILL");
      for (const [owner, name] of [[fs, "appendFileSync"], [fs, "fsyncSync"], [fs, "truncateSync"], [Database.prototype, "exec"]]) {
        const real = owner[name];
        owner[name] = function (...args) { step(); const result = real.apply(this, args); step(); return result; };
      }`,
    );
    runExample("import-csv");
    const args = [".build/examples/import-csv.mjs", path("in.csv"), path("db"), "--batch", "20"];
    for (const [i, steps] of [
      3,
      5,
      7,
      ...fc.sample(fc.nat(70), sized(11, 2)),
      ...Array(sized(6, 2)).fill(Infinity),
    ].entries()) {
      const child = spawn(process.execPath, ["-r", path("kill.cjs"), ...args], {
        cwd: ROOT,
        env: { ...process.env, STEPS: `${steps === Infinity ? 250 : steps}` },
      });
      // The last few are killed from outside, wherever they have got to, which may be inside a commit.
      if (steps === Infinity)
        child.stderr.once("data", () => setTimeout(() => child.kill("SIGKILL"), i % 6));
      child.stderr.resume();
      expect(wasKilled(await once(child, "exit"))).to.equal(true);
    }

    expect(importIt().stdout).to.match(/^imported 5143 rows, and refused 857/);
    expect(rows()).to.eql(ids.filter((i) => !isBad(i)).map((i) => [`${i}`, `Zoë\n${i}`, "😀"]));
    expect(rejects().equals(textOf(ids.filter(isBad)))).to.equal(true);
  });

  it("does nothing more when it is run again", () => {
    fs.writeFileSync(path("in.csv"), "a;b\r1;2\r3\r4;5");
    expect(importIt().stderr).to.contain("in.csv:3:1: 1 field, but the header has 2");
    expect(importIt()).to.include({ status: 0, stderr: "" });
    expect([rows().flat(), String(rejects())]).to.eql([["1", "2", "4", "5"], "a;b\r3\r"]);
  });

  it("accounts for a row of empty cells, and skips only a blank line", () => {
    fs.writeFileSync(path("in.csv"), 'a,b\n,\n\n,,\n""\n1,2\n');
    importIt();
    expect([rows().flat(), String(rejects())]).to.eql([["", "", "1", "2"], 'a,b\n,,\n""\n']);
  });

  it("refuses a file that has changed, though its size and its time have not", () => {
    const write = (text: string) => (
      fs.writeFileSync(path("in.csv"), text),
      fs.utimesSync(path("in.csv"), 1, 1)
    );
    write("a,b\n1,2\n");
    importIt();
    write("a,b\n1,3\n");
    expect(importIt().stderr).to.contain("is not the file that this import began with");
  });

  it("refuses to go on with another separator, or without its rejects", () => {
    fs.writeFileSync(path("in.csv"), "a,b\n1\n1,2\n");
    importIt();
    expect(importIt("--separator", ";").stderr).to.contain("began with another --separator");
    fs.rmSync(path("db.rejects.csv"));
    expect(importIt().stderr).to.contain("has lost rows");
  });

  it("names the option for a file that is not UTF-8, and then reads it", () => {
    fs.writeFileSync(path("in.csv"), "a,b\nKöln,1\n", "latin1");
    expect(importIt().stderr).to.contain("--encoding windows-1252");
    importIt("--encoding", "windows-1252");
    expect(rows()).to.eql([["Köln", "1"]]);
  });

  it("starts again in the right encoding, or goes on, after batches in the wrong one", () => {
    for (const [encoding, last] of [
      ["windows-1252", ["Köln", "3"]],
      ["utf-8", ["b", "2"]],
    ] as const) {
      fs.rmSync(path("db"), { force: true });
      fs.writeFileSync(path("in.csv"), "a,b\na,1\nb,2\nKöln,3\n", "latin1");
      expect(importIt("--batch", "1").stderr).to.contain("in.csv:4: not valid utf-8");
      expect(importIt("--encoding", encoding).status).to.equal(0);
      expect([rows().length, rows().at(-1)]).to.eql([Number(last[1]), last]);
    }
  });

  it("refuses its own rejects, and a database that is no file", () => {
    fs.writeFileSync(path("db.rejects.csv"), "a,b\n1,2\n");
    expect(runExample("import-csv", path("db.rejects.csv"), path("db")).stderr).to.contain(
      "into another database",
    );
    expect(String(rejects())).to.equal("a,b\n1,2\n");
    expect(runExample("import-csv", path("db.rejects.csv"), ":memory:").stderr).to.contain(
      "names no file",
    );
  });

  it("shows its progress on a terminal", () => {
    needs("a POSIX shell and named pipes");
    fs.writeFileSync(path("in.csv"), "a,b\n1,2\n3,4\n5,6\n");
    const command = [
      process.execPath,
      "scripts/run-example.mjs",
      "import-csv",
      path("in.csv"),
      path("db"),
      "--batch",
      "1",
    ];
    const shown = output("python3", ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", ...command]);
    expect(shown).to.match(/50%\s+75%\s+100%/);
  });
});

describe("count-levels", () => {
  const path = tempFolder();

  it("gives the same counts with any number of threads", () => {
    const lines = Array.from({ length: 1000 }, (_, i) =>
      JSON.stringify({ level: i % 4 ? "info" : "warn", text: "é".repeat(i % 9) }),
    );
    fs.writeFileSync(path("log"), `\ufeff${lines.join("\r\n")}\r\n\r\n{`, "utf16le");
    for (const threads of ["1", "3"]) {
      expect(runExample("count-levels", path("log"), threads).stdout).to.equal(
        "info: 750\nwarn: 250\n(not JSON): 1\n",
      );
    }
  });

  it("prints a level that has a line break on one line", () => {
    fs.writeFileSync(path("odd"), JSON.stringify({ level: "a\nerror: 9" }));
    expect(runExample("count-levels", path("odd")).stdout).to.equal('"a\\nerror: 9": 1\n');
  });

  it("fails on a file that is missing", () => {
    expect(runExample("count-levels", path("absent"))).to.include({ status: 1, stdout: "" });
  });
});
