// Extracts a .tar or .tar.gz file: npm run example untar FILE FOLDER
import { print, warn } from "./common/print.js";
import { extract, openArchive } from "./tar/tar-files.js";

try {
  const [file, folder] = process.argv.slice(2);
  if (folder === undefined) throw new Error("name an archive, and a folder to extract it into");
  const leftOut = await extract(openArchive(file), folder);
  for (const name of leftOut) print(`left out ${JSON.stringify(name)}: no file or folder`);
} catch (error) {
  warn((error as Error).message);
  process.exitCode = 1;
}
