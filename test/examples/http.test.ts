import { once } from "node:events";
import { createServer, get } from "node:http";
import { connect, createServer as createTcpServer } from "node:net";
import { expect } from "chai";
import { fromAsync } from "nextiter/async";
import { responses } from "../../examples/http/http.js";
import { rejection } from "../support/async.js";
import { listen } from "../support/servers.js";
import { chunksOf } from "../text/chunking.js";
import { expectCutShort, joined, upTo } from "./bodies.js";

describe("examples/http", () => {
  const LARGE = "0123456789".repeat(50_000);
  const serve = () =>
    listen(
      createServer(({ url }, response) => {
        if (url === "/none") return void response.writeHead(204).end();
        if (url === "/length") return void response.setHeader("X-Two", ["a", "b"]).end(LARGE);
        response.write("ab");
        response.write(LARGE);
        response.addTrailers({ "X-Sum": "1" });
        response.end();
      }),
    );
  const request = (url: string, version = "1.1") =>
    `GET ${url} HTTP/${version}\r\nHost: here\r\n\r\n`;

  it("reads one response after another on a connection, whether or not their bodies are read", async () => {
    using server = await serve();
    const socket = connect(server.port, "127.0.0.1");
    const all = fromAsync(responses(socket));
    const fetch = async (url: string) => (socket.write(request(url)), (await all.next()).unwrap());

    const withLength = await fetch("/length");
    expect([withLength.status, withLength.headers.get("x-two")]).to.eql([200, "a, b"]);
    expect(String(await joined(withLength.body))).to.equal(LARGE);
    expect(String(await joined((await fetch("/chunked")).body))).to.equal(`ab${LARGE}`);
    const unread = [await fetch("/chunked"), await fetch("/length")];
    const empty = await fetch("/none");
    expect([empty.status, await empty.body.count()]).to.eql([204, 0]);
    for (const { body } of unread)
      expect((await rejection(body.next())).message).to.contain("skipped");
    await all.close();
    expect(socket.destroyed).to.equal(true);
  });

  it("reads a body that lasts until the connection closes", async () => {
    using server = await serve();
    const socket = connect(server.port, "127.0.0.1");
    socket.write(request("/chunked", "1.0"));
    const bodies = await fromAsync(responses(socket))
      .map(({ body }) => joined(body))
      .collect();
    expect(bodies.map(String)).to.eql([`ab${LARGE}`]);
  });

  it("fails wherever a response is cut short", async () => {
    for (const rest of [
      "Content-Length: 2\r\n\r\nab",
      "Transfer-Encoding: chunked\r\n\r\n2;x\r\nab\r\n0\r\nA: 1\r\n\r\n",
    ]) {
      const data = Buffer.from(`HTTP/1.1 200 OK\r\n${rest}`);
      const read = (source: any) =>
        fromAsync(responses(source))
          .map(({ body }) => joined(body))
          .collect();
      expect((await read(chunksOf(data, [1]))).map(String)).to.eql(["ab"]);
      await expectCutShort(data, upTo(data.length).slice(1), read);
      await expectCutShort(data, upTo(data.length).slice(1), (source) =>
        fromAsync(responses(source)).count(),
      );
    }
  });

  /** The fields of a response as the example reads them, and as node:http does. */
  async function readByBoth(fields: string) {
    const data = Buffer.from(`HTTP/1.1 200 OK\r\n${fields}\r\nContent-Length: 0\r\n\r\n`, "latin1");
    using server = await listen(createTcpServer((peer) => peer.resume().end(data)));
    const [response] = await once(
      get({ host: "127.0.0.1", port: server.port, insecureHTTPParser: true }),
      "response",
    );
    response.resume();
    const { headers } = (await fromAsync(responses([data])).first()).unwrap();
    return [headers, response.headers] as any[];
  }

  it("keeps two cookies apart", async () => {
    const [ours, nodes] = await readByBoth(
      "Set-Cookie: a=1; Expires=Thu, 01 Jan 2099\r\nSet-Cookie: b=2",
    );
    expect(ours.getSetCookie()).to.eql(nodes["set-cookie"]).and.have.length(2);
  });

  for (const value of ["voil\xc3\xa0", "\xa0a\x82\x85", "a\r\n b"]) {
    it(`gives the value ${escape(value)} as node:http does`, async () => {
      const [ours, nodes] = await readByBoth(`X: ${value}`);
      expect(ours.get("x")).to.equal(nodes.x);
    });
  }

  it("refuses a NUL or a lone CR in a value, at its position", async () => {
    for (const value of ["a\0b", "a\rb"]) {
      const data = Buffer.from(`HTTP/1.1 200 OK\r\nX: ${value}\r\n\r\n`);
      expect((await rejection(fromAsync(responses([data])).count())).message).to.match(
        /^byte 17: expected a field/,
      );
    }
  });
});
