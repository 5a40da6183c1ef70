import fs from "node:fs";
import { quietly } from "../contract/closing.js";
import type { End } from "../contract/signals.js";
import { type Ticket, ticketFor } from "../contract/tracking.js";
import { Stage } from "../sync/index.js";
import { Err, type Result } from "../values/index.js";
import { checkFile, type FileError, type FileLike, OwnedDescriptor } from "./file.js";
import { noteReading, type Progress } from "./readers.js";

/** Reads a file, which it opens at the first pull. A failure to open or read is one last `Err`. */
export abstract class FileStage<T, E = never> extends Stage<Result<T, E | FileError>> {
  private owned: OwnedDescriptor | undefined;
  private ticket: Ticket | undefined;
  private readonly file: string | number;
  private readonly unlist: () => void;

  constructor(
    protected readonly method: string,
    file: FileLike,
    progress: Progress,
  ) {
    super();
    this.file = checkFile(method, file);
    this.ticket = ticketFor(method);
    this.unlist = noteReading(this, this.file, progress);
  }

  /** @internal */
  $step(): Result<T, E | FileError> | End {
    try {
      return this.readFrom(this.descriptor());
    } catch (error) {
      quietly(() => this.$close());
      return Err(error as FileError);
    }
  }

  /** @internal */
  override $cleanUp(): void {
    this.unlist();
    this.ticket?.closed();
    this.owned?.close();
  }

  protected abstract readFrom(fd: number): Result<T, E> | End;

  private descriptor(): number {
    if (typeof this.file === "number") return this.file;
    if (this.owned === undefined) {
      this.owned = new OwnedDescriptor(fs.openSync(this.file, "r"));
      this.ticket ??= ticketFor(this.method);
      this.ticket?.opened();
    }
    return this.owned.fd;
  }
}
