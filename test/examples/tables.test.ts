import { writeFileSync } from "node:fs";
import { expect } from "chai";
import { chars } from "nextiter";
import { row, skipLine } from "../../examples/csv/csv.js";
import { describeTable } from "../../examples/csv/table-summary.js";
import { itAtLength } from "../support/length.js";
import { output, run, runExample, tempFolder } from "../support/run.js";

const summary = (text: string, known = {}) => describeTable(chars(text), known, ",").split("\n");

describe("a table as people save it", () => {
  const CLEAN = ["valid CSV, 2 rows under a header", '3 columns: ["Name","Ort","Zahl"]'];
  const TABLE = "Name;Ort;Zahl\r\nAda;Bonn;1\r\nBo;Köln;2\r\n";
  const SEMICOLON = 'the separator is ";"';
  const TITLE = 'skipped a title, "Bericht"; --skip 0 keeps it';
  const CASES: Record<string, [text: string, ...notes: string[]]> = {
    "with commas": [TABLE.replaceAll(";", ",")],
    "with semicolons": [TABLE, SEMICOLON],
    "with tabs": [TABLE.replaceAll(";", "\t"), 'the separator is "\\t"'],
    "with decimal commas": [TABLE.replace(/\d/g, "$&,5"), SEMICOLON],
    "with sep=": [`\ufeffsep=;\r\n${TABLE}`, SEMICOLON],
    "with a title": [`Bericht\n${TABLE}`, SEMICOLON, TITLE],
    "with a padded title": [`Bericht;;\n;;\n${TABLE}`, SEMICOLON, TITLE],
    "with a title, a date and decimal commas": [
      `Bericht\nStand:;2026;\n\n${TABLE.replace(/\d/g, "$&,5")}`,
      SEMICOLON,
      TITLE,
    ],
    "with empty rows": [`${TABLE};;\r\n;;\r\n`, SEMICOLON, "left out 2 empty rows"],
    "with a total": [`${TABLE}Summe;;3\n`, SEMICOLON, 'left out a row of totals: ["Summe","","3"]'],
    "with a separator at each line's end": [
      TABLE.replaceAll("\r", ";"),
      SEMICOLON,
      "left out an empty last column",
    ],
    "with a space after each separator": [TABLE.replaceAll(";", "; "), SEMICOLON],
    "with a quote in a plain field": [TABLE.replace("Bonn", '32" wide'), SEMICOLON],
  };
  for (const [name, [text, ...notes]] of Object.entries(CASES)) {
    it(name, () => expect(summary(text)).to.eql([...CLEAN, ...notes]));
  }

  it("with one column counts an empty cell, but not blank lines at the end", () => {
    expect(summary("Name\nAda\n\nBo\n\n")).to.eql([
      "valid CSV, 3 rows under a header",
      '1 column: ["Name"]',
      "left out 1 empty row",
    ]);
  });

  it("with a row of units warns of it", () => {
    expect(summary("Name,Price\n,EUR\nA,1\nB,2\n")[2]).to.match(
      /^warning: counted \["","EUR"\] as a row/,
    );
  });

  it("with a header of two rows says which --skip takes the second", () => {
    const text = "Report\n\nWho,,What\nName,Ort,Zahl\nAda,Bonn,1\nBo,Ulm,2\n";
    expect(summary(text).at(-1)).to.contain("--skip 3 takes the names of the columns");
    expect(summary(text, { skip: 3 })).to.eql(CLEAN);
  });

  it("with an unnamed column keeps its header", () => {
    expect([summary(",a\nx,y\n")[1], summary("a,\n1,2\n")[1]]).to.eql([
      '2 columns: ["","a"]',
      '2 columns: ["a",""]',
    ]);
  });

  it("that could be read in two ways, or in none, names the option to use", () => {
    expect(() => summary("a;b,c\n1;2,5\n")).to.throw(
      '"," or ";" could be the separator; name it with --separator',
    );
    expect(() => summary("Preis\n1,5\n2,5\n")).to.throw(
      /2:1: 2 fields, but the header has 1; check --separator/,
    );
    expect(() => summary("a;b\n1\n2\n")).to.throw("1 field, but the header has 2");
    expect(summary("a;b,c\n1;2,5\n", { separator: ";" })[1]).to.equal('2 columns: ["a","b,c"]');
    expect(summary(`x;y;z\n${TABLE}`, { skip: 1 })).to.eql([...CLEAN, SEMICOLON]);
  });

  it("loses no row after a quote that is never closed, however far off the end is", () => {
    const input = chars(['a,1\n"b,2\n', ...Array(500).fill("c,3\n".repeat(20))]);
    const [rows, errors] = input.records(row(), { recover: skipLine }).partitionResults();
    expect([rows.length, errors.map((error: any) => error.message)]).to.eql([
      10_001,
      ["2:1: this quote is never closed"],
    ]);
  });
});

describe("npm start", () => {
  const path = tempFolder();
  const start = (name: string, content: string | Buffer, ...options: string[]) => {
    writeFileSync(path(name), content);
    return runExample("parse-file", path(name), ...options);
  };

  it("reports the bad rows of a table, and counts those past the twentieth", () => {
    const { status, stderr } = start("bad.csv", `a,b\n1,2\n${'1\n3,4\n"5"x,6\n7,8\n'.repeat(15)}`);
    expect([status, stderr.match(/bad\.csv:\d+/g)!.length]).to.eql([1, 20]);
    expect(stderr).to.contain("bad.csv:3:1").and.contain("bad.csv:5:4").and.contain("30 bad rows");
  });

  it("reads .tsv and .txt as tables, and takes \\t for a tab", () => {
    for (const [name, ...options] of [["a.tsv"], ["a.txt"], ["a.dat", "--separator", "\\t"]]) {
      expect(start(name, "a\tb\n1\t2\n", ...options).stdout).to.contain('2 columns: ["a","b"]');
    }
    expect(start("b.txt", " [1]").stdout).to.contain("valid JSON");
  });

  it("advises the other extension for JSON that is taken for JSON Lines, and the reverse", () => {
    const advised = (name: string, text: string) =>
      /rename it to (.*)/.exec(start(name, text).stderr)?.[1];
    expect(advised("a.jsonl", "[\r\n1]")).to.equal(".json");
    expect(advised("a.json", "{}\n{}\n")).to.equal(".jsonl");
    expect(advised("a.json", "[]\n[]\n")).to.equal(".jsonl");
    expect(advised("a.jsonl", "{}\n{\n")).to.equal(undefined);
  });

  it("advises --encoding for a file that is not UTF-8", () => {
    expect(start("a.csv", Buffer.from("a,b\nKöln,1\n", "latin1")).stderr).to.equal(
      `${path("a.csv")}:2:2: not valid utf-8; name the encoding, as in --encoding windows-1252\n`,
    );
  });

  for (const [title, text] of [
    ["is never closed", 'a\tb\n"1\t2\n3\t4\n'],
    ["closes in the middle of a field", 'a\tb\n"1\t2\n"3\t4\n'],
    ["closes at the end of a field, and so joins two rows", 'a\tb\n"1\t2\n3"\t4\n'],
  ]) {
    it(`names --quote none for a quote that ${title}, and reads the file with that`, () => {
      const { stdout, stderr } = start("a.tsv", text);
      expect(stdout + stderr).to.contain("--quote none");
      expect(start("a.tsv", text, "--quote", "none").stdout).to.contain("2 rows under");
    });
  }

  for (const [text, cause] of [
    ["// a\n{}", "no comments"],
    ["[1 /* a */]", "no comments"],
    ['{"a":1,\n}', "comma"],
    ["[1,]", "comma"],
    ["[NaN]", "NaN"],
    ["[-Infinity]", "NaN"],
    ["{'a':1}", "double quotes"],
    ["", "empty"],
  ]) {
    it(`names the cause in the JSON ${JSON.stringify(text)}`, () => {
      expect(start("a.json", text).stderr.trim().split("\n").at(-1)).to.contain(cause);
    });
  }

  it("escapes what a terminal would obey", () => {
    expect(start("a.csv", "T\u202e\n\na\u009b,b\u202e\n1,2\n").stdout)
      .to.contain('["a\\u009b","b\\u202e"]')
      .and.contain('"T\\u202e"');
  });

  for (const [name, first, unit] of [
    ["fields.csv", "a,b\n", "1,"],
    ["field.csv", "a,b\n", "xx"],
    ["line.jsonl", "[", "0,"],
  ]) {
    itAtLength(`refuses one row of 70 MB in ${name}, in a heap of 256 MB`, () => {
      writeFileSync(path(name), first + unit.repeat(35e6));
      const args = [
        "--max-old-space-size=256",
        "scripts/run-example.mjs",
        "parse-file",
        path(name),
      ];
      const { status, stderr } = run(process.execPath, args);
      expect([status, stderr.includes("--max-length")]).to.eql([1, true]);
    });
  }

  it("takes a longer row with --max-length", () => {
    expect(
      start("a.csv", `a,b\n${"x".repeat(5e6)},1\n`, "--max-length", "6000000").stdout,
    ).to.contain("1 row under");
  });

  for (const [name, text] of [
    ["a.json", '```json\n{"a":1}\n```\n'],
    ["a.json", "Here it is:\n\n```\n[1]\n```\n"],
    ["a.jsonl", "```\n1\n```"],
    ["a.csv", "```csv\na,b\n1,2\n```\n"],
    ["a.csv", "```\na\n1\n```\n"],
  ]) {
    it(`names the Markdown fence in ${JSON.stringify(text)}`, () => {
      expect(start(name, text).stderr).to.contain("Markdown fence");
    });
  }

  it("summarises a JSON array that is larger than its heap", () => {
    writeFileSync(path("large.json"), `[${`["${"x".repeat(999)}"],`.repeat(60_000)}0]`);
    const args = [
      "--max-old-space-size=24",
      "scripts/run-example.mjs",
      "parse-file",
      path("large.json"),
    ];
    expect(output(process.execPath, args)).to.contain(
      "depth 2\n60001 arrays, 60000 strings, 1 number",
    );
  });
});

describe("npm start on a table of many chunks", () => {
  const path = tempFolder();

  it("counts every row, although a second cursor has read the sample", () => {
    const rows = Array.from({ length: 100_000 }, (_, i) => `${i};Zoë ${i};"a; ""b"""\r\n`);
    writeFileSync(path("large.csv"), `id;name;note\r\n${rows.join("")}`);
    expect(runExample("parse-file", path("large.csv")).stdout).to.contain("100000 rows under");
  });
});
