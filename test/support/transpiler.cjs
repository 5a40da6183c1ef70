// Has ts-node strip types with esbuild, several times as fast as tsc. test/types checks the types.
const { transformSync } = require("esbuild");

exports.create = ({ service }) => ({
  transpile(input, { fileName }) {
    const { code, map } = transformSync(input, {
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
