// Copies a paged, rate-limited and unreliable HTTP API into SQLite. The job is in api/job.ts.
// The first Ctrl-C takes no more and finishes what has begun, and the second cancels.
// npm run example paged-api [DATABASE [ORIGIN]]
import Database from "libsql";
import { copyItems } from "./api/job.js";
import { type Item, serveApi } from "./api/server.js";

const PER_SECOND = 25;
const [file = ":memory:", origin] = process.argv.slice(2);
using own = origin ? null : await serveApi({ pages: 4, perSecond: PER_SECOND, dropEvery: 11 });

const [stop, cancel] = [new AbortController(), new AbortController()];
process.on("SIGINT", () => {
  if (stop.signal.aborted) return cancel.abort(new Error("cancelled"));
  stop.abort(new Error("stopped"));
  console.log("finishing what has begun; press Ctrl-C again to cancel");
});

const db = new Database(file);
db.exec("CREATE TABLE IF NOT EXISTS items (id INTEGER PRIMARY KEY, name TEXT)");
const insert = db.prepare("INSERT OR REPLACE INTO items VALUES (:id, :name)");
const store = { write: async (item: Item) => void insert.run(item), close: () => db.close() };

const options = { perSecond: PER_SECOND, stop: stop.signal, cancel: cancel.signal };
const { stored, outcome } = await copyItems(origin ?? own!.origin, store, options);
console.log(`stored ${stored} items`);
if (outcome.isErr()) {
  console.error(`not all: ${(outcome.error as Error).message}`);
  process.exit(1);
}
if (own) {
  const { dropped, refused, tooEarly } = own.seen;
  console.log(`through ${dropped} dropped connections and ${refused} answers of 429`);
  console.log(`${tooEarly} requests came before their Retry-After`);
}
