import fs from "node:fs";
import { expect } from "chai";
import { members } from "../../examples/tar/tar.js";
import { extract, openArchive } from "../../examples/tar/tar-files.js";
import { rejection } from "../support/async.js";
import { needs } from "../support/needs.js";
import { output, run, runExample, tempFolder } from "../support/run.js";
import { expectCutShort, joined, upTo } from "./bodies.js";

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
    // At 2560 it ends with one block of zeros, and is whole.
    const cuts = [...upTo(3072, 128), 513, 3071].filter((cut) => cut !== 2560);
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

  it("takes one block of zeros for the end, as GNU tar does", async () => {
    const data = fs.readFileSync(tar("lone.tar", "a.txt", "block")).subarray(0, 2560);
    expect(run("tar", ["-t"], { input: data })).to.include({ status: 0, stdout: "a.txt\nblock\n" });
    expect(await members([data]).count()).to.equal(2);
  });

  it("does not drop the members that follow one block of zeros without a word", async () => {
    const data = fs.readFileSync(tar("lone.tar", "a.txt"));
    const { message } = await rejection(members([data.subarray(0, 1536), data]).count());
    expect(message).to.contain("a block of zeros in the middle");
  });

  it("reads a folder in the v7 format, where only its slash says what it is", async () => {
    const data = fs.readFileSync(tar("v7.tar", "--format=v7", "--no-recursion", "deep"));
    const sum = parseInt(data.toString("latin1", 148, 154), 8) - data[156];
    data[156] = 0;
    data.write(sum.toString(8).padStart(6, "0"), 148);
    expect(run("tar", ["-tv"], { input: data }).stdout).to.match(/^d/);
    expect(
      await members([data])
        .map(({ kind }) => kind)
        .collect(),
    ).to.eql(["folder"]);
  });

  for (const format of ["gnu", "pax"]) {
    it(`refuses names that are not UTF-8, of which one would overwrite another, in ${format}`, async () => {
      needs("file names that are any bytes");
      fs.mkdirSync(path("in", format));
      for (const byte of [0xe4, 0xf6])
        fs.writeFileSync(
          Buffer.concat([Buffer.from(path("in", format, "x")), Uint8Array.of(byte)]),
          "",
        );
      const { message } = await rejection(
        extract(openArchive(tar("latin.tar", `--format=${format}`, format)), path("latin")),
      );
      expect([message.includes("is not UTF-8"), fs.readdirSync(path("latin", format))]).to.eql([
        true,
        [],
      ]);
    });

    it(`keeps modes and times, of folders too, in ${format}`, async () => {
      const names = [`${format}-own/read-only/file`, `${format}-own/read-only`, `${format}-own`];
      fs.mkdirSync(path("in", names[1]), { recursive: true });
      fs.writeFileSync(path("in", names[0]), "");
      names.forEach((name, i) => {
        fs.chmodSync(path("in", name), [0o640, 0o500, 0o700][i]);
        fs.utimesSync(path("in", name), 0, 1e9 + i + (format === "pax" ? 0.5 : 0));
      });
      await extract(openArchive(tar("own.tar", `--format=${format}`, names[2])), path("own"));
      const facts = (top: string) =>
        names
          .map((name) => fs.statSync(path(top, name)))
          .map(({ mode, mtimeMs }) => [mode, mtimeMs]);
      expect(facts("own")).to.eql(facts("in"));
      for (const top of ["in", "own"]) fs.chmodSync(path(top, names[1]), 0o700);
    });
  }

  it("escapes a name that would turn the text round", () => {
    const archive = tar("turned.tar", "--transform=s,a.txt,a\u202e\u009b,", "a.txt");
    expect(runExample("parse-file", archive).stdout).to.contain('"a\\u202e\\u009b"');
  });
});
