// A server and a client that speak the protocol of frames.ts. The server answers in capitals.
// npm run example frames-echo
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { bytesAsync } from "nextiter/async";
import { writeTo } from "nextiter/node";
import { frame, framed, GREETING, greeting } from "./frames/frames.js";

/** Greets the peer, and gives its frames. Closing them closes the socket. */
async function handshake(socket: Socket, name: string) {
  socket.write(GREETING);
  // A length past the limit is refused before anything is allocated for it.
  const input = bytesAsync(socket, { name, maxLength: 65_536 });
  const greeted = await input.parseNext(greeting);
  if (greeted.isErr()) await input.close();
  greeted.orThrow();
  return input
    .records(frame)
    .orThrow()
    .map((payload) => String(Buffer.from(payload)));
}

const server = createServer(async (socket) => {
  try {
    const requests = await handshake(socket, "client");
    await writeTo(
      socket,
      requests.map((text) => framed(Buffer.from(text.toUpperCase()))),
    );
  } catch (error) {
    console.log(`the server hung up: ${(error as Error).message}`);
  }
});
await once(server.listen(0, "127.0.0.1"), "listening");

const socket = connect((server.address() as AddressInfo).port, "127.0.0.1");
await using replies = await handshake(socket, "server");
for (const text of ["hello", "wörld"]) {
  socket.write(framed(Buffer.from(text)));
  console.log(`${text} -> ${(await replies.next()).unwrap()}`);
}
socket.write(Buffer.from([0xff, 0xff, 0xff, 0xff]));
await replies.count();
server.close();
