import { expect } from "chai";
import { fromAsync, resourceAsync } from "../../src/async.js";
import { ticketFor } from "../../src/contract/tracking.js";
import { of, resource, Some } from "../../src/index.js";
import { readBytes, readLines, readLinesAsync } from "../../src/node/index.js";
import { trackResources } from "../../src/testing/index.js";
import { run } from "../support/run.js";
import { allowLeaks } from "../support/setup.js";

const spec = { open() {}, next: () => Some(1), close() {} };

const OPENED_BY_A_PULL: Record<string, () => { next(): unknown; close(): unknown }> = {
  resource: () => resource(spec),
  resourceAsync: () => resourceAsync(spec),
  readLines: () => readLines(__filename),
  readBytes: () => readBytes(__filename),
  readLinesAsync: () => readLinesAsync(__filename),
};

describe("trackResources", () => {
  for (const [kind, make] of Object.entries(OPENED_BY_A_PULL)) {
    it(`sees ${kind} from its first pull to its close, with the stack that made it`, async () => {
      using tracker = trackResources();
      const iter = (function madeHere() {
        return make();
      })();
      expect(tracker.open()).to.eql([]);
      await iter.next();
      expect(tracker.open().map((open) => [open.kind, open.stack.includes("madeHere")])).to.eql([
        [kind, true],
      ]);
      await iter.close();
      expect(tracker.open()).to.eql([]);
    });

    it(`sees ${kind} that was made before tracking began`, async () => {
      allowLeaks();
      const iter = make();
      using tracker = trackResources();
      await iter.next();
      expect(tracker.open()).to.have.length(1);
      await iter.close();
    });
  }

  it("sees onClose at once, in each tracker that was active by then", async () => {
    using outer = trackResources();
    const first = of(1).onClose(() => {});
    using inner = trackResources();
    const second = fromAsync([1]).onClose(() => {});
    expect([outer.open().length, inner.open().length]).to.eql([2, 1]);
    await Promise.all([first.close(), second.close()]);
    expect([outer.open(), inner.open()]).to.eql([[], []]);
  });

  it("records nothing while it is off", () => {
    allowLeaks();
    trackResources()[Symbol.dispose]();
    expect(ticketFor("resource")).to.equal(undefined);
  });

  it("fails a test of this suite that leaks", () => {
    const mocha = [
      require.resolve("mocha/bin/mocha.js"),
      "--no-config",
      "--no-timeout",
      "-r",
      "ts-node/register/transpile-only",
    ];
    const { status, stdout } = run(process.execPath, [
      ...mocha,
      "-r",
      "test/support/setup.ts",
      "test/fixtures/leaks.ts",
    ]);
    expect([status, stdout.includes("left open: onClose")]).to.eql([1, true]);
  });
});
