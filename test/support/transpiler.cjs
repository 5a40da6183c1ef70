// Has ts-node strip types with esbuild, several times as fast as tsc. test/types checks the types.
const { transformSync } = require("esbuild");

/** With BUILT=1 the tests import the built package in place of src/. */
const onTheBuild = (text) =>
  text.replace(/"[./]+src(?:\/index|(\/\w+)\/index|(\/async))\.js"/g, '"nextiter$1$2"');

exports.create = ({ service }) => ({
  transpile(input, { fileName }) {
    const { code, map } = transformSync(process.env.BUILT ? onTheBuild(input) : input, {
      loader: "ts",
      format: "cjs",
      target: "node20",
      sourcefile: fileName,
      sourcemap: "external",
      tsconfigRaw: service.config.raw,
    });
    // ts-node overwrites the last line with its own link to the map.
    return { outputText: `${code}//# sourceMappingURL=${fileName}.map`, sourceMapText: map };
  },
});
