import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Ok } from "nextiter";
import { fromAsync } from "nextiter/async";
import { extract } from "../../examples/common/extract.js";
import { rejection } from "../support/async.js";
import { isWindows } from "../support/needs.js";
import { ROOT, runExample, tempFolder } from "../support/run.js";

// These need no outside program. GNU tar and Info-ZIP have made the two archives, of one tree.
describe("extracting", () => {
  const path = tempFolder();

  for (const [example, archive] of [
    ["untar", "tree.tar.gz"],
    ["unzip", "tree.zip"],
  ]) {
    it(`${example} writes the files with their times, and can do so over them again`, () => {
      for (const _ of ["new", "again"]) {
        const { status, stderr } = runExample(
          example,
          join(ROOT, "test/fixtures", archive),
          path(example),
        );
        expect([status, stderr]).to.eql([0, ""]);
        const facts = (name: string) => [
          fs.readFileSync(path(example, name), "utf8"),
          fs.statSync(path(example, name)).mtimeMs,
        ];
        expect(["a.txt", "folder/é.txt"].map(facts)).to.eql([
          ["hello\n", 1e12],
          ["deep\n", 1e12],
        ]);
        expect(fs.statSync(path(example, "folder")).mtimeMs).to.equal(1e12);
      }
    });
  }

  for (const name of ["a.txt:hidden", "NUL", "aux.c", "dot.", "..\\up"]) {
    it(`refuses the name ${name} on Windows, and only there`, async () => {
      const folder = fs.mkdtempSync(path("names-"));
      const member = {
        name,
        kind: "file" as const,
        mode: 0o644,
        mtime: NaN,
        body: fromAsync([Ok(Uint8Array.of(1))]),
      };
      const extracting = extract(fromAsync([member]), folder);
      if (isWindows) expect((await rejection(extracting)).message).to.contain(JSON.stringify(name));
      else await extracting;
      expect(fs.readdirSync(folder)).to.eql(isWindows ? [] : [name]);
    });
  }
});
