import { once } from "node:events";
import { createServer } from "node:http";
import { Duplex, Readable, Writable } from "node:stream";
import { expect } from "chai";
import { WebSocket } from "ws";
import { accept, messages } from "../../examples/websocket/websocket.js";
import { deferred, rejection, tick } from "../support/async.js";
import { listen } from "../support/servers.js";

/** The `ws` client, connected to the example. `onData` sees what the client sends. */
async function connect(wrap = (socket: Duplex) => socket) {
  const received = deferred<unknown[]>();
  const http = createServer().on("upgrade", (request, socket, head) =>
    accept(request, wrap(socket), head).collect().then(received.resolve, received.reject),
  );
  const server = await listen(http);
  const client = new WebSocket(server.url);
  const pongs: string[] = [];
  client.on("pong", (data) => pongs.push(String(data)));
  await once(client, "open");
  return { ...server, client, pongs, received: received.promise };
}

const LONG = Buffer.alloc(200, "long");
const SENT = ["héllo", LONG, ""];

function talk(client: WebSocket): void {
  const text = Buffer.from("héllo");
  client.ping("one");
  client.send(text.subarray(0, 2), { binary: false, fin: false });
  client.ping("two");
  client.send(text.subarray(2));
  client.pong("unasked");
  client.send(LONG);
  client.send("");
  client.close(4000);
}

/** `socket`, whose input comes in pieces that end at each position that `isCut`, with a wait after each. */
function cutUp(socket: Duplex, isCut: (position: number) => boolean): Duplex {
  let position = 0;
  async function* pieces() {
    for await (const chunk of socket.iterator({ destroyOnReturn: false })) {
      let start = 0;
      for (let end = 1; end <= chunk.length; end++) {
        if (!isCut(++position) && end < chunk.length) continue;
        yield chunk.subarray(start, (start = end));
        await tick();
      }
    }
  }
  const writable = new Writable({
    write: (chunk, _, done) => socket.write(chunk, done),
    destroy: (error, done) => (socket.end(), done(error)),
  });
  return Duplex.from({ readable: Readable.from(pieces(), { objectMode: false }), writable });
}

/** A connection whose client sends `frames`, masked with zeros, and hangs up. */
function sending(...frames: [first: number, payload?: string | number[]][]): Duplex {
  const sent = frames.map(([first, payload = ""]) => {
    const data = Buffer.from(payload as string);
    return Buffer.from([first, 0x80 | data.length, 0, 0, 0, 0, ...data]);
  });
  return new Duplex({
    read() {
      this.push(sent.shift() ?? null);
    },
    write: (_, __, done) => done(),
  });
}

describe("the WebSocket example", () => {
  async function expectConversation(wrap?: (socket: Duplex) => Duplex) {
    using peer = await connect(wrap);
    talk(peer.client);
    const [[code], received] = await Promise.all([once(peer.client, "close"), peer.received]);
    expect([received, peer.pongs, code]).to.eql([SENT, ["one", "two"], 4000]);
  }

  it("joins the fragments of the ws client, answers its pings, and closes", () =>
    expectConversation());

  it("answers each ping once, wherever the frames are cut", async () => {
    for (let cut = 1; cut < 270; cut++)
      await expectConversation((socket) => cutUp(socket, (position) => position === cut));
    await expectConversation((socket) => cutUp(socket, () => true));
  }).timeout(30_000);

  it("reads a length of 64 bits", async () => {
    using peer = await connect();
    peer.client.send("x".repeat(70_000));
    peer.client.close();
    expect(await peer.received).to.eql(["x".repeat(70_000)]);
  });

  it("notices a client that goes away in the middle of a message", async () => {
    using peer = await connect();
    peer.client.send("half", { fin: false });
    peer.client.ping();
    await once(peer.client, "pong");
    peer.client.terminate();
    expect((await rejection(peer.received)).message).to.contain("in the middle of a message");
  });

  it("tells a frame that is cut short from a bad one", async () => {
    const read = (...data: number[]) =>
      rejection(messages(Readable.from([Buffer.from(data)]) as Duplex).collect());
    expect(await read(0x81, 0x85, 0, 0, 0, 0, 104)).to.include({ atEnd: true });
    expect(await read(0x81, 0x01, 104)).to.include({
      atEnd: false,
      reason: "a client must mask its frames",
    });
  });

  for (const [problem, ...frames] of [
    ["out of place", [0x80]],
    ["out of place", [0x01], [0x81]],
    ["unknown kind", [0x83]],
    ["unknown kind", [0xc1]],
    ["whole and short", [0x09]],
    ["not valid", [0x81, [0xff]]],
    ["middle of a message", [0x01], [0x88]],
  ] as [string, ...any[]][]) {
    it(`refuses ${JSON.stringify(frames)}`, async () => {
      const error = await rejection(messages(sending(...frames)).collect());
      expect(error.message).to.contain(problem);
    });
  }
});
