// Copies a paged, rate-limited and unreliable HTTP API into SQLite. The job is in api/job.ts.
// npm run example paged-api
import Database from "libsql";
import { copyItems } from "./api/job.js";
import { type Item, serveApi } from "./api/server.js";

const PER_SECOND = 25;

using api = await serveApi({ pages: 4, perSecond: PER_SECOND, dropEvery: 11 });

const db = new Database(":memory:");
db.exec("CREATE TABLE items (id INTEGER, name TEXT)");
const insert = db.prepare("INSERT INTO items VALUES (:id, :name)");

const store = {
  write: async (item: Item) => void insert.run(item),
  close() {
    const counts = db.prepare("SELECT count(*), count(DISTINCT id) FROM items").raw().get();
    const [rows, ids] = counts as number[];
    db.close();
    console.log(`closed the database with ${rows} rows, for ${ids} items`);
  },
};

const written = await copyItems(api.origin, store, PER_SECOND);
const { dropped, refused, tooEarly } = api.seen;
console.log(
  `wrote ${written} items, through ${dropped} dropped connections and ${refused} answers of 429`,
);
console.log(`${tooEarly} requests came before their Retry-After`);
