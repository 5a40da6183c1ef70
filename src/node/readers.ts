import fs from "node:fs";

// The files that are being read, so that `writeTo` can refuse to empty one that its source still needs.

/** How far something has got with reading a file. */
export interface Progress {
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
  stats?: fs.Stats;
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
    get taken(): number {
      return source.bytesRead;
    },
    hasAll: () => source.readableEnded,
    stop: () => {},
  };
  source.once(
    "close",
    noteReading(source, source.path ?? (source as { fd?: number }).fd, progress),
  );
}

function statsOf({ file }: Reading): fs.Stats | undefined {
  try {
    return typeof file === "number" ? fs.fstatSync(file) : fs.statSync(file);
  } catch {
    // Its reader reports that.
    return undefined;
  }
}

export function readersOf({ dev, ino }: fs.Stats): Progress[] {
  const isSame = (reading: Reading): boolean => {
    reading.stats ??= statsOf(reading);
    return reading.stats?.ino === ino && reading.stats.dev === dev;
  };
  return [...readings].filter(isSame).map(({ progress }) => progress);
}
