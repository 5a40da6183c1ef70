import { once } from "node:events";
import { createServer } from "node:http";
import busboy from "busboy";
import { expect } from "chai";
import { parts } from "../../examples/multipart/multipart.js";
import { output } from "../support/run.js";
import { listen } from "../support/servers.js";
import { chunksOf } from "../text/chunking.js";
import { expectCutShort, joined, upTo } from "./bodies.js";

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

  const TYPE = "multipart/form-data; boundary=b";
  const head = (name: string) => `--b\r\nContent-Disposition: form-data; name=${name}\r\n`;

  for (const gap of ["", "\r\n"]) {
    it(`gives an empty part, as Python does, where ${JSON.stringify(gap)} is all between its header and a boundary`, async () => {
      const form = `${head("a")}${gap}${head("b")}\r\nB\r\n${head("c")}${gap}--b--\r\n`;
      const script =
        "import email, json, sys; print(json.dumps([p.get_payload() for p in email.message_from_string(sys.argv[1]).get_payload()]))";
      const bodies = JSON.parse(
        output("python3", ["-c", script, `Content-Type: ${TYPE}\r\n\r\n${form}`]),
      );
      for (const size of [1, Infinity]) {
        const read = await readAll(chunksOf(Buffer.from(form), [size]), TYPE);
        expect(read.map(([, , body]) => body))
          .to.eql(bodies)
          .and.eql(["", "B", ""]);
      }
    });
  }

  for (const parameters of [
    'filename="a\\"b.txt"',
    'filename="a\\\\b\\c.txt"',
    "filename*=UTF-8''%E2%82%AC.txt",
    "filename*=iso-8859-1'de'K%F6ln.txt; filename=\"Koeln.txt\"",
    'filename="K\xf6ln\x82.txt"',
  ]) {
    it(`reads ${escape(parameters).replace(/%([2-7]\w)/g, decodeURIComponent)} as busboy does`, async () => {
      const form = Buffer.from(`${head(`a; ${parameters}`)}\r\nA\r\n--b--\r\n`, "latin1");
      const judge = busboy({ headers: { "content-type": TYPE }, preservePath: true });
      const found = once(judge, "file");
      judge.end(form);
      const [, , { filename }] = await found;
      expect(await readAll([form], TYPE)).to.eql([["a", filename, "A"]]);
    });
  }
});
