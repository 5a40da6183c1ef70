import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { project, ROOT } from "./support.mjs";

// The page has no bundler, so it needs the import map of docs/compatibility.md.
const MANUAL = readFileSync(join(ROOT, "docs/compatibility.md"), "utf8");
const [MAP_TAG, MAP] = /<script type="importmap">(.*?)<\/script>/s.exec(MANUAL);
const POLICY = `default-src 'self' 'sha256-${createHash("sha256").update(MAP).digest("base64")}'`;

/** Serves the page and the installed packages, and a body that never ends. */
function serve(modules) {
  const scripts = new Map(
    ["/page.mjs", "/busy-page.mjs"].map((url) => [url, join(import.meta.dirname, url)]),
  );
  for (const file of readdirSync(modules, { recursive: true }))
    scripts.set(`/node_modules/${file}`, join(modules, file));

  const server = createServer(({ url }, response) => {
    response.setHeader("Content-Security-Policy", POLICY);
    const send = (type, body) => response.setHeader("Content-Type", type).end(body);
    if (scripts.has(url)) send("text/javascript", readFileSync(scripts.get(url)));
    else if (url.endsWith("page"))
      send("text/html", `<body>${MAP_TAG}<script type="module" src="${url}.mjs"></script>`);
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
  const urlOf = (name) => `http://127.0.0.1:${server.address().port}/${name}`;
  before(async () => {
    server = serve(join(project(), "node_modules"));
    await once(server.listen(0, "127.0.0.1"), "listening");
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  after(async () => {
    await browser?.close();
    server?.close().closeAllConnections();
  });

  it("the root, async, ops and fuse entries run, and leaving a fetch body hangs up", async () => {
    const hungUp = once(server, "hangUp");
    const page = await browser.newPage();
    const crashed = new Promise((_, reject) => page.on("pageerror", reject));
    const logged = page.waitForEvent("console", (message) => message.type() === "log");
    const [message] = await Promise.race([
      crashed,
      Promise.all([logged, page.goto(urlOf("page"))]),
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

  describe("a page that parses a 50 MB File through yieldEvery(8)", () => {
    let page;
    beforeEach(async () => {
      page = await browser.newPage();
      await page.goto(urlOf("busy-page"));
    });

    it("updates its progress", async () => {
      const { outcome, rows, total, updates, longTasks } = await page.evaluate("parse(1)");
      console.log(
        `      ${updates} updates; tasks of 50 ms or more: ${longTasks.join(", ") || "none"}`,
      );
      expect([outcome, rows]).to.eql(["finished", total]);
      expect(updates).to.be.at.least(5);
    });

    it("can be cancelled by its button", async () => {
      const parsing = page.evaluate("parse(Infinity)");
      await page.locator("output").filter({ hasText: /[1-9]/ }).waitFor();
      await page.getByRole("button").click();
      expect((await parsing).outcome).to.equal("cancelled");
    });

    it("sets no timer, which a hidden tab would hold back", async () => {
      await page.evaluate(
        "globalThis.setTimeout = globalThis.setInterval = () => { throw 'a timer'; }; 0",
      );
      expect((await page.evaluate("parse(1)")).outcome).to.equal("finished");
    });
  });
});
