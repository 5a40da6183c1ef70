import fs from "node:fs";
import { Result } from "../values/index.js";
import { identify, idOf } from "./identity.js";

// The files that are being read, so that `writeTo` can refuse to empty one that its source still needs.

/** How far something has got with reading a file. */
export interface Progress {
  /** Its descriptor, once the file is open. By then the path may be that of another. */
  readonly fd: number | undefined;
  /** How many bytes it has read. */
  readonly taken: number;
  /** Whether it needs no more of a file of `size` bytes. */
  hasAll(size: number): boolean;
  /** Keeps it from reading whatever is put in the file next. */
  stop(): void;
}

interface Reading {
  readonly file: fs.PathLike | number;
  readonly progress: Progress;
  /** Looked up when it is first needed. */
  known?: { readonly by: fs.PathLike | number; readonly id: string | undefined };
}

const readings = new Set<Reading>();
const dropped = /* @__PURE__ */ new FinalizationRegistry<Reading>((each) => readings.delete(each));

/** Lists a file as being read, until the result is called or `reader` is garbage. */
export function noteReading(
  reader: object,
  file: fs.PathLike | number,
  progress: Progress,
): () => void {
  const reading = { file, progress };
  readings.add(reading);
  dropped.register(reader, reading, reading);
  return () => {
    readings.delete(reading);
    dropped.unregister(reading);
  };
}

/** The same for `source`, if it is a stream from `createReadStream`. */
export function noteStream(source: unknown): void {
  if (!(source instanceof fs.ReadStream) || source.destroyed) return;
  const progress = {
    get fd(): number | undefined {
      return (source as { fd?: number | null }).fd ?? undefined;
    },
    get taken(): number {
      return source.bytesRead;
    },
    hasAll: () => source.readableEnded,
    stop: () => {},
  };
  source.once("close", noteReading(source, source.path, progress));
}

function idOfReading(reading: Reading): string | undefined {
  const by = reading.progress.fd ?? reading.file;
  // A failure is for its reader to report.
  if (reading.known?.by !== by)
    reading.known = Result.try(() => ({ by, id: idOf(identify(by)) })).unwrapOr(undefined);
  return reading.known?.id;
}

export function readersOf(id: string): Progress[] {
  return [...readings]
    .filter((reading) => idOfReading(reading) === id)
    .map(({ progress }) => progress);
}
