import fs from "node:fs";
import { fileError } from "./file.js";
import { identify, idOf } from "./identity.js";
import type { ByteRange } from "./range.js";

// A line reader reads ahead, and a descriptor can take nothing back. So the next reader would skip lines.

/** The latest reader of each of the program's descriptors, and which file that was. */
const readers = new Map<number, { range: ByteRange; id: string | undefined }>();

function isStartOf(fd: number, chunk: Buffer): boolean {
  const start = Buffer.alloc(Math.max(1, chunk.length));
  return start.subarray(0, fs.readSync(fd, start, 0, start.length, 0)).equals(chunk);
}

/** Throws if an earlier reader has read ahead on `fd`. Call it before a read, and its result with what that has given. */
export function claimDescriptor(
  fd: number,
  range: ByteRange,
): ((chunk: Buffer) => void) | undefined {
  if (range.hasRead || range.position !== null) return undefined;
  const stats = identify(fd);
  const earlier = readers.get(fd);
  const isAhead = earlier?.id === idOf(stats) && earlier?.range.text?.reader.holdsInput;
  function claim(chunk?: Buffer): undefined {
    // A file may have been opened again, under the same number.
    if (isAhead && !(chunk && isStartOf(fd, chunk))) {
      const problem = `an earlier reader of descriptor ${fd} has read ahead, and those lines would be skipped; make one reader, and step it with next() or byRef()`;
      throw fileError(range.method, "ERR_INVALID_STATE", problem);
    }
    readers.set(fd, { range, id: idOf(stats) });
  }
  return stats.isFile() ? claim : claim();
}
