import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { Duplex, PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";
import { expect } from "chai";
import { borrowStream, bytesAsync, charsAsync, fromAsync, linesAsync } from "../../src/async.js";
import { type CharsInput, None, Ok, Some } from "../../src/index.js";
import { writeTo } from "../../src/node/index.js";
import { deferred, rejection, tick } from "../support/async.js";
import { needs } from "../support/needs.js";
import { listen, tlsIdentity } from "../support/servers.js";

const command = (input: CharsInput) => Some(input.expect(/\w+\n/, "a command"));

describe("a server can answer an Err", () => {
  const READERS: Record<
    string,
    [read: (socket: Socket) => AsyncIterable<any>, request: string | Buffer]
  > = {
    "of a record": [(socket) => charsAsync(socket).records(command), "?\n"],
    "of invalid bytes": [
      (socket) => charsAsync(socket).records(command),
      Buffer.of(0x61, 0xff, 10),
    ],
    "of a long line": [(socket) => linesAsync(socket, { maxLength: 3 }), "too long"],
  };
  const answering = (
    read: (socket: Socket) => AsyncIterable<any>,
    reply: string,
    done = () => {},
  ) =>
    listen(
      createServer(async (socket) => {
        for await (const result of read(socket)) {
          await tick();
          if (result.isErr()) socket.end(reply);
        }
        done();
      }),
    );

  for (const [name, [read, request]] of Object.entries(READERS)) {
    it(name, async () => {
      using server = await answering(read, "ERR");
      const client = connect(server.port, "127.0.0.1");
      client.write(request);
      expect(await text(client)).to.equal("ERR");
    });
  }

  it("with a reply that takes a while to send, to a client that is still sending", async () => {
    const reply = "E".repeat(2e7);
    using server = await answering(READERS["of a record"][0], reply);
    const client = connect(server.port, "127.0.0.1");
    client.write("?\n".repeat(2e6));
    await sleep(100);
    expect((await text(client)).length).to.equal(reply.length);
  });

  it("and gives up on a client that never reads it", async () => {
    needs("a socket that shows the progress of a write");
    const done = deferred();
    using server = await answering(READERS["of a record"][0], "E".repeat(5e7), done.resolve);
    const client = connect(server.port, "127.0.0.1").on("error", () => {});
    client.write("?\n");
    await done.promise;
    expect([...server.sockets].filter((socket) => !socket.destroyed)).to.eql([]);
    client.destroy();
  });
});

describe("a client that has ended its side gets every answer", () => {
  const answers = (socket: Socket) =>
    linesAsync(socket)
      .orThrow()
      .map((line) => sleep(2, `<${line}>`));
  const SERVERS: Record<string, (socket: Socket) => Promise<unknown>> = {
    "from a loop": async (socket) => {
      for await (const answer of answers(socket)) socket.write(answer);
    },
    "from writeTo": (socket) => writeTo(socket, answers(socket)),
  };
  for (const [name, serve] of Object.entries(SERVERS)) {
    it(name, async () => {
      using server = await listen(
        createServer({ allowHalfOpen: true }, (socket) => serve(socket).then(() => socket.end())),
      );
      expect(await text(connect(server.port, "127.0.0.1").end("a\nb\nc"))).to.equal("<a><b><c>");
    });
  }
});

describe("borrowStream", () => {
  it("hands a socket to TLS, whose first bytes came in the same chunk as the greeting", async () => {
    const { key, cert } = tlsIdentity();
    const sizes: number[] = [];
    using server = await listen(
      createServer(async (socket) => {
        const input = bytesAsync(borrowStream(socket).timeout(1e6));
        const greeting = await input.parseNext((c) => c.line());
        sizes.push(socket.bytesRead);
        await input.close();
        const secure = new tls.TLSSocket(socket, { isServer: true, key, cert });
        secure.once("data", (data) => secure.end(`${greeting.unwrap()} ${data}`));
      }),
    );

    const plain = connect(server.port, "127.0.0.1");
    let greeting = "STARTTLS\r\n";
    const wire = new Duplex({
      read() {},
      write(chunk, _, done) {
        plain.write(Buffer.concat([Buffer.from(greeting), chunk]), done);
        greeting = "";
      },
    });
    plain.on("data", (chunk) => wire.push(chunk)).on("end", () => wire.push(null));
    const client = tls.connect({ socket: wire, ca: cert, servername: "localhost" });
    client.write("secret");
    expect([await text(client), sizes[0] > 100]).to.eql(["STARTTLS secret", true]);
    plain.destroy();
  });

  it("gives back what was read ahead, even after the peer has ended", async () => {
    const got = deferred<string[]>();
    using server = await listen(
      createServer(async (socket) => {
        const input = bytesAsync(borrowStream(socket));
        const first = await input.parseNext((c) => c.line());
        await sleep(30);
        await input.close();
        got.resolve([first.unwrap(), await text(socket)]);
      }),
    );
    connect(server.port, "127.0.0.1").end("HELLO\nrest");
    expect(await got.promise).to.eql(["HELLO", "rest"]);
  });

  /** A stream of each kind, and the way to add to it and to end it. */
  function streams(): [stream: any, send: (text: string) => void, end: () => void][] {
    const node = new PassThrough();
    let controller!: ReadableStreamDefaultController;
    const web = new ReadableStream({ start: (c) => void (controller = c) });
    return [
      [node, (text) => node.write(text), () => node.end()],
      [web, (text) => controller.enqueue(Buffer.from(text)), () => controller.close()],
    ];
  }

  it("loses no chunk to a timeout", async () => {
    for (const [stream, send, end] of streams()) {
      expect((await rejection(borrowStream(stream).timeout(5).next())).name).to.equal(
        "TimeoutError",
      );
      send("late");
      end();
      expect(await text(stream)).to.equal("late");
    }
  });

  it("loses no chunk to a close, however soon after it came", async () => {
    for (let ticks = 0; ticks < 8; ticks++) {
      for (const [stream, send, end] of streams()) {
        const borrowed = borrowStream(stream).timeout(1e6);
        const pending = borrowed.next();
        send("a");
        for (let i = 0; i < ticks; i++) await Promise.resolve();
        await borrowed.close();
        end();
        expect(`${(await pending).value ?? ""}${await fromAsync(stream).join("")}`).to.equal("a");
      }
    }
  });

  it("lets one bytesAsync follow another", async () => {
    for (const [stream, send, end] of streams()) {
      send("one\ntwo\nthree");
      end();
      for (const line of ["one", "two"]) {
        await using input = bytesAsync(borrowStream<Uint8Array>(stream));
        expect(await input.parseNext((c) => c.line())).to.eql(Ok(line));
      }
      expect(await linesAsync(stream).tryCollect()).to.eql(Ok(["three"]));
    }
  });

  it("leaves no listener, and lets the stream flow again", async () => {
    const stream = new PassThrough();
    const listeners = () =>
      stream
        .eventNames()
        .map((name) => [name, stream.listenerCount(name)])
        .filter(([, n]) => n);
    const before = listeners();
    stream.write("a");
    await borrowStream(stream).first();
    expect(listeners()).to.eql(before);
    await tick();
    stream.write("b");
    expect(String((await once(stream, "data"))[0])).to.equal("b");
  });

  it("throws a stream's error, or says that it was cut short, and refuses what is no stream", async () => {
    const boom = new Error("boom");
    expect(await rejection(borrowStream(new PassThrough().destroy(boom)).next())).to.equal(boom);
    expect((await rejection(borrowStream(new PassThrough().destroy()).next())).message).to.contain(
      "before its end",
    );
    expect(await borrowStream(Readable.from([])).next()).to.eql(None);
    expect(() => borrowStream([] as never)).to.throw(
      TypeError,
      "stream must be a Node or web stream",
    );
  });
});
