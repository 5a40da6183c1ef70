// Imports a CSV file into the table "rows" of a SQLite database. Stop it at any moment, and run it again to go on.
// npm run example import-csv FILE DATABASE [--encoding NAME] [--separator CHAR] [--skip LINES] [--quote none] [--batch ROWS]
import { parseArgs } from "node:util";
import { explain } from "./common/explain.js";
import { plural } from "./common/plural.js";
import { print, warn } from "./common/print.js";
import { importCsv } from "./csv/import.js";
import { layoutOf, TABLE_OPTIONS } from "./csv/table-layout.js";

const OPTIONS = { ...TABLE_OPTIONS, batch: { type: "string", default: "10000" } } as const;

function showProgress(share: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${Math.floor(100 * share)}%\r`);
}

try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [file, database] = positionals;
  if (database === undefined) throw new Error("name a CSV file, and a database to import it into");
  if (!/^[1-9]\d*$/.test(values.batch)) throw new Error("--batch takes a number of rows");
  const rejects = `${database}.rejects.csv`;
  const { imported, refused } = importCsv({
    file,
    database,
    rejects,
    encoding: values.encoding,
    layout: layoutOf(values),
    batchSize: Number(values.batch),
    onProgress: showProgress,
    onNote: warn,
  });
  print(
    `imported ${plural(imported, "row")}, and refused ${refused}${refused > 0 ? `: see ${rejects}` : ""}`,
  );
} catch (error) {
  warn(explain(error));
  process.exitCode = 1;
}
