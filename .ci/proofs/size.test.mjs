import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { evaluate, project } from "./support.mjs";

describe("bundled and minified", () => {
  let folder;
  before(() => (folder = project()));

  function bundle(contents) {
    const options = { bundle: true, minify: true, format: "esm", write: false };
    return buildSync({ ...options, stdin: { contents, resolveDir: folder } }).outputFiles[0].text;
  }

  for (const [names, limit] of [
    ["Some, None, Ok, Err", 1500],
    ["from", 12_000],
  ]) {
    it(`{ ${names} } is at most ${limit} bytes gzipped`, () => {
      const { length } = gzipSync(bundle(`export { ${names} } from "nextiter";`), { level: 9 });
      console.log(`      ${length} bytes`);
      expect(length).to.be.at.most(limit);
    });
  }

  it("still runs", () => {
    const code = `import { from } from "nextiter"; console.log(from("abb").dedup().chunks(2).seekable().peek());`;
    expect(evaluate(folder, bundle(code))).to.equal("Some([ 'a', 'b' ])");
  });
});
