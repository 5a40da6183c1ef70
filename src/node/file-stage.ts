import fs from "node:fs";
import { quietly } from "../contract/closing.js";
import { END, type End } from "../contract/signals.js";
import { type Ticket, ticketFor } from "../contract/tracking.js";
import { Stage } from "../sync/index.js";
import { Err, type Result } from "../values/index.js";
import { markLast } from "../values/tag.js";
import {
  checkFile,
  type FileError,
  type FileLike,
  OwnedDescriptor,
  WITHOUT_WAITING,
} from "./file.js";
import type { ByteRange } from "./range.js";

/** Reads a file, which it opens at the first pull. A failure to open or read is one last `Err`. */
export abstract class FileStage<T, E = never> extends Stage<Result<T, E | FileError>> {
  private owned: OwnedDescriptor | undefined;
  private ticket: Ticket | undefined;
  protected readonly file: string | number;
  private hasFailed = false;

  constructor(
    protected readonly method: string,
    file: FileLike,
    protected readonly range: ByteRange,
  ) {
    super();
    this.file = checkFile(method, file);
    this.ticket = ticketFor(method);
  }

  /** @internal */
  $step(): Result<T, E | FileError> | End {
    if (this.hasFailed) return END;
    try {
      return this.readFrom(this.descriptor());
    } catch (error) {
      return this.endWith(error as FileError);
    }
  }

  /** @internal */
  override $cleanUp(): void {
    this.ticket?.closed();
    const { owned } = this;
    this.owned = undefined;
    owned?.close();
  }

  /** Whether it reads at positions. A pipe has none, so there is no need to wait for its writer. */
  protected abstract get seeks(): boolean;

  protected abstract readFrom(fd: number): Result<T, E> | End;

  /** Closes the file, and gives the last item. */
  protected endWith<Cause>(error: Cause): Err<Cause> {
    this.hasFailed = true;
    quietly(() => this.$cleanUp());
    return markLast(Err(error));
  }

  private descriptor(): number {
    if (typeof this.file === "number") return this.file;
    if (this.owned === undefined) {
      this.owned = new OwnedDescriptor(fs.openSync(this.file, this.seeks ? WITHOUT_WAITING : "r"));
      this.ticket ??= ticketFor(this.method);
      this.ticket?.opened();
    }
    return this.owned.fd;
  }
}
