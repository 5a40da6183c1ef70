// Opens a .tar or .tar.gz file.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { AsyncIter } from "nextiter/async";
import { type Member, members } from "./tar.js";

export { extract } from "../common/extract.js";

export const isArchive = (path: string): boolean => /\.(tar|tar\.gz|tgz)$/i.test(path);

export function openArchive(path: string): AsyncIter<Member> {
  const file = createReadStream(path);
  // `pipeline` passes a failure of the file on to the reader, and a close back to the file.
  return members(/gz$/i.test(path) ? pipeline(file, createGunzip(), () => {}) : file, path);
}
