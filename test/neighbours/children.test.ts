import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { borrowStream, fromAsync, linesAsync } from "../../src/async.js";
import { itWithDevices, openDescriptors } from "../support/files.js";

/** A child whose first line has been borrowed. It prints `size` more bytes: a few with that line, and the others once its input ends. */
async function afterFirstLine(size: number) {
  const script = `const rest = "x".repeat(${size}); process.stdout.write("first\\n" + rest.slice(0, 9));
    process.stdin.resume().on("end", () => process.stdout.write(rest.slice(9)));`;
  const child = spawn(process.execPath, ["-e", script]);
  const [exited, closed] = [once(child, "exit"), once(child, "close")];
  expect(await linesAsync(borrowStream(child.stdout)).orThrow().first()).to.include({
    value: "first",
  });
  child.stdin.end();
  return { stdout: child.stdout, exited, closed };
}

describe("the output of a child that exits after a borrower has given it back", () => {
  for (const [how, read] of Object.entries<(stream: Readable) => Promise<string>>({
    "for await": text,
    fromAsync: (stream) => fromAsync(stream).join(""),
    borrowStream: (stream) => borrowStream(stream).join(""),
    async "a data listener"(stream) {
      let all = "";
      await once(
        stream.on("data", (chunk) => (all += chunk)),
        "end",
      );
      return all;
    },
  })) {
    it(`is still there for ${how}`, async () => {
      for (const size of [4, 40_000]) {
        const { stdout, exited } = await afterFirstLine(size);
        await exited;
        await sleep(30);
        expect(await read(stdout)).to.equal("x".repeat(size));
      }
    });
  }

  for (const size of [0, 4, 40_000]) {
    it(`does not keep the child from closing, with ${size} bytes unread`, async () => {
      const { closed } = await afterFirstLine(size);
      expect(await closed).to.eql([0, null]);
    });
  }

  it("is still there with a stack trace of another form", async () => {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = () => "no frames";
    try {
      const { stdout, closed } = await afterFirstLine(40);
      await closed;
      expect(await text(stdout)).to.have.length(40);
    } finally {
      Error.prepareStackTrace = prepareStackTrace;
    }
  });

  it("can be dropped with resume()", async () => {
    const { stdout, closed } = await afterFirstLine(1e7);
    stdout.resume();
    await closed;
    expect(stdout.readableEnded).to.equal(true);
  });

  itWithDevices("holds no descriptor, though nobody reads it", async () => {
    const leaveOne = async () => (await (await afterFirstLine(40_000)).closed, openDescriptors());
    expect(await leaveOne()).to.equal(await leaveOne());
  });
});
