// An import that can be killed. Each batch of rows is one transaction, which also saves the place that it has reached.
import { createHash } from "node:crypto";
import fs from "node:fs";
import Database from "libsql";
import { chars, type CharsInput, None, ParseError, type Place, Some } from "nextiter";
import { readBytes } from "nextiter/node";
import { plural } from "../common/plural.js";
import { anyLine, filled, guessLayout, type Layout, MAX_ROW } from "./table-layout.js";

export interface Task {
  file: string;
  database: string;
  /** Gets the header, and then each refused row, byte for byte. So it can be mended, and imported in turn. */
  rejects: string;
  encoding: string | undefined;
  layout: Partial<Layout>;
  batchSize: number;
  onProgress(share: number): void;
  onNote(note: string): void;
}

/** All that a later run needs. */
interface Job {
  fingerprint: string;
  layout: Layout;
  width: number;
  lineEnd: string;
  place: Place;
  /** Whatever the file of rejects has after this belongs to a batch that was never committed. */
  rejectsSize: number;
  imported: number;
  refused: number;
}

/** To read all of a huge file again would take too long, so its size, its time and its two ends stand for it. */
function fingerprintOf(file: string): string {
  const { size, mtimeMs } = fs.statSync(file);
  const hash = createHash("sha256");
  for (const range of [{ end: 4096 }, { start: Math.max(0, size - 4096) }]) {
    for (const chunk of readBytes(file, range).orThrow()) hash.update(chunk);
  }
  return `${size} ${mtimeMs} ${hash.digest("hex")}`;
}

function rowOf({ layout, width }: Job) {
  const line = anyLine(layout);
  return (input: CharsInput) => {
    const start = input.position;
    if (input.eat("\n") || input.eat("\r")) return None;
    const cells = line(input).unwrap();
    if (cells.length === width) return Some(cells);
    return input.fail(`${plural(cells.length, "field")}, but the header has ${width}`, start);
  };
}

/** Reads the header, and makes the tables. */
function begin(
  db: Database.Database,
  { file, rejects, encoding, layout: known, onNote }: Task,
): Job {
  const fingerprint = fingerprintOf(file);
  using input = chars(readBytes(file), { name: file, encoding, maxLength: MAX_ROW });
  const layout = input
    .parse(() => guessLayout(input, known, /\.tsv$/i.test(file) ? "\t" : ","))
    .orThrow();
  layout.notes.forEach((note) => onNote(note));
  const lines = input.locatedRecords(anyLine(layout)).drop(layout.skip);
  const header = lines.find(({ result }) => filled(result.orThrow()) > 0).value;
  if (header === undefined) throw new Error(`${file} has no header, and no row`);

  const names = header.result.orThrow().map((name, i) => name.trim() || `column ${i + 1}`);
  db.exec(
    `CREATE TABLE rows (${names.map((name) => `"${name.replaceAll('"', '""')}" TEXT`).join(", ")})`,
  );
  const place = header.end;
  const head = Buffer.concat(readBytes(file, { end: place.byte }).orThrow().collect());
  fs.writeFileSync(rejects, head, { flush: true });
  const lineEnd = header.raw.endsWith("\r") ? "\r" : "\n";
  return {
    fingerprint,
    layout,
    width: names.length,
    lineEnd,
    place,
    rejectsSize: head.length,
    imported: 0,
    refused: 0,
  };
}

function checkSameFile({ file, database }: Task, job: Job): void {
  if (fingerprintOf(file) === job.fingerprint) return;
  throw new Error(
    `${file} is not the file that this import began with; delete ${database} to start again`,
  );
}

function checkSameLayout({ layout, database }: Task, job: Job): void {
  for (const name of ["separator", "skip", "quote"] as const) {
    if (layout[name] === undefined || layout[name] === job.layout[name]) continue;
    throw new Error(`this import began with another --${name}; delete ${database} to start again`);
  }
}

function goOn(db: Database.Database, task: Task, job: Job, rejects: number): void {
  const { file, encoding } = task;
  const insert = db.prepare(`INSERT INTO rows VALUES (${Array(job.width).fill("?").join(", ")})`);
  const { size } = fs.statSync(file);
  let uncommitted = 0;

  function commit(): void {
    checkSameFile(task, job);
    // First, so that the database never counts on rejects that a power cut has lost.
    fs.fsyncSync(rejects);
    db.prepare("INSERT OR REPLACE INTO import_job VALUES (1, ?)").run(JSON.stringify(job));
    db.exec("COMMIT; BEGIN EXCLUSIVE");
    uncommitted = 0;
    task.onProgress(job.place.byte / size);
  }

  const source = readBytes(file, { start: job.place.byte });
  const input = chars(source, { name: file, encoding, maxLength: MAX_ROW, origin: job.place });
  for (const { result, start, end } of input.locatedRecords(rowOf(job), { recover: job.lineEnd })) {
    if (result.isOk()) {
      insert.run(result.value);
      job.imported++;
    } else if (result.error instanceof ParseError) {
      task.onNote(result.error.message);
      // Not `raw`, which is decoded, and is only the start of a row that is too long.
      for (const chunk of readBytes(file, { start: start.byte, end: end.byte }).orThrow()) {
        fs.appendFileSync(rejects, chunk);
        job.rejectsSize += chunk.length;
      }
      job.refused++;
    } else throw result.error;
    job.place = end;
    if (++uncommitted === task.batchSize) commit();
  }
  commit();
}

export function importCsv(task: Task): Pick<Job, "imported" | "refused"> {
  const db = new Database(task.database);
  let rejects: number | undefined;
  try {
    // The lock is kept between transactions, so that two runs cannot take turns.
    db.exec("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
    db.exec("CREATE TABLE IF NOT EXISTS import_job (id INTEGER PRIMARY KEY, json TEXT)");
    const saved = db.prepare("SELECT json FROM import_job").get() as { json: string } | undefined;
    const job: Job = saved ? JSON.parse(saved.json) : begin(db, task);
    checkSameFile(task, job);
    checkSameLayout(task, job);
    rejects = fs.openSync(task.rejects, "a");
    if (fs.fstatSync(rejects).size < job.rejectsSize) {
      throw new Error(`${task.rejects} has lost rows; delete ${task.database} to start again`);
    }
    // By its path, because Windows cannot cut a file that is open to append.
    fs.truncateSync(task.rejects, job.rejectsSize);
    goOn(db, task, job, rejects);
    return job;
  } finally {
    if (rejects !== undefined) fs.closeSync(rejects);
    if (db.inTransaction) db.exec("ROLLBACK");
    db.close();
  }
}
