import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { ROOT } from "./run.js";

let bundle: string | undefined;

function buildBundle(): string {
  const folder = mkdtempSync(join(tmpdir(), "nextiter-source-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const contents = ["index", "async", "node/index"].map(
    (entry) => `export * from "./${entry}.js";`,
  );
  const outfile = join(folder, "source.mjs");
  const stdin = { contents: contents.join("\n"), resolveDir: join(ROOT, "src") };
  buildSync({ stdin, outfile, bundle: true, format: "esm", platform: "node", target: "node20" });
  return outfile;
}

/** `script`, for another process, with its imports of the package pointed at src/ as it is now, and not at dist/. */
export function onSource(script: string): string {
  bundle ??= buildBundle();
  return script.replace(
    /(require\()?"nextiter(?:\/async|\/node)?"/g,
    (_, call = "") => call + JSON.stringify(call ? bundle : pathToFileURL(bundle!)),
  );
}

/** `it`, for a test that looks inside src/, and so cannot run on the build. */
export const itInside = (title: string, test: () => unknown) =>
  (process.env.BUILT ? it.skip : it)(title, test);
