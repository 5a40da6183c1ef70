import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { buildSync } from "esbuild";
import webpack from "webpack";
import { evaluate, project } from "./support.mjs";

describe("bundled and minified", () => {
  let folder;
  before(() => (folder = project()));

  function bundle(contents) {
    const options = { bundle: true, minify: true, format: "esm", write: false };
    return buildSync({ ...options, stdin: { contents, resolveDir: folder } }).outputFiles[0].text;
  }

  for (const [names, limit, entry = "nextiter"] of [
    ["Some, None, Ok, Err", 1500],
    ["from", 13_200],
    ["bytes", 34_000],
    ["chars", 43_500],
    ["fromAsync", 23_200, "nextiter/async"],
    ["charsAsync", 56_500, "nextiter/async"],
  ]) {
    it(`{ ${names} } is at most ${limit} bytes gzipped`, () => {
      const { length } = gzipSync(bundle(`export { ${names} } from "${entry}";`), { level: 9 });
      console.log(`      ${length} bytes`);
      expect(length).to.be.at.most(limit);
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
    expect([evaluate(folder, code), length <= 13_200]).to.eql(["a,b", true]);
  });

  it("still runs", () => {
    const code = `import { from } from "nextiter"; console.log(from("abb").dedup().chunks(2).seekable().peek());`;
    expect(evaluate(folder, bundle(code))).to.equal("Some([ 'a', 'b' ])");
  });
});
