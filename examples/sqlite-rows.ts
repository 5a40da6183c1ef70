// A SQLite statement as a resource: prepared at the first pull, and freed on every way out.
// npm run example sqlite-rows
import { None, resource, Some, type StopIter } from "nextiter";
import initSqlJs, { type Database, type ParamsObject, type Statement } from "sql.js";

let latest: Statement | undefined;

function rows(db: Database, sql: string): StopIter<ParamsObject> {
  return resource({
    open: () => (latest = db.prepare(sql)),
    next: (statement) => (statement.step() ? Some(statement.getAsObject()) : None),
    close: (statement) => statement.free(),
  });
}

/** Asks sql.js itself, which refuses to run a freed statement. */
function state(): string {
  try {
    latest?.step();
    return "the statement is open";
  } catch (refusal) {
    return `sql.js says: ${refusal}`;
  }
}

void initSqlJs().then(({ Database }) => {
  const db = new Database();
  db.run("CREATE TABLE planets (name TEXT, moons INTEGER)");
  db.run("INSERT INTO planets VALUES ('Venus', 0), ('Earth', 1), ('Mars', 2)");

  for (const planet of rows(db, "SELECT * FROM planets")) {
    console.log(`for…of read ${planet.name}`);
    if (planet.moons === 1) break;
  }
  console.log(`after break, ${state()}`);

  {
    using planets = rows(db, "SELECT name FROM planets ORDER BY moons DESC");
    console.log(`by hand read ${planets.next().unwrap().name}`);
    console.log(`inside using, ${state()}`);
  }
  console.log(`after using, ${state()}`);
  db.close();
});
