import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import pg from "pg";
import Cursor from "pg-cursor";
import QueryStream from "pg-query-stream";
import { startPostgres } from "./postgres-server.mjs";
import { project } from "./support.mjs";

const NUMBERS = "select generate_series(1, 1000) as n";
/** A query that is as slow as the test likes: it waits for a lock that another connection holds. */
const SLOW = "select 1 as n from pg_advisory_xact_lock(1)";

const rejection = (promise) =>
  promise.then(
    () => expect.fail("it did not reject"),
    (error) => error,
  );

describe("over a PostgreSQL server", () => {
  let None, Some, fromAsync, resourceAsync;
  let server, client, other;

  before(async () => {
    const load = createRequire(join(project(), "main.js"));
    ({ None, Some } = load("nextiter"));
    ({ fromAsync, resourceAsync } = load("nextiter/async"));
    server = await startPostgres();
  });
  after(() => server?.stop());

  beforeEach(async () => {
    client = new pg.Client(server.connection);
    other = new pg.Client(server.connection);
    await Promise.all([client.connect(), other.connect()]);
    await other.query("select pg_advisory_lock(1)");
  });
  afterEach(() => Promise.all([client.end(), other.end()]));

  /** What the server says that the client is doing. */
  async function activity() {
    const sql = "select state, wait_event from pg_stat_activity where pid = $1";
    const [{ state, wait_event }] = (await other.query(sql, [client.processID])).rows;
    return wait_event === "advisory" ? "blocked" : state;
  }

  async function untilBlocked() {
    while ((await activity()) !== "blocked") await sleep(5);
  }

  async function expectFreeConnection() {
    expect(await activity()).to.equal("idle");
    expect((await client.query("select 7 as n")).rows).to.eql([{ n: 7 }]);
  }

  const READERS = {
    "pg-cursor": (sql) =>
      resourceAsync({
        open: () => client.query(new Cursor(sql)),
        next: (cursor) => cursor.read(10).then((rows) => (rows.length > 0 ? Some(rows) : None)),
        close: (cursor) => cursor.close(),
      }).flatten(),
    "pg-query-stream": (sql) =>
      fromAsync(client.query(new QueryStream(sql, [], { batchSize: 10 }))),
  };
  const LIMITS = {
    TimeoutError: (rows) => rows.timeout(100),
    AbortError(rows) {
      const controller = new globalThis.AbortController();
      void untilBlocked().then(() => controller.abort());
      return rows.withSignal(controller.signal);
    },
  };

  for (const [driver, rowsOf] of Object.entries(READERS)) {
    describe(driver, () => {
      it("gives every row", async () => {
        expect(await rowsOf(NUMBERS).fold(0, (sum, row) => sum + row.n)).to.equal(500_500);
        await expectFreeConnection();
      });

      it("frees the connection when the reader stops early", async () => {
        expect(await rowsOf(NUMBERS).take(2).collect()).to.eql([{ n: 1 }, { n: 2 }]);
        await expectFreeConnection();
      });

      it("passes on the error of a query that fails part way", async () => {
        const rows = rowsOf("select 1 / (50 - n) from generate_series(1, 100) as n");
        expect((await rejection(rows.count())).message).to.equal("division by zero");
        expect((await client.query("select 7 as n")).rows).to.eql([{ n: 7 }]);
      });

      for (const [name, limit] of Object.entries(LIMITS)) {
        it(`throws ${name} while the query still runs, and close() waits for that`, async () => {
          const rows = limit(rowsOf(SLOW));
          expect((await rejection(rows.collect())).name).to.equal(name);
          let isClosed = false;
          const closing = rows.close().then(() => (isClosed = true));
          await untilBlocked();
          expect(isClosed).to.equal(false);
          await other.query("select pg_advisory_unlock(1)");
          await closing;
          await expectFreeConnection();
        });
      }
    });
  }
});
