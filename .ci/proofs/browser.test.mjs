import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { project } from "./support.mjs";

/** Serves the page and the package, and a body that never ends. */
function serve(dist) {
  const scripts = new Map([["/page.mjs", join(import.meta.dirname, "page.mjs")]]);
  for (const file of readdirSync(dist, { recursive: true }))
    scripts.set(`/dist/${file}`, join(dist, file));

  const server = createServer(({ url }, response) => {
    response.setHeader("Content-Security-Policy", "default-src 'self'");
    const send = (type, body) => response.setHeader("Content-Type", type).end(body);
    if (scripts.has(url)) send("text/javascript", readFileSync(scripts.get(url)));
    else if (url === "/") send("text/html", '<script type="module" src="/page.mjs"></script>');
    else if (url === "/endless") {
      response.setHeader("Content-Type", "application/octet-stream");
      response.on("close", () => server.emit("hangUp")).write("\ufeffcafé\r\n😀\nunfinished");
    } else response.writeHead(204).end();
  });
  return server;
}

describe("in Chromium, on a page that forbids eval", () => {
  let server;
  let browser;
  after(async () => {
    await browser?.close();
    server?.close().closeAllConnections();
  });

  it("the root, async, ops and fuse entries run, and leaving a fetch body hangs up", async () => {
    server = serve(join(project(), "node_modules/nextiter/dist"));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const hungUp = once(server, "hangUp");
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      args: ["--disable-gpu", "--disable-quic"],
    });
    const page = await browser.newPage();
    const crashed = new Promise((_, reject) => page.on("pageerror", reject));
    const logged = page.waitForEvent("console", (message) => message.type() === "log");
    const [message] = await Promise.race([
      crashed,
      Promise.all([logged, page.goto(`http://127.0.0.1:${server.address().port}/`)]),
    ]);

    expect(JSON.parse(message.text())).to.eql({
      evalRefused: true,
      token: "Some(42)",
      folded: 9,
      fused: 9,
      helped: ["0", "1", "2"],
      legacy: ["日", "invalid", "a"],
      mapped: [0, 2, 4],
      fetched: ["café", "😀"],
    });
    await hungUp;
  }).timeout(60_000);
});
