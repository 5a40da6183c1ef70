// Reads events from a server that never ends its reply, and hangs up after the last one it wants.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { charsAsync } from "nextiter/async";
import { event } from "./sse.js";

const server = createServer((_, response) => {
  response.setHeader("Content-Type", "text/event-stream").write(": a comment\n\n");
  let id = 0;
  const ticking = setInterval(() => response.write(`id: ${++id}\ndata: tick\ndata: ${id}\n\n`), 5);
  response.on("close", () => (clearInterval(ticking), server.close()));
});
await once(server.listen(0, "127.0.0.1"), "listening");

const { body } = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
for await (const { id, data } of charsAsync(body!).records(event).orThrow().take(3)) {
  console.log(`event ${id}: ${JSON.stringify(data)}`);
}
server.closeAllConnections();
