import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { buildSync } from "esbuild";
import webpack from "webpack";
import { evaluate, project } from "./support.mjs";

const FROM_LIMIT = 17_500;

describe("bundled and minified", () => {
  let folder;
  before(() => (folder = project()));

  function bundle(contents) {
    const options = { bundle: true, minify: true, format: "esm", write: false };
    return buildSync({ ...options, stdin: { contents, resolveDir: folder } }).outputFiles[0].text;
  }

  for (const [names, limit, entry = "nextiter"] of [
    ["Some, None, Ok, Err", 2000],
    ["from", FROM_LIMIT],
    ["bytes", 38_000],
    ["chars", 48_000],
    ["fromAsync", 23_300, "nextiter/async"],
    ["charsAsync", 66_000, "nextiter/async"],
  ]) {
    it(`{ ${names} } is at most ${limit} bytes gzipped`, () => {
      const { length } = gzipSync(bundle(`export { ${names} } from "${entry}";`), { level: 9 });
      console.log(`      ${length} bytes`);
      expect(length).to.be.at.most(limit);
    });
  }

  for (const platform of ["browser", "node"]) {
    it(`from holds no dependency, on the platform ${platform}`, () => {
      const stdin = { contents: `export { from } from "nextiter";`, resolveDir: folder };
      const options = { bundle: true, format: "esm", platform, metafile: true, write: false };
      const [{ inputs }] = Object.values(buildSync({ ...options, stdin }).metafile.outputs);
      const held = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
      expect(held).to.not.eql([]);
      expect(held.filter((file) => !file.includes("nextiter/dist/"))).to.eql([]);
    });
  }

  it("webpack's bundle of from is within the same limit, and runs", async () => {
    const entry = join(folder, "entry.js");
    writeFileSync(
      entry,
      `import { from } from "nextiter"; console.log(from("abb").dedup().join());`,
    );
    await promisify(webpack)({
      mode: "production",
      entry,
      output: { path: folder, filename: "webpack.js" },
    });
    const code = readFileSync(join(folder, "webpack.js"), "utf8");
    const { length } = gzipSync(code, { level: 9 });
    console.log(`      ${length} bytes`);
    expect([evaluate(folder, code), length <= FROM_LIMIT]).to.eql(["a,b", true]);
  });

  it("still runs", () => {
    const code = `import { from } from "nextiter"; console.log(from("abb").dedup().chunks(2).seekable().peek());`;
    expect(evaluate(folder, bundle(code))).to.equal("Some([ 'a', 'b' ])");
  });
});
