// Extracts a ZIP archive, or one member of it: npm run example unzip FILE_OR_URL FOLDER [MEMBER]
import { openFileAsync } from "nextiter/node";
import { print, warn } from "./common/print.js";
import { extract } from "./common/extract.js";
import { httpRanges } from "./zip/ranges.js";
import { mtimeOf } from "./zip/zip-format.js";
import { Zip } from "./zip/zip.js";

try {
  const [file, folder, wanted] = process.argv.slice(2);
  if (folder === undefined) throw new Error("name an archive, and a folder to extract it into");
  const source = await (/^https?:/.test(file) ? httpRanges(file) : openFileAsync(file));
  await using zip = await Zip.open(source, file);
  const all = zip.entries();
  const chosen = (
    wanted === undefined ? all : all.filter(({ name }) => name === wanted).take(1)
  ).counted();
  const leftOut = await extract(
    chosen.map((member) => ({ ...member, mtime: mtimeOf(member), body: zip.body(member) })),
    folder,
  );
  for (const name of leftOut) print(`left out ${JSON.stringify(name)}: no file or folder`);
  if (wanted !== undefined && chosen.yielded === 0)
    throw new Error(`${file} has no member ${JSON.stringify(wanted)}`);
} catch (error) {
  warn((error as Error).message);
  process.exitCode = 1;
}
