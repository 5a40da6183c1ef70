// An import that can be killed. Each batch of rows is one transaction, which also saves the place that it has reached.
import { createHash } from "node:crypto";
import fs from "node:fs";
import Database from "libsql";
import {
  chars,
  type CharsInput,
  type CharsIter,
  decode,
  None,
  type Option,
  ParseError,
  type Place,
  Result,
} from "nextiter";
import { readBytes } from "nextiter/node";
import { plural } from "../common/plural.js";
import { passBadRow } from "./bad-row.js";
import {
  anyLine,
  filled,
  guessLayout,
  isTotal,
  type Layout,
  MAX_ROW,
  mayBeHeader,
} from "./table-layout.js";

export interface Task {
  file: string;
  database: string;
  /** Gets the header, and then each refused row, byte for byte. So it can be mended, and imported into another database. */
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
  /** Whether the user or a byte-order mark has named it. If not, an invalid row stops the import. */
  isEncodingKnown: boolean;
  layout: Layout;
  width: number;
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

/** An invalid byte is replaced, so that the rows after it can be read. */
function textFrom({ file, encoding }: Task, origin?: Place): CharsIter {
  const source = readBytes(file, { start: origin?.byte });
  return chars(source, { name: file, encoding, invalid: "replace", maxLength: MAX_ROW, origin });
}

/** Whether the bytes of a stretch are all valid, so that a U+FFFD in its text was written as such. */
function isValid(file: string, start: Place, end: Place): boolean {
  const row = readBytes(file, { start: start.byte, end: end.byte }).orThrow();
  return decode(row, { encoding: start.encoding }).every((piece) => piece.isOk());
}

function wrongEncoding(file: string, { line }: Place): Error {
  return new Error(
    `${file}:${line}: not valid utf-8; name the encoding, as in --encoding windows-1252, or pass --encoding utf-8 to refuse only such rows`,
  );
}

const MOST_COLUMNS = 2000;

/** To SQLite, names that differ only in case are the same. */
function columnNames(header: string[], onNote: Task["onNote"]): string[] {
  if (header.length > MOST_COLUMNS)
    throw new Error(`the header has ${header.length} columns, and SQLite allows ${MOST_COLUMNS}`);
  if (header.join().includes("\0")) throw new Error("the header has a NUL, which no name may have");
  const written = header.map((name, i) => name.trim() || `column ${i + 1}`);
  const [taken, seen] = [new Set(written.map((name) => name.toLowerCase())), new Set<string>()];
  return written.map((name, i) => {
    const key = name.toLowerCase();
    const isRepeat = seen.has(key);
    seen.add(key);
    if (!isRepeat) return name;
    let count = 2;
    while (taken.has(`${key} ${count}`)) count++;
    taken.add(`${key} ${count}`);
    onNote(
      `column ${i + 1} repeats the name ${JSON.stringify(name)}, and is called ${JSON.stringify(`${name} ${count}`)}`,
    );
    return `${name} ${count}`;
  });
}

function rowOf(layout: Layout): (input: CharsInput) => Option<string[]> {
  const line = anyLine(layout);
  return (input) => (input.eat("\n") || input.eat("\r") ? None : line(input));
}

/** Reads the header, and makes the tables. */
function begin(db: Database.Database, task: Task): Job {
  const { file, rejects, encoding, layout: known, onNote } = task;
  const fingerprint = fingerprintOf(file);
  using input = textFrom(task);
  const layout = input
    .parseNext(() => guessLayout(input, known, /\.tsv$/i.test(file) ? "\t" : ","))
    .orThrow();
  layout.notes.forEach((note) => onNote(note));
  const lines = input.locatedRecords(anyLine(layout)).drop(layout.skip);
  const header = lines.find(({ result }) => filled(result.orThrow()) > 0).value;
  if (header === undefined) throw new Error(`${file} has no header, and no row`);

  const isEncodingKnown = encoding !== undefined || header.end.marked;
  if (!isEncodingKnown && !isValid(file, header.start, header.end))
    throw wrongEncoding(file, header.start);

  const names = columnNames(header.result.orThrow(), onNote);
  db.exec(
    `CREATE TABLE rows (${names.map((name) => `"${name.replaceAll('"', '""')}" TEXT`).join(", ")})`,
  );
  const place = header.end;
  const first = textFrom(task, place).records(rowOf(layout)).untilErr().take(3).collect();
  if (mayBeHeader(first))
    onNote(
      `warning: stored ${JSON.stringify(first[0])} as a row, but it may be part of the header; --skip ${layout.skip + 1} takes the names of the columns from it`,
    );
  const head = Buffer.concat(readBytes(file, { end: place.byte }).orThrow().collect());
  fs.writeFileSync(rejects, head, { flush: true });
  return {
    fingerprint,
    isEncodingKnown,
    layout,
    width: names.length,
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
  const { file, onNote } = task;
  const insert = db.prepare(`INSERT INTO rows VALUES (${Array(job.width).fill("?").join(", ")})`);
  const { size } = fs.statSync(file);
  let uncommitted = 0;
  let last: string[] | undefined;

  function commit(): void {
    checkSameFile(task, job);
    // First, so that the database never counts on rejects that a power cut has lost.
    fs.fsyncSync(rejects);
    db.prepare("INSERT OR REPLACE INTO import_job VALUES (1, ?)").run(JSON.stringify(job));
    db.exec("COMMIT; BEGIN EXCLUSIVE");
    uncommitted = 0;
    task.onProgress(job.place.byte / size);
  }

  function moveTo(end: Place): void {
    job.place = end;
    if (++uncommitted === task.batchSize) commit();
  }

  function refuse(start: Place, end: Place, reason: string): void {
    if (!job.isEncodingKnown && !isValid(file, start, end)) throw wrongEncoding(file, start);
    onNote(reason);
    // Not `raw`, which is decoded, and is only the start of a row that is too long.
    for (const chunk of readBytes(file, { start: start.byte, end: end.byte }).orThrow()) {
      fs.appendFileSync(rejects, chunk);
      job.rejectsSize += chunk.length;
    }
    job.refused++;
    moveTo(end);
  }

  /** Goes on to the end of the file, or past a row that cannot be parsed. It says whether there was such a row. */
  function takeRows(): boolean {
    for (const { result, raw, start, end } of textFrom(task, job.place).locatedRecords(
      rowOf(job.layout),
    )) {
      const at = `${file}:${start.line}:1`;
      if (result.isErr()) {
        if (!(result.error instanceof ParseError)) throw result.error;
        const bad = passBadRow(textFrom(task, start), job.layout, job.width);
        if (!bad.isSure)
          onNote(
            `${at}: where this row ends cannot be told; all before ${bad.end.line}:${bad.end.column} is refused`,
          );
        refuse(start, bad.end, result.error.message);
        return true;
      }
      const { length } = result.value;
      if (length !== job.width)
        refuse(start, end, `${at}: ${plural(length, "field")}, but the header has ${job.width}`);
      else if (raw.includes("\ufffd") && !isValid(file, start, end))
        refuse(start, end, `${at}: this row is not valid ${start.encoding}`);
      else {
        insert.run(result.value);
        job.imported++;
        last = result.value;
        moveTo(end);
      }
    }
    return false;
  }

  while (takeRows());
  commit();
  if (last && job.imported > 1 && isTotal(last))
    onNote(`warning: stored ${JSON.stringify(last)} as a row, but it looks like a row of totals`);
}

function checkNames({ file, database, rejects }: Task): void {
  if (/^(:memory:|\w\w+:|$)/.test(database))
    throw new Error(`${JSON.stringify(database)} names no file, so nothing would be stored`);
  const [own, other] = [file, rejects].map((path) =>
    fs.statSync(path, { bigint: true, throwIfNoEntry: false }),
  );
  if (own && own.dev === other?.dev && own.ino === other.ino)
    throw new Error(
      `${file} is where this import puts its rejects; import it into another database`,
    );
}

/** The job that was saved, or a new one. One that has stopped at the wrong encoding starts again. */
function jobFor(db: Database.Database, task: Task): Job {
  const saved = db.prepare("SELECT json FROM import_job").get() as { json: string } | undefined;
  if (saved === undefined) return begin(db, task);
  const job: Job = JSON.parse(saved.json);
  checkSameFile(task, job);
  checkSameLayout(task, job);
  if (job.isEncodingKnown || task.encoding === undefined) return job;
  const isDone = job.place.byte === fs.statSync(task.file).size;
  if (isDone || /^utf-?8$/i.test(task.encoding)) return { ...job, isEncodingKnown: true };
  db.exec("DROP TABLE rows");
  return begin(db, task);
}

export function importCsv(task: Task): Pick<Job, "imported" | "refused"> {
  checkNames(task);
  const db = new Database(task.database);
  let rejects: number | undefined;
  try {
    // The lock is kept between transactions, so that two runs cannot take turns.
    db.exec("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
    db.exec("CREATE TABLE IF NOT EXISTS import_job (id INTEGER PRIMARY KEY, json TEXT)");
    const job = jobFor(db, task);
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
    // The driver closes the file only when its statements are garbage. A read in the normal mode gives up the lock.
    Result.try(() => db.exec("PRAGMA locking_mode = NORMAL; SELECT 1 FROM sqlite_schema"));
    db.close();
  }
}
