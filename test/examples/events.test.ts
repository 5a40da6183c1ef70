import { createServer, type ServerResponse } from "node:http";
import { expect } from "chai";
import { chars, Ok, Some } from "nextiter";
import { charsAsync } from "nextiter/async";
import { follow } from "../../examples/sse/event-source.js";
import { DECODING, event, type Session } from "../../examples/sse/sse.js";
import { rejection, soon, stalled } from "../support/async.js";
import { listen } from "../support/servers.js";

describe("a server-sent event", () => {
  it("has the latest id, also from a block with no data, until an empty one", () => {
    const text = "id: 7\ndata: a\n\ndata: b\n\nid: 8\n\ndata: c\n\nid\ndata: d\n\n";
    expect(
      chars(text)
        .records(event)
        .orThrow()
        .map(({ id }) => id)
        .collect(),
    ).to.eql(["7", "7", "8", ""]);
  });

  it("comes after two CRs, while the server is silent", async () => {
    await using events = charsAsync(stalled("data: a\r\r"))
      .records(event)
      .mapOk(({ data }) => data);
    expect(await soon(events.next())).to.eql(Some(Ok("a")));
  });

  it("reports a retry, and replaces an invalid byte", () => {
    const session: Session = {};
    const input = chars(Buffer.from("retry: 500\nretry: x\ndata: \xff\n\n", "latin1"), DECODING);
    const [{ data }] = input.records((c) => event(c, session)).orThrow();
    expect([data, session.retryMs]).to.eql(["\ufffd", 500]);
  });
});

describe("the event client", () => {
  type Answer = (response: ServerResponse) => unknown;
  const stream = (response: ServerResponse) =>
    response.setHeader("Content-Type", "text/event-stream");

  /** Follows a server that gives `answers` in turn, and then 204. It gives the data, and each request's id. */
  async function followed(answers: Answer[], options: object = { delayMs: 0 }) {
    const ids: unknown[] = [];
    using server = await listen(
      createServer(({ headers }, response) => {
        const id = headers["last-event-id"] as string | undefined;
        const answer = answers[ids.push(id && Buffer.from(id, "latin1").toString()) - 1];
        return answer ? answer(response) : response.writeHead(204).end();
      }),
    );
    return {
      data: await follow(server.url, options)
        .map(({ data }) => data)
        .collect(),
      ids,
    };
  }

  it("stops at 204", async () => expect(await followed([])).to.eql({ data: [], ids: [undefined] }));

  it("fails at once on another status, or another type", async () => {
    expect((await rejection(followed([(r) => stream(r).writeHead(503).end()]))).message).to.contain(
      "status 503",
    );
    expect((await rejection(followed([(r) => r.end("data: a\n\n")]))).message).to.contain(
      "no content type",
    );
  });

  it("connects again after a clean end, as soon as the server says, with its id in UTF-8", async () => {
    const answers: Answer[] = [
      (r) => stream(r).end("retry: 1\nid: я😀\ndata: a\n\ndata: b\n\n"),
      (r) => stream(r).end("id: 9\n\nid: 10\ndata: cut"),
    ];
    expect(await followed(answers, { delayMs: 1e6 })).to.eql({
      data: ["a", "b"],
      ids: [undefined, "я😀", "9"],
    });
  });

  it("refuses an id that no header can hold", async () => {
    for (const id of ["a\x01b", "x".repeat(200_000)]) {
      const error = await rejection(followed([(r) => stream(r).end(`id: ${id}\ndata: a\n\n`)]));
      expect(error.message).to.contain("too long for a header, or has a control character");
    }
  });

  it("stays while only comments come", async () => {
    function pinging(response: ServerResponse) {
      let pings = 0;
      stream(response);
      const timer = setInterval(
        () => (++pings < 60 ? response.write(": ping\n") : response.end("data: a\n\n")),
        10,
      );
      response.on("close", () => clearInterval(timer));
    }
    const options = { delayMs: 0, silenceMs: 400 };
    expect(await followed([pinging], options)).to.eql({ data: ["a"], ids: [undefined, undefined] });
  });
});

describe("follow, given what is no address of a stream", () => {
  for (const url of [
    "nonsense",
    "localhost:80",
    "ftp://127.0.0.1/",
    "http://user:word@127.0.0.1/",
  ]) {
    it(`fails at once on ${url}`, () => expect(() => follow(url)).to.throw(TypeError));
  }
});
