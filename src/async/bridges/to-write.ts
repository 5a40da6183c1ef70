import { isPartial, pull } from "../../contract/fate.js";
import { type End, END, type Poll, WAIT } from "../../contract/signals.js";
import { isHighSurrogate } from "../../text/bytes.js";
import { checkContent } from "../../text/input.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import { nextTurn } from "../core/turn.js";

type Piece = string | Uint8Array;

/** What `writeTo` writes of a source. Each string is encoded alone, so none ends inside a surrogate pair. */
export class ToWrite extends AsyncAdapter<unknown, Piece> {
  /** What has come, and has not been given. */
  private text = "";
  /** What has come after that: bytes, the end or an error. */
  private after: (() => Poll<Piece>) | undefined = undefined;
  private turn: "none" | "asked" | "come" = "none";

  constructor(
    source: AsyncIter<unknown>,
    /** Strings that come in one turn of the event loop are joined until they are longer than this. */
    private readonly batch: number,
    /** The file that is being written, for which a source that was stopped is a failure. */
    private readonly file?: string | URL,
  ) {
    super("writeTo", source);
  }

  /** @internal */
  $step(): Poll<Piece> {
    const { after } = this;
    this.after = undefined;
    return after ? after() : this.gather();
  }

  private gather(): Poll<Piece> {
    let next: Uint8Array | End;
    try {
      for (;;) {
        const item = pull(this.source, this);
        if (typeof item === "string") this.text += item;
        else if (item !== WAIT) {
          // Bytes are copied: a write may be queued, and the source may use its buffer again.
          next =
            item === END
              ? this.end()
              : new Uint8Array(checkContent("writeTo", "each item", item) as Uint8Array);
          if (next === END || next.length > 0) break;
        }
        const isDue = item === WAIT ? this.hasWaited() : this.text.length > this.batch;
        const whole = isDue ? this.takeWhole() : "";
        if (whole !== "") return whole;
        if (item === WAIT) return this.$wait();
      }
    } catch (error) {
      return this.giveBefore(() => {
        throw error;
      });
    }
    return this.giveBefore(() => next);
  }

  /** Whether the text has waited for more for a turn. */
  private hasWaited(): boolean {
    const { text } = this;
    if (text === "" || (text.length === 1 && isHighSurrogate(text.charCodeAt(0)))) return false;
    if (this.turn === "none") {
      this.turn = "asked";
      nextTurn(() => {
        this.turn = "come";
        this.$wake();
      });
    }
    if (this.turn !== "come") return false;
    this.turn = "none";
    return true;
  }

  /** Takes the text, but for the first half of a surrogate pair at its end. */
  private takeWhole(): string {
    const { text } = this;
    this.text = isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.slice(-1) : "";
    return this.text === "" ? text : text.slice(0, -1);
  }

  private giveBefore(after: () => Poll<Piece>): Poll<Piece> {
    const { text } = this;
    if (text === "") return after();
    [this.text, this.after] = ["", after];
    return text;
  }

  private end(): End {
    if (this.file === undefined || !isPartial(this.source)) return END;
    throw new Error(
      `writeTo: the source was closed before its end, so it is not all of ${this.file}`,
    );
  }
}
