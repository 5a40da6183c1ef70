import { HISTORY } from "../input/stream-reel.js";
import { caretAfter, dropLeadingCarets, reachBehind } from "./anchor.js";
import { farLookbehind, obstacleIn, printPartial } from "./partial.js";
import { type Choices, parseRegex, printAll, type Term, termsOf } from "./syntax.js";

/** A user's RegExp, compiled to match at a cursor. The user's own object is never run. */
export class Pattern {
  /** Whether each ASCII character passes it, as a test of one character. */
  readonly ascii = new Uint8Array(128);
  /** If it is one class with `*` or `+`: the least that it takes. Else -1. */
  readonly runOf: number;
  private readonly sticky: string;
  private readonly choices: Choices;
  private readonly carets: Term[];
  private readonly reach: number;
  /** The plain and the partial forms, by how many characters stand before the cursor. */
  private readonly compiled: [(RegExp | undefined)[], (RegExp | undefined)[]] = [[], []];
  private readonly wide = new Map<number, boolean>();
  private streaming: { obstacle: string | undefined; far: RegExp | undefined } | undefined;

  constructor(
    readonly source: string,
    readonly flags: string,
  ) {
    this.sticky = `${flags.replace(/[dgy]/g, "")}y`;
    this.choices = parseRegex(source, flags);
    this.carets = dropLeadingCarets(this.choices);
    this.reach = reachBehind(this.choices);
    for (let code = 0; code < 128; code++) this.ascii[code] = Number(this.takes(code));

    const [run, atom, other] = termsOf(this.choices);
    const single = this.choices.length === 1 && !other && !flags.includes("v");
    const isRun = run?.type === "repeat" && /^[*+]$/.test(run.source) && atom.type === "atom";
    this.runOf = single && isRun ? run.min : -1;
  }

  /** Whether the character with this code point passes it, as a test of one character. */
  accepts(code: number): boolean {
    if (code < 128) return this.ascii[code] === 1;
    let passes = this.wide.get(code);
    if (passes === undefined) {
      if (this.wide.size >= 2 ** 14) this.wide.clear();
      this.wide.set(code, (passes = this.takes(code)));
    }
    return passes;
  }

  /** Where the match at `start` ends, or -1. If `partial`, `text` ends with the padding. */
  endOfMatch(text: string, start: number, partial = false): number {
    if (this.carets.length > 0) {
      const found = this.exec(text, start, partial);
      return found ? start + found[0].length : -1;
    }
    const sticky = this.compiled[partial ? 1 : 0][0] ?? this.compile(0, partial);
    sticky.lastIndex = start;
    return sticky.test(text) ? sticky.lastIndex : -1;
  }

  exec(text: string, start: number, partial = false): RegExpExecArray | null {
    const from = this.carets.length > 0 ? Math.max(0, start - this.reach) : 0;
    const before = this.carets.length > 0 ? text.slice(from, start) : "";
    const count = /[uv]/.test(this.flags) ? [...before].length : before.length;
    const sticky = this.compiled[partial ? 1 : 0][count] ?? this.compile(count, partial);
    sticky.lastIndex = start - from;
    return sticky.exec(text.slice(from));
  }

  /** Refuses what could be answered wrongly at `start` in `window`, which has lost its start if `cut`. */
  checkStreamable(method: string, window: string, start: number, cut: boolean): void {
    const { obstacle, far } = (this.streaming ??= {
      obstacle: obstacleIn(this.choices, this.flags),
      far: farLookbehind(this.choices, this.sticky, HISTORY),
    });
    if (far) far.lastIndex = start;
    const reason = obstacle ?? (cut && far?.test(window) && "a lookbehind that goes too far back");
    if (!reason) return;
    const name = `/${this.source}/${this.flags}`;
    throw new TypeError(`${method}: ${name} cannot run on streamed input, because of ${reason}`);
  }

  private takes(code: number): boolean {
    return this.endOfMatch(String.fromCodePoint(code), 0) > 0;
  }

  private compile(count: number, partial: boolean): RegExp {
    for (const caret of this.carets) caret.source = caretAfter(count);
    const sticky = new RegExp((partial ? printPartial : printAll)(this.choices), this.sticky);
    if (count < 256) this.compiled[partial ? 1 : 0][count] = sticky;
    return sticky;
  }
}
