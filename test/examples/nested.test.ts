import fs from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { expect } from "chai";
import { ParseError } from "nextiter";
import { type AsyncIter, fromAsync } from "nextiter/async";
import { responses } from "../../examples/http/http.js";
import { parts } from "../../examples/multipart/multipart.js";
import { members } from "../../examples/tar/tar.js";
import { extract, openArchive } from "../../examples/tar/tar-files.js";
import { rejection } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { output, runExample, tempFolder } from "../support/run.js";
import { listen } from "../support/servers.js";
import { chunksOf } from "../text/chunking.js";

const joined = async (body: AsyncIter<Uint8Array>) => Buffer.concat(await body.collect());

/** Reads `data` cut short at each of `cuts`, which must fail there and close the source. */
async function expectCutShort(
  data: Buffer,
  cuts: number[],
  read: (source: any) => Promise<unknown>,
) {
  for (const cut of cuts) {
    const probe = new Probe([data.subarray(0, cut)]);
    const error = await rejection(read(probe));
    expect(error, `cut at ${cut}`).to.be.instanceOf(ParseError);
    expect([error.offset <= cut, probe.closes]).to.eql([true, 1]);
  }
}

const upTo = (end: number, step = 1) =>
  Array.from({ length: Math.ceil(end / step) }, (_, i) => i * step);

describe("examples/tar", () => {
  const path = tempFolder();
  const LONG = `${"deep/".repeat(22)}naïve.txt`;
  const FILES = {
    "a.txt": "hello",
    empty: "",
    block: "b".repeat(512),
    large: "xyz".repeat(1e5),
    [LONG]: "far",
  };
  const tar = (name: string, ...args: string[]) => {
    output("tar", ["-caf", path(name), "-C", path("in"), ...args]);
    return path(name);
  };

  before(() => {
    fs.mkdirSync(path("in", LONG, ".."), { recursive: true });
    for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path("in", name), text);
    fs.symlinkSync("a.txt", path("in", "link"));
  });

  for (const name of ["gnu.tar", "pax.tar.gz", "ustar.tgz"]) {
    it(`lists and extracts ${name}, as the system's tar made it`, async () => {
      const archive = tar(name, `--format=${name.split(".")[0]}`, ".");
      const listed = output("tar", ["--quoting-style=literal", "-tf", archive]).trim().split("\n");
      expect(
        await openArchive(archive)
          .map((member) => member.name)
          .collect(),
      ).to.eql(listed);
      expect(await extract(openArchive(archive), path(`${name}.out`))).to.eql(["./link"]);
      for (const [file, text] of Object.entries(FILES)) {
        expect(fs.readFileSync(path(`${name}.out`, file), "utf8")).to.equal(text);
      }
    });
  }

  it("refuses a name that would leave the folder, and a link in the folder", async () => {
    for (const name of ["../escaped", path("escaped"), "b/../../escaped"]) {
      const archive = tar("bad.tar", "-P", `--transform=s,a.txt,${name},`, "a.txt");
      const { message } = await rejection(extract(openArchive(archive), path("out")));
      expect(message).to.contain("would leave the target folder");
    }
    fs.mkdirSync(path("linked"));
    fs.symlinkSync(path(), path("linked", "up"));
    const archive = tar("bad.tar", "--transform=s,a.txt,up/escaped,", "a.txt");
    expect((await rejection(extract(openArchive(archive), path("linked")))).message).to.contain(
      "is a link",
    );
    expect(fs.existsSync(path("escaped"))).to.equal(false);
  });

  it("fails wherever the archive is cut short, whether bodies are read or not", async () => {
    const data = fs.readFileSync(tar("two.tar", "a.txt", "block"));
    const cuts = [...upTo(3072, 128), 513, 3071];
    await expectCutShort(data, cuts, (source) => members(source).count());
    await expectCutShort(data, cuts, (source) =>
      members(source).forEach(({ body }) => joined(body.orThrow())),
    );
  });

  it("fails on a wrong gzip checksum, and on what is no archive", async () => {
    const data = fs.readFileSync(tar("sum.tar.gz", "a.txt"));
    data[data.length - 5] ^= 1;
    fs.writeFileSync(path("sum.tar.gz"), data);
    expect((await rejection(openArchive(path("sum.tar.gz")).count())).message).to.contain(
      "incorrect data check",
    );
    expect((await rejection(members([Buffer.alloc(512, "x")]).count())).message).to.equal(
      "byte 0: not a tar header",
    );
  });

  it("is listed by npm start, and extracted by untar", () => {
    const archive = tar("list.tar.gz", "a.txt", "block");
    expect(runExample("parse-file", archive).stdout).to.equal(
      `           5 "a.txt"\n         512 "block"\n${archive}: valid tar, 2 members\n`,
    );
    expect(runExample("untar", archive, path("untarred")).status).to.equal(0);
    expect(fs.readdirSync(path("untarred"))).to.eql(["a.txt", "block"]);
  });
});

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
});

describe("examples/multipart", () => {
  const readAll = (source: any, type: string | undefined) =>
    parts(source, type)
      .map(async ({ name, filename, body }) => [
        name,
        filename,
        String(await joined(body.orThrow())),
      ])
      .collect();

  async function encoded(content: string) {
    const form = new FormData();
    form.append("note", "héllo");
    form.append('a "b"', new Blob([content]), "é; name=x.txt");
    form.append("empty", "");
    const response = new Response(form);
    return {
      type: response.headers.get("content-type")!,
      data: Buffer.from(await response.arrayBuffer()),
    };
  }

  it("reads what fetch sends to a server", async () => {
    using server = await listen(
      createServer(async (request, response) => {
        response.end(JSON.stringify(await readAll(request, request.headers["content-type"])));
      }),
    );
    const body = new FormData();
    body.append("file", new Blob(["x".repeat(1e6)]), "x.txt");
    const response = await fetch(`http://127.0.0.1:${server.port}`, { method: "POST", body });
    expect(await response.json()).to.eql([["file", "x.txt", "x".repeat(1e6)]]);
  });

  it("reads a file full of near-misses of the boundary, however it is cut", async () => {
    // The boundary is random, so the file is put in afterwards.
    const { type, data } = await encoded("CONTENT");
    const delimiter = `\r\n--${type.split("boundary=")[1]}`;
    const misses = upTo(delimiter.length).map((n) => `${delimiter.slice(0, n)}?`);
    const content = `${misses.join("")}${delimiter.slice(1)}${delimiter.slice(0, -1)}`;
    const form = Buffer.from(String(data).replace("CONTENT", content));
    for (const size of [1, 7, 61, Infinity]) {
      expect(await readAll(chunksOf(form, [size]), type)).to.eql([
        ["note", undefined, "héllo"],
        ['a "b"', "é; name=x.txt", content],
        ["empty", undefined, ""],
      ]);
    }
  });

  it("fails wherever the form is cut short, whether bodies are read or not", async () => {
    const { type, data } = await encoded("abc");
    const cuts = upTo(data.lastIndexOf("--") + 2);
    await expectCutShort(data, cuts, (source) => readAll(source, type));
    await expectCutShort(data, cuts, (source) => parts(source, type).count());
  });
});
