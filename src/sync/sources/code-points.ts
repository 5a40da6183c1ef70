import { END, type End } from "../../contract/signals.js";
import { Stage } from "../core/stage.js";

/** The items of a string's own iterator, without a result object for each. */
export class CodePointIter extends Stage<string> {
  private index = 0;

  constructor(private text: string) {
    super();
  }

  $step(): string | End {
    const { text, index } = this;
    if (index >= text.length) return END;
    if (text.codePointAt(index)! > 0xffff) return text.slice(index, (this.index += 2));
    return text[this.index++];
  }

  override $cleanUp(): void {
    this.text = "";
  }
}
