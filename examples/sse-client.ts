// Follows a stream of events through a stall and a dropped connection, and misses none.
// npm run example sse-client
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { print } from "./common/print.js";
import { follow } from "./sse/event-source.js";

// Each connection gets two events. Then the first one stalls, and the others are cut.
const server = createServer((request, response) => {
  const seen = Number(request.headers["last-event-id"] ?? 0);
  console.log(`the server resumes after ${seen}`);
  const events = [seen + 1, seen + 2].map((id) => `id: ${id}\ndata: tick ${id}\n\n`);
  response.setHeader("Content-Type", "text/event-stream").write(events.join(""));
  if (seen > 0) setTimeout(() => response.destroy(), 50);
});
await once(server.listen(0, "127.0.0.1"), "listening");

const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
for await (const { data } of follow(url, { delayMs: 20, silenceMs: 1000 }).take(5)) print(data);
server.close().closeAllConnections();
