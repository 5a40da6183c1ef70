import { SKIP, type Skip } from "../../contract/signals.js";
import { type Cutter, LineCounter, TOO_LONG } from "./cutter.js";

/** Unicode's white space, which unlike `\s` leaves U+FEFF alone. */
const SPACES = /\p{White_Space}*/uy;
const LETTERS = /\P{White_Space}*/uy;

/** Cuts at white space. */
export class WordCutter extends LineCounter implements Cutter {
  private text = "";
  private at = 0;
  private word = "";
  private ended = false;

  constructor(private readonly maxLength: number) {
    super();
  }

  load(text: string): void {
    this.text = text;
    this.at = 0;
  }

  end(): void {
    this.ended = true;
  }

  cut(): string | Skip | typeof TOO_LONG {
    if (this.word === "") this.read(SPACES);
    const word = (this.word += this.read(LETTERS));
    if (word.length > this.maxLength) return TOO_LONG;
    if (word === "" || (this.at === this.text.length && !this.ended)) return SKIP;
    this.word = "";
    return word;
  }

  private read(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const [run] = pattern.exec(this.text)!;
    this.at += run.length;
    this.pass(run);
    return run;
  }
}
