import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { expect } from "chai";
import fc from "fast-check";
import Database from "libsql";
import { importCsv } from "../../examples/csv/import.js";
import { MAX_ROW } from "../../examples/csv/table-layout.js";
import { runs } from "../support/length.js";
import { tempFolder } from "../support/run.js";

describe("importing a dirty file", () => {
  // libsql closes a file only when its statements are collected, and Windows cannot delete an open one.
  after(async () => {
    gc!();
    await setImmediate();
  });
  const root = tempFolder();

  function imported(contents: string | Uint8Array, encoding?: string) {
    const folder = fs.mkdtempSync(root("case-"));
    const [file, database, rejects] = ["in.csv", "db", "rejects"].map(
      (name) => `${folder}/${name}`,
    );
    fs.writeFileSync(file, contents);
    const notes: string[] = [];
    const layout = { separator: ",", skip: 0 };
    const onNote = (note: string) => void notes.push(note.replace(`${file}:`, ""));
    importCsv({
      file,
      database,
      rejects,
      encoding,
      layout,
      batchSize: 1e4,
      onProgress() {},
      onNote,
    });
    const db = new Database(database);
    // It can be written to, so the import has let go of its lock.
    db.exec("DROP TABLE import_job");
    const select = db.prepare("SELECT * FROM rows");
    const [names, rows] = [
      select.columns().map(({ name }) => name),
      select.raw().all() as string[][],
    ];
    db.close();
    return { names, rows, notes, refused: fs.readFileSync(rejects) };
  }

  for (const [what, row, isSure] of [
    [
      "a stray quote before a field of several lines",
      '1,"5" disk","line one\n7,8,phantom\nend"',
      true,
    ],
    ["text after a quote", '1,"x"y,z', true],
    ["a stray quote in a field of several lines", '1,"5" disk,a\n7,8,phantom\nend",3', false],
    ["a field that is too long", `1,2,"${"7,8,phantom\n".repeat(MAX_ROW / 10)}"`, true],
  ] as const) {
    it(`refuses all of a row with ${what}`, () => {
      const { rows, refused, notes } = imported(`a,b,c\n${row}\n4,"5",6\n`);
      expect([rows, String(refused) === `a,b,c\n${row}\n`]).to.eql([[["4", "5", "6"]], true]);
      expect(notes.join().includes("cannot be told")).to.equal(!isSure);
    });
  }

  it("refuses what follows a quote that is never closed, and says so", () => {
    const { rows, notes } = imported('a,b,c\n1,2,"cut\n7,8,phantom\n');
    expect([rows, notes[0]]).to.eql([
      [],
      "2:1: where this row ends cannot be told; all before 4:1 is refused",
    ]);
  });

  it("refuses only the row that has an invalid byte, if the encoding is named, and keeps a true U+FFFD", () => {
    const { rows, refused, notes } = imported(
      Buffer.from(`a,b\n${"1,2\n".repeat(30_000)}3,\xff\n4,\xef\xbf\xbd\n`, "latin1"),
      "utf-8",
    );
    expect([rows.length, rows.at(-1), refused.toString("latin1"), notes]).to.eql([
      30_001,
      ["4", "\ufffd"],
      "a,b\n3,\xff\n",
      ["30002:1: this row is not valid utf-8"],
    ]);
  });

  it("gives advice on another encoding, though that shows only late", () => {
    const file = Buffer.from(`a,b\n${"1,2\n".repeat(30_000)}${"Köln,1\n".repeat(10)}`, "latin1");
    expect(() => imported(file)).to.throw("windows-1252");
  });

  it("stops at a single invalid byte, also in the header or in a row that is bad anyway", () => {
    for (const text of [
      "ö,b\n1,2\n",
      "a,b\nö\n",
      'a,b\n"x"ö,1\n',
      `a,b\nö,1\n${"Ã¶,1\n".repeat(200)}`,
    ])
      expect(() => imported(Buffer.from(text, "latin1"))).to.throw("--encoding windows-1252");
  });

  it("refuses a header that SQLite cannot take", () => {
    expect(() => imported(`${"a,".repeat(2000)}b\n`)).to.throw(
      "2001 columns, and SQLite allows 2000",
    );
    expect(() => imported(Buffer.from("a,b\n1,2\n", "utf16le"))).to.throw("usually means UTF-16");
    expect(imported(Buffer.from("a,b\n1,2\n", "utf16le"), "utf-16le").rows).to.eql([["1", "2"]]);
  });

  it("says when it has stored what looks like units or totals", () => {
    const { notes } = imported("name,weight\n,kg\na,1\nb,2\nTotal,3\n");
    expect(notes.join("\n")).to.match(
      /\["","kg"\].*part of the header.*\n.*\["Total","3"\].*totals$/,
    );
    expect(imported("name,weight\na,1\nb,2\nc,3\n").notes).to.eql([]);
  });

  it("renames a column whose name is taken", () => {
    const { names, notes } = imported("id,Name,name,name 2\n1,2,3,4\n");
    expect([names, notes]).to.eql([
      ["id", "Name", "name 3", "name 2"],
      ['column 3 repeats the name "name", and is called "name 3"'],
    ]);
  });

  const text = fc
    .array(fc.constantFrom("x", "é", " ", ",", "\n", "\n7,8,phantom\n", '"'), { maxLength: 4 })
    .map((parts) => parts.join(""));
  const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
  const written = (cell: string) => (/[",\n]/.test(cell) ? quoted(cell) : cell);
  const DIRT: Record<string, (cells: string[]) => string[]> = {
    none: (cells) => cells.map(written),
    "a field too many": (cells) => [...cells, "x"].map(written),
    "a stray quote": ([id, first, last]) => [
      id,
      `"5" disk${quoted(first).slice(1)}`,
      written(last),
    ],
    "a stray quote at the end": ([id, first, last]) => [
      id,
      written(first),
      `${quoted(last).slice(0, -1)}5" disk"`,
    ],
    "no quote is doubled": ([id, ...others]) => [id, ...others.map((cell) => `"${cell}"`)],
    "text after a quote": ([id, first, last]) => [id, `${quoted(first)}y`, written(last)],
  };

  it("stores no row that is not in the file, by its writer or by csv-parse, and loses no byte", () => {
    const row = fc.tuple(text, text, fc.constantFrom("none", "none", ...Object.keys(DIRT)));
    fc.assert(
      fc.property(fc.array(row, { maxLength: 6 }), (drawn) => {
        const meant = drawn.map(([first, last], i) => [`r${i}`, first, last]);
        const lines = meant.map((cells, i) => `${DIRT[drawn[i][2]](cells).join(",")}\n`);
        const file = `a,b,c\n${lines.join("")}`;
        const judged: string[][] = parse(file, {
          skip_records_with_error: true,
          skip_empty_lines: true,
        }).slice(1);
        const { rows, refused, notes } = imported(file);
        // A quote inside a plain field is text here, as in a spreadsheet.
        const lenient: string[][] = parse(file, {
          relax_quotes: true,
          skip_records_with_error: true,
        });
        const damaged = drawn.filter(([, , dirt]) => dirt.includes("quote")).length;
        // The quotes of two damaged rows may fit each other, and then only the note can help.
        const isGuess = damaged > 1 && notes.join().includes("cannot be told");
        if (!isGuess) expect([...meant, ...judged, ...lenient]).to.deep.include.members(rows);
        if (drawn.every(([, , dirt]) => dirt === "none")) expect(rows).to.eql(judged);
        for (const [id] of meant) expect(JSON.stringify(rows) + refused).to.contain(id);
      }),
      { numRuns: runs(400) },
    );
  });
});
