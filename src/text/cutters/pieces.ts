import { SKIP, type Skip } from "../../contract/signals.js";
import { type Cutter, LineCounter } from "./cutter.js";

/** Hands each piece on as it is. */
export class PieceCutter extends LineCounter implements Cutter {
  /** A piece is cut as soon as it is loaded. */
  readonly held = 0;
  private piece: string | Skip = SKIP;

  load(text: string): void {
    this.pass(text);
    this.piece = text;
  }

  end(): void {}

  cut(): string | Skip {
    const { piece } = this;
    this.piece = SKIP;
    return piece;
  }
}
