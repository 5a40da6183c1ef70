import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** PostgreSQL refuses to run as root, so root runs it as nobody. */
const USER = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};

const program = (name) => join(process.env.POSTGRES_BIN ?? "", name);

function untilReady(server) {
  return new Promise((resolve, reject) => {
    const log = [];
    createInterface(server.stderr).on("line", (line) => {
      log.push(line);
      if (line.includes("ready to accept connections")) resolve();
    });
    server.on("error", reject);
    server.on("close", () => reject(new Error(`postgres stopped:\n${log.join("\n")}`)));
  });
}

/** Starts an empty database that listens only on a socket in a folder of its own. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "nextiter-postgres-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  if (USER.uid) chownSync(folder, USER.uid, USER.gid);
  const options = { ...USER, cwd: folder, encoding: "utf8" };
  const settings = ["--username=test", "--auth=trust", "--no-locale", "--no-sync"];
  const { status, stderr, error } = spawnSync(program("initdb"), ["data", ...settings], options);
  if (status !== 0) {
    const advice = "POSTGRES_BIN should name the folder that has it";
    throw new Error(`initdb failed (${advice}): ${error?.message ?? stderr}`);
  }
  const address = ["-h", "", "-k", folder, "-p", "5432"];
  const server = spawn(program("postgres"), ["-D", "data", ...address], options);
  await untilReady(server);
  return {
    connection: { host: folder, port: 5432, user: "test", database: "postgres" },
    async stop() {
      server.kill("SIGINT");
      await once(server, "close");
    },
  };
}
