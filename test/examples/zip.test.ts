import { randomBytes } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import { expect } from "chai";
import express from "express";
import fc from "fast-check";
import { type AsyncRandomAccess, bytesAsync } from "nextiter/async";
import { openFileAsync } from "nextiter/node";
import { extract } from "../../examples/common/extract.js";
import { blobRanges, httpRanges } from "../../examples/zip/ranges.js";
import { mtimeOf } from "../../examples/zip/zip-format.js";
import { Zip } from "../../examples/zip/zip.js";
import { rejection } from "../support/async.js";
import { itAtLength, runs, sized } from "../support/length.js";
import { mutationsOf } from "../support/mutations.js";
import { output, runExample, tempFolder } from "../support/run.js";
import { listen } from "../support/servers.js";

const inMemory = (data: Uint8Array): AsyncRandomAccess => ({
  size: data.length,
  readAt: (at, length) => data.subarray(at, at + length),
});

/** Each file of an archive, by name. */
async function contents(source: AsyncRandomAccess) {
  await using zip = await Zip.open(source);
  const files: Record<string, Buffer> = {};
  for await (const member of zip.entries())
    if (member.kind === "file")
      files[member.name] = Buffer.concat(await zip.body(member).orThrow().collect());
  return files;
}

describe("the ZIP example", () => {
  const path = tempFolder();
  const FILES = {
    "a.txt": Buffer.from("hello\n".repeat(50_000)),
    empty: Buffer.alloc(0),
    "folder/é日.bin": randomBytes(200_000),
  };
  before(() => {
    fs.mkdirSync(path("tree/folder"), { recursive: true });
    for (const [name, data] of Object.entries(FILES)) fs.writeFileSync(path("tree", name), data);
  });

  let made = 0;
  /** Runs a command in the tree that writes the archive $OUT. */
  function shell(command: string, env = {}): string {
    const OUT = path(`${made++}.zip`);
    output("sh", ["-c", command], {
      cwd: path("tree"),
      env: { ...process.env, LC_ALL: "C.UTF-8", OUT, ...env },
    });
    return OUT;
  }
  const python = (body: string, file = "os.environ['OUT']") =>
    shell(`python3 -c "$CODE" ${file.includes("stdout") ? '| cat > "$OUT"' : ""}`, {
      CODE: `import os, sys, zipfile\nNAMES = ${JSON.stringify(Object.keys(FILES))}\nwith zipfile.ZipFile(${file}, "w", zipfile.ZIP_DEFLATED) as z:\n  ${body}`,
    });
  it("keeps modes and times, as Info-ZIP and Python write them", async () => {
    const names = ["folder", "folder/é日.bin"];
    const facts = (top: string) =>
      names.map((name) => fs.statSync(path(top, name))).map(({ mode, mtimeMs }) => [mode, mtimeMs]);
    fs.chmodSync(path("tree/folder"), 0o700);
    for (const [i, write] of [
      () => python(`for name in ${JSON.stringify(names)}: z.write(name)`),
      () => shell('zip -qr "$OUT" folder'),
    ].entries()) {
      // Only Info-ZIP can say an odd second.
      for (const name of names) fs.utimesSync(path("tree", name), 0, 1e9 + i);
      expect(runExample("unzip", write(), path(`kept${i}`)).status).to.equal(0);
      expect(facts(`kept${i}`)).to.eql(facts("tree"));
    }
  });

  itAtLength("extracts a member that is larger than all the memory which it takes", () => {
    const megabytes = sized(600, 310);
    const archive = python(
      `with z.open("zeros", "w") as f: [f.write(bytes(10**6)) for _ in range(${megabytes})]`,
    );
    const peak =
      "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
    const kB = output(process.execPath, [
      "--import",
      peak,
      "scripts/run-example.mjs",
      "unzip",
      archive,
      path("large"),
    ]);
    expect([fs.statSync(path("large/zeros")).size, Number(kB) < 300_000]).to.eql([
      megabytes * 1e6,
      true,
    ]);
    fs.rmSync(path("large/zeros"));
  });

  const patched = (file: string, change: (data: Buffer, entry: number) => unknown) => {
    const data = fs.readFileSync(file);
    change(data, data.indexOf("PK\x01\x02"));
    return data;
  };
  const replace = (data: Buffer, from: string, to: string) =>
    data.write(data.toString("latin1").replaceAll(from, to), "latin1");

  for (const [name, write] of Object.entries({
    "Info-ZIP, deflated": () => shell('zip -qr "$OUT" .'),
    "Info-ZIP, stored": () => shell('zip -qr0 "$OUT" .'),
    "Info-ZIP, in the C locale": () => shell('zip -qr "$OUT" .', { LC_ALL: "C" }),
    "Info-ZIP, as ZIP64": () => shell('zip -qr -fz "$OUT" .'),
    "Info-ZIP, with data descriptors": () => shell('zip -qr - . | cat > "$OUT"'),
    "Info-ZIP, with a comment": () => shell('echo "a comment" | zip -qrz "$OUT" .'),
    "Info-ZIP, after other bytes": () =>
      shell('zip -qr "$OUT.zip" . && cat a.txt "$OUT.zip" > "$OUT"'),
    "Info-ZIP, after other bytes that its offsets count": () =>
      shell('zip -qr "$OUT.zip" . && cat a.txt "$OUT.zip" > "$OUT" && zip -qA "$OUT"'),
    "Info-ZIP, as ZIP64 after other bytes": () =>
      shell('zip -qr -fz "$OUT.zip" . && cat a.txt "$OUT.zip" > "$OUT"'),
    Python: () => python("[z.write(n) for n in NAMES]"),
    "Python, with data descriptors": () =>
      python("[z.write(n) for n in NAMES]", "sys.stdout.buffer"),
    "Python, with every ZIP64 field": () =>
      python("[z.write(n) for n in NAMES]; zipfile.ZIP64_LIMIT = 1"),
    "Python, with a signature in its comment": () =>
      python("[z.write(n) for n in NAMES]; z.comment = b'PK\\x05\\x06' + bytes(30)"),
  })) {
    it(`reads what is written by ${name}`, async () => {
      expect(await contents(await openFileAsync(write()))).to.eql(FILES);
    });
  }

  it("reads a name in code page 437", async () => {
    const data = patched(python("z.writestr('cafX', '')"), (all) =>
      replace(all, "cafX", "caf\x82"),
    );
    expect(Object.keys(await contents(inMemory(data)))).to.eql(["café"]);
  });

  it("reads an archive with no members", async () => {
    expect(await contents(await openFileAsync(python("pass")))).to.eql({});
  });

  it("reads a Blob", async () => {
    expect(await contents(blobRanges(await fs.openAsBlob(shell('zip -qr "$OUT" .'))))).to.eql(
      FILES,
    );
  });

  it("reads over HTTP ranges, and refuses a server that has none, or a file that changes", async () => {
    const file = shell('zip -qr "$OUT" .');
    const app = express().get("/:ranges", ({ params }, response) =>
      response.sendFile(file, { acceptRanges: params.ranges === "yes" }),
    );
    using server = await listen(http.createServer(app));
    expect(await contents(await httpRanges(`${server.url}/yes`))).to.eql(FILES);
    expect((await rejection(contents(await httpRanges(`${server.url}/no`)))).message).to.contain(
      "does not serve ranges",
    );
    const before = await httpRanges(`${server.url}/yes`);
    fs.appendFileSync(file, "more");
    expect((await rejection(contents(before))).message).to.contain("has changed");
  });

  it("names the status of a server that fails, and needs no HEAD", async () => {
    const file = shell('zip -qr "$OUT" .');
    const app = express()
      .use("/busy", (_, response) => response.sendStatus(503))
      .head("/", (_, response) => response.sendStatus(405))
      .get("/", (_, response) => response.sendFile(file));
    using server = await listen(http.createServer(app));
    expect((await rejection(httpRanges(`${server.url}/busy`))).message).to.contain("status 503");
    expect(await contents(await httpRanges(server.url))).to.eql(FILES);
  });

  it("checks each range against the file, and reads one that has no ETag in its HEAD, or no bytes", async () => {
    const ANSWERS: Record<string, object> = {
      "/total": { "content-range": "bytes 0-2/4" },
      "/gzip": { "content-range": "bytes 0-2/3", "content-encoding": "br" },
      "/etag": { "content-range": "bytes 0-2/3", etag: '"1"' },
    };
    const app = http.createServer(({ url, method }, response) => {
      if (url === "/empty")
        response.writeHead(method === "HEAD" ? 405 : 416, { "content-range": "bytes */0" }).end();
      else if (method === "HEAD") response.writeHead(200, { "content-length": 3 }).end();
      else response.writeHead(206, ANSWERS[url!] as never).end("abc");
    });
    using server = await listen(app);
    const read = async (name: string) =>
      bytesAsync(await httpRanges(server.url + name))
        .count()
        .catch(String);
    expect(await read("/total")).to.contain("has changed");
    expect(await read("/gzip")).to.contain("Content-Encoding");
    expect([await read("/etag"), await read("/empty")]).to.eql([3, 0]);
  });

  it("extracts a member that was read from a pipe", () => {
    expect(runExample("unzip", shell('echo x | zip -q "$OUT" -'), path("piped"))).to.include({
      status: 0,
      stdout: "",
    });
    expect(fs.readFileSync(path("piped/-"), "utf8")).to.equal("x\n");
  });

  for (const [writer, extra] of Object.entries({
    "7-Zip": "'<HHIHHQQQ', 0xa, 32, 0, 1, 24, (10**9 + 11644473600) * 10**7, 1, 1",
    macOS: "'<HHII', 0x5855, 8, 1, 10**9",
  })) {
    it(`takes the time from the extra field of ${writer}`, async () => {
      const file = python(
        `import struct; i = zipfile.ZipInfo("a"); i.extra = struct.pack(${extra}); z.writestr(i, "")`,
      );
      await using zip = await Zip.open(await openFileAsync(file));
      expect(await zip.entries().map(mtimeOf).collect()).to.eql([1e9]);
    });
  }

  describe("members that are read at the same time", () => {
    const NAMES = [..."01234567"];
    const member = (name: string) => Buffer.alloc(200_000, name);
    const eight = () =>
      python(
        `[z.writestr(n, n * 200000, zipfile.ZIP_STORED) for n in "01234567"]; z.writestr("pad", bytes(100000), zipfile.ZIP_STORED)`,
      );

    /** For each of the eight, whether it is right, or else its error's message. */
    async function atOnce(source: AsyncRandomAccess) {
      await using zip = await Zip.open(source);
      return await zip
        .entries()
        .take(8)
        .mapConcurrent(
          async (each) =>
            (await zip.body(each).tryCollect())
              .map((chunks) => Buffer.concat(chunks).equals(member(each.name)))
              .unwrapOrElse((error: any) => error.message),
          { concurrency: 8 },
        )
        .collect();
    }

    it("are all right, from a file and from a Blob", async () => {
      const file = eight();
      for (const source of [await openFileAsync(file), blobRanges(await fs.openAsBlob(file))])
        expect(await atOnce(source)).to.eql(NAMES.map(() => true));
    });

    it("have eight requests in flight over HTTP, and a failed one fails only its member", async () => {
      const file = eight();
      const held: (() => void)[] = [];
      const app = express().get("/", ({ headers }, response) => {
        const [first, last] = headers.range?.match(/\d+/g)?.map(Number) ?? [Infinity];
        const send = () => response.sendFile(file);
        if (first <= 700_000 && last >= 700_000) response.sendStatus(503);
        // No member gets its first answer until all eight have asked.
        else if (first > 1_500_000 || held.length >= 8) send();
        else if (held.push(send) === 8) for (const each of held) each();
      });
      using server = await listen(http.createServer(app));
      expect(await atOnce(await httpRanges(server.url))).to.eql(
        NAMES.map((name) => name !== "3" || `${server.url} gave status 503`),
      );
    });
  });

  it("reads one small member of a 5 GB archive with under 1 MB of reads", async () => {
    // The large member is a hole in the file.
    const file = python(
      `big = zipfile.ZipInfo("big"); z.writestr(big, ""); big.file_size = big.compress_size = 5 * 10**9; z.start_dir += big.file_size; z.writestr("small", "hello")`,
    );
    const source = await openFileAsync(file);
    let bytesRead = 0;
    await using zip = await Zip.open({
      ...source,
      readAt: (at, length) => source.readAt(at, ((bytesRead += length), length)),
    });
    const member = (await zip.entries().find(({ name }) => name === "small")).unwrap();
    const body = Buffer.concat(await zip.body(member).orThrow().collect());
    expect([String(body), source.size > 5e9, bytesRead < 1e6]).to.eql(["hello", true, true]);
  });

  const one = () => python("z.write('a.txt')");
  const named = (name: string) =>
    fs.readFileSync(python(`z.writestr(${JSON.stringify(name)}, "x")`));
  for (const [name, make, message] of [
    ["a name that leaves the folder", () => named("a/../../x"), "would leave the target folder"],
    ["an absolute name", () => named("/x"), "would leave the target folder"],
    [
      "a member that is larger than it claims",
      () => patched(one(), (data, at) => data.writeUInt32LE(1e5, at + 24)),
      "larger than the 100000 bytes",
    ],
    [
      "a member that is smaller",
      () => patched(one(), (data, at) => data.writeUInt32LE(1e6, at + 24)),
      "but claims 1000000",
    ],
    ["a wrong CRC", () => patched(one(), (data, at) => data[at + 16]++), "CRC is wrong"],
    [
      "data that does not inflate",
      () => patched(one(), (data) => (data[35] = 0xff)),
      '"a.txt" is damaged',
    ],
    ["encryption", () => fs.readFileSync(shell('zip -q -P secret "$OUT" a.txt')), "is encrypted"],
    [
      "an unknown method",
      () => fs.readFileSync(python("z.write('a.txt', compress_type=zipfile.ZIP_BZIP2)")),
      "method 12",
    ],
    [
      "an offset that points at the directory",
      () => patched(one(), (data, at) => data.writeUInt32LE(at, at + 42)),
      "inside the directory",
    ],
    [
      "data that runs into the directory",
      () => patched(one(), (data, at) => data.writeUInt32LE(at, at + 20)),
      "run into the directory",
    ],
    [
      "an entry for another's data",
      () => patched(one(), (data, at) => data[at + 46]++),
      "another name",
    ],
    [
      "an archive that is cut short",
      () => fs.readFileSync(one()).subarray(0, -9),
      "its end is missing",
    ],
  ] as [string, () => Buffer, string][]) {
    it(`refuses ${name}, and leaves no partial file`, async () => {
      const folder = fs.mkdtempSync(path("out-"));
      const error = await rejection(
        (async () => {
          await using zip = await Zip.open(inMemory(make()));
          await extract(
            zip.entries().map((member) => ({ ...member, mtime: NaN, body: zip.body(member) })),
            folder,
          );
        })(),
      );
      expect(error.message).to.contain(message);
      expect(fs.readdirSync(folder)).to.eql([]);
    });
  }

  it("gives the right contents or a clear error, whatever is done to an archive", async () => {
    for (const limit of ["", "; zipfile.ZIP64_LIMIT = 1"]) {
      const data = fs.readFileSync(
        python(
          `z.writestr("a", "hello " * 9); z.writestr("b", "hello " * 9, zipfile.ZIP_STORED)${limit}`,
        ),
      );
      await fc.assert(
        fc.asyncProperty(mutationsOf(data), (mutated) =>
          contents(inMemory(mutated)).then(
            (files) =>
              void expect(
                Object.values(files)
                  .map(String)
                  .filter((text) => text !== "hello ".repeat(9)),
              ).to.eql([]),
            (error) =>
              void expect(String(error)).to.match(/^ParseError: byte \d+: |^Error: ".*" (is|has) /),
          ),
        ),
        { numRuns: runs(700) },
      );
    }
  });

  it("is listed by npm start, and extracted by unzip: all of it, or one member", () => {
    const file = shell('zip -qr "$OUT" .');
    expect(runExample("parse-file", file).stdout)
      .to.contain('300000 "a.txt"')
      .and.contain("4 members");
    expect(runExample("unzip", file, path("all")).status).to.equal(0);
    output("diff", ["-r", path("tree"), path("all")]);
    runExample("unzip", file, path("one"), "a.txt");
    expect(fs.readdirSync(path("one"))).to.eql(["a.txt"]);
    expect(runExample("unzip", file, path("one"), "b")).to.include({
      status: 1,
      stderr: `${file} has no member "b"\n`,
    });
  });
});
