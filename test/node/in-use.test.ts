import fs from "node:fs";
import { expect } from "chai";
import { writeTo } from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { fsError } from "../support/files.js";
import { isWindows } from "../support/needs.js";
import { tempFolder } from "../support/run.js";

/** libuv's flag for opening a file on Windows without sharing it. */
const EXCLUSIVE = 0x1000_0000;

/** Keeps a file open, as an editor may. Other systems do not mind that, so there Windows' answer is imitated. */
function keepOpen(path: string, flags: number): () => void {
  if (isWindows) {
    const fd = fs.openSync(path, flags);
    return () => fs.closeSync(fd);
  }
  const [{ platform }, { rename }] = [process, fs.promises];
  let isOpen = true;
  Object.defineProperty(process, "platform", { value: "win32" });
  fs.promises.rename = (...args) => (isOpen ? Promise.reject(fsError("EPERM")) : rename(...args));
  restore = () => {
    Object.defineProperty(process, "platform", { value: platform });
    fs.promises.rename = rename;
  };
  return () => void (isOpen = false);
}

let restore = () => {};

describe("on Windows, an atomic write to a file that is open", () => {
  const path = tempFolder();
  const state = () => [fs.readFileSync(path("a"), "utf8"), fs.readdirSync(path())];
  beforeEach(() => fs.writeFileSync(path("a"), "old"));
  afterEach(() => restore());

  for (const [how, flags] of Object.entries({ shared: 0, unshared: EXCLUSIVE })) {
    it(`waits until it is closed, if it is ${how}`, async () => {
      setTimeout(keepOpen(path("a"), flags), 100);
      await writeTo(path("a"), "new", { atomic: true });
      expect(state()).to.eql(["new", ["a"]]);
    });
  }

  it("gives up after a while, and says that it is in use", async () => {
    const close = keepOpen(path("a"), 0);
    const { message } = await rejection(writeTo(path("a"), "new", { atomic: true })).finally(close);
    expect([message.includes("is in use"), ...state()]).to.eql([true, "old", ["a"]]);
  });
});
