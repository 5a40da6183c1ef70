import { HISTORY, InputBuffer } from "../buffer/input-buffer.js";
import { PageStore } from "../buffer/page-store.js";
import { CharSet } from "./char-set.js";
import { farLookbehind, obstacleIn } from "./obstacles.js";
import { PADDING, printPartial } from "./partial.js";
import { Form, type Pattern } from "./pattern.js";
import {
  anyAtomOf,
  isGroup,
  mostAtoms,
  type Term,
  termsOf,
  withModifiersOnTerms,
} from "./syntax.js";

/** A match that is this long, and not yet settled, is not tried again for every chunk. */
const LONG = 4096;
/** How far from the end of a window a barrier is looked for. */
const BARRIER_SEARCH = 1024;
/** The most that a lookbehind gets to see. */
const MOST_BEHIND = 4 * HISTORY;

/** The partial form needs a copy of the window, which must be small beside the limit. */
function longestCopy(buffer: InputBuffer<string>): number {
  return Math.max(1e7, Math.floor(buffer.maxLength / 8));
}

/** How many patterns one window keeps notes on. */
const MOST_NOTES = 256;

/** What has been found out about one window of one buffer, which keeps it. */
class WindowNotes {
  /** For each pattern, the last offset from which its own answer is final. */
  readonly safeUpTo = new Map<StreamPattern, number>();
  /** The window with its padding, once a partial form has run on it. */
  padded: string | undefined = undefined;
}

function notesOf(buffer: InputBuffer<string>): WindowNotes {
  buffer.windowNotes ??= new WindowNotes();
  return buffer.windowNotes as WindowNotes;
}

function withPadding(buffer: InputBuffer<string>): string {
  const notes = notesOf(buffer);
  notes.padded ??= buffer.medium.join([buffer.data, PADDING]);
  return notes.padded;
}

/**
 * Matches a pattern on streamed text as it would match on the whole of it.
 *
 * The pattern's own answer is final if it cannot reach the end of the window: because it is too short,
 * or because a *barrier* lies ahead, which is a character that none of its atoms takes. Failing that,
 * the partial form says whether it did reach the end.
 */
export class StreamPattern {
  private readonly obstacle: string | undefined;
  private readonly farLookbehind: RegExp | undefined;
  /** The most units that it can take or look ahead at, not counting the one that ends a match. */
  private readonly longest: number;
  /** Whether it can give no answer without a look at the next character. */
  private readonly needsOneChar: boolean;
  /** The characters that are no barrier. */
  private readonly passable: CharSet;
  /** `undefined` if the engine has refused it. */
  private partial: Form | undefined;

  constructor(private readonly pattern: Pattern) {
    const { choices, flags, sticky } = pattern;
    const movable = withModifiersOnTerms(choices);
    const anyAtom = new RegExp(anyAtomOf(termsOf(movable)), sticky.replace("y", ""));
    this.obstacle = obstacleIn(choices, flags);
    this.farLookbehind = farLookbehind(movable, sticky, HISTORY);
    this.longest = mostAtoms(choices, true) * (/[uv]/.test(flags) ? 2 : 1);
    const looksBehind = (term: Term): boolean => isGroup(term, "behind") || term.source === "^";
    this.needsOneChar =
      this.longest > 0 &&
      !termsOf(choices).some(looksBehind) &&
      pattern.plain.endOfMatch("", 0) < 0;
    this.passable = new CharSet((char) => anyAtom.test(char) || /[\ud800-\udfff]/.test(char));
    this.partial = new Form(pattern, (all) => printPartial(withModifiersOnTerms(all)));
  }

  /** The offset at which the match ends, or -1. On return the window has all that it depends on. */
  endOfMatch(method: string, buffer: InputBuffer<string>): number {
    const { plain, unitsBehind } = this.pattern;
    const { offset } = buffer;
    const isSafe = offset >= unitsBehind && offset <= (notesOf(buffer).safeUpTo.get(this) ?? -1);
    return isSafe ? plain.endOfMatch(buffer.data, offset) : this.readAndMatch(method, buffer);
  }

  /** Whether a match from the start of `text` would look at what follows that. */
  reachesEnd(text: string): boolean {
    return (this.endOfPartial(text + PADDING, 0) ?? -1) > text.length;
  }

  private readAndMatch(method: string, buffer: InputBuffer<string>): number {
    const { plain } = this.pattern;
    if (buffer.store.keepsAll && (this.obstacle || this.farLookbehind)) {
      buffer.reaches(Infinity);
      if (hasEnded(buffer)) return this.matchOnAll(buffer);
    }
    if (this.obstacle) throw this.refusal(method, this.obstacle);
    for (let isSettled = false; !buffer.isOver;) {
      this.lookBehind(method, buffer);
      if (isSettled || buffer.offset <= this.findSafeStretch(buffer)) {
        return plain.endOfMatch(buffer.data, buffer.offset);
      }
      const end = this.endOfPartialMatch(buffer);
      if (end !== undefined && end <= buffer.end) return end;
      if (end === undefined) this.widenToBarrier(buffer);
      isSettled = end === undefined || !widen(buffer);
    }
    return -1;
  }

  private matchOnAll(buffer: InputBuffer<string>): number {
    if (!isFinal(buffer)) buffer.fill(buffer.pages.end - buffer.position);
    buffer.widenBehind(Infinity);
    return this.pattern.plain.endOfMatch(buffer.data, buffer.offset);
  }

  private lookBehind(method: string, buffer: InputBuffer<string>): void {
    const behind = Math.min(this.pattern.unitsBehind, MOST_BEHIND);
    if (buffer.offset < behind) buffer.widenBehind(behind);
    const far = this.farLookbehind;
    if (far === undefined || buffer.base <= buffer.pages.textStart) return;
    far.lastIndex = buffer.offset;
    if (far.test(buffer.data)) throw this.refusal(method, "a lookbehind that goes too far back");
  }

  /** The last offset in the window from which the pattern cannot reach the end. */
  private findSafeStretch(buffer: InputBuffer<string>): number {
    const { safeUpTo } = notesOf(buffer);
    const known = safeUpTo.get(this);
    if (known !== undefined) return known;
    const { data, end } = buffer;
    const bound = end - this.longest - 1;
    const stop = Math.max(bound, end - BARRIER_SEARCH, -1);
    let at = end - 1;
    while (at > stop && this.passable.has(data.charCodeAt(at))) at--;
    const last = isFinal(buffer) ? end : Math.max(at > stop ? at : bound, -1);
    if (safeUpTo.size >= MOST_NOTES) safeUpTo.clear();
    safeUpTo.set(this, last);
    return last;
  }

  /** Where the partial form ends, which is past the window if more input matters, if it can be run. */
  private endOfPartialMatch(buffer: InputBuffer<string>): number | undefined {
    if (buffer.offset >= buffer.end && this.needsOneChar) return Infinity;
    if (buffer.end - buffer.offset > longestCopy(buffer)) return undefined;
    return this.endOfPartial(withPadding(buffer), buffer.offset);
  }

  private endOfPartial(padded: string, offset: number): number | undefined {
    try {
      return this.partial?.endOfMatch(padded, offset);
    } catch (error) {
      // It is larger than the original, and may be too much for the engine's compiler or its stack.
      if (error instanceof SyntaxError) this.partial = undefined;
      return undefined;
    }
  }

  /** Brings the next barrier into the window, or else the end of the input. */
  private widenToBarrier(buffer: InputBuffer<string>): void {
    const mark = buffer.mark();
    let barrier: number;
    try {
      this.passable.skipRun(buffer);
      barrier = buffer.position;
    } finally {
      buffer.abandon(mark);
    }
    buffer.fill(barrier - mark.position + 1);
  }

  private refusal(method: string, reason: string): TypeError {
    const name = `/${this.pattern.source}/${this.pattern.flags}`;
    return new TypeError(`${method}: ${name} cannot run on streamed input, because of ${reason}`);
  }
}

/** Widens the window, and says whether there was more input. It grows fast enough to keep time linear. */
function widen(buffer: InputBuffer<string>): boolean {
  const ahead = buffer.end - buffer.offset;
  const arrived = buffer.pages.end - buffer.position;
  const toRead = ahead + 1 + (ahead < LONG ? 0 : ahead >> 2);
  const hoped = Math.max(toRead, Math.min(2 * ahead, arrived));
  const useful = Math.max(ahead + 1, Math.min(hoped, longestCopy(buffer)));
  return buffer.fill(ahead + 1, { useful });
}

const hasEnded = (buffer: InputBuffer<string>): boolean =>
  (buffer.store as PageStore<string>).state === "ended";

/** Whether the window reaches the end of the input, and there is room in the limit to see that. */
function isFinal(buffer: InputBuffer<string>): boolean {
  const reached = buffer.base + buffer.end;
  return hasEnded(buffer) && reached === buffer.pages.end && reached < buffer.limit;
}
