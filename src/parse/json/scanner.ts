import type { InputBuffer } from "../buffer/input-buffer.js";
import { mirrorAhead } from "../buffer/scanning.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import { Action, jsonGrammar, LAST_CODE, State } from "./grammar.js";

/** How many arrays and objects may be open at once, by default. */
export const MAX_DEPTH = 10_000;

/** Where a scan stops. The cursor is then before what starts, or after what ends. */
export type Boundary = "valueStart" | "valueEnd" | "keyStart" | "keyEnd" | "closed" | "end";

const WORDS: Record<number, string> = { 0x74: "true", 0x66: "false", 0x6e: "null" };

/** What starts a value, and cannot be meant as more of a number. */
const STARTS = /[[{"tfn-]/;

/** How much room a key needs that may spell `key`, even in escapes. */
export const roomFor = (key: string): number => `"${key}"`.length * "\\u0000".length;

const isPlain = (unit: number): boolean => unit >= 0x20 && unit !== 0x22 && unit !== 0x5c;

/**
 * Checks a JSON text a character at a time, and builds nothing. All its progress is in fields, so after
 * a stall it goes on from where it was, and it needs none of the text to be held.
 */
export class JsonScanner {
  /** The depth whose values and keys are reported, as is the closing of what holds them. */
  watched = 0;
  /** The first integer, in the value of `checkIntegers`, that would not come back from a number as it is written. */
  rounded: string | undefined = undefined;
  private checksIntegers = false;
  /** Where the latest value starts, at any depth. */
  private begun = 0;
  private state: State;
  /** The state that follows a value here, and the same for each of the containers around. */
  private afterValue: State;
  private readonly outer: State[] = [];
  private isInKey = false;
  /** The text of the key that `keepKey` has asked for, so far, and the most of it that is of use. */
  private keyText = "";
  private keyRoom = 0;
  /** Where that key starts, if it is an error for it to be longer. */
  private neededKeyStart: number | undefined = undefined;
  private word = "";
  private matched = 0;
  private readonly grammar = jsonGrammar();

  /** If it `takesSeveral`, the text is any number of documents. */
  constructor(
    private readonly buffer: InputBuffer<string>,
    private readonly takesSeveral: boolean,
    private readonly maxDepth: number,
  ) {
    this.afterValue = takesSeveral ? State.BetweenRoots : State.AfterRoot;
    this.state = takesSeveral ? State.BetweenRoots : State.Value;
  }

  /** At the end of a key: what it spells, unless it was too long to keep. */
  takeKey(): string | undefined {
    const isWhole = this.keyText.length < this.keyRoom;
    this.keyRoom = 0;
    return isWhole ? JSON.parse(this.keyText) : undefined;
  }

  /** At the start of a key: keeps it, unless it takes `room` units or more as it is written. If it `isNeeded`, that is an error. */
  keepKey(room: number, isNeeded = false): void {
    this.neededKeyStart = isNeeded ? this.buffer.position : undefined;
    this.keyText = "";
    this.keyRoom = room;
  }

  /** At the start of a value whose text is held: looks in it for an integer that is `rounded`. */
  checkIntegers(): void {
    this.checksIntegers = true;
    this.rounded = undefined;
  }

  /** Moves to the next boundary at the watched depth. Throws if the text is not JSON. */
  scan(): Boundary {
    const { buffer } = this;
    for (;;) {
      if (buffer.offset >= buffer.mirror.end) {
        buffer.commit();
        if (!mirrorAhead(buffer)) return this.finish();
      }
      const isKept = this.isInKey && this.keyText.length < this.keyRoom;
      const boundary = isKept ? this.scanKey() : this.scanMirror(buffer.mirror.end);
      if (boundary !== undefined) return boundary;
    }
  }

  /** It stops where the room ends, so that what is found first does not depend on how the input is cut. */
  private scanKey(): Boundary | undefined {
    const { buffer, keyRoom, neededKeyStart } = this;
    const { offset, mirror } = buffer;
    const boundary = this.scanMirror(Math.min(mirror.end, offset + keyRoom - this.keyText.length));
    this.keyText += buffer.data.slice(offset, buffer.offset);
    if (neededKeyStart !== undefined && this.keyText.length >= keyRoom)
      throw buffer.errors.tooLong(neededKeyStart);
    return boundary;
  }

  private scanMirror(end: number): Boundary | undefined {
    const { buffer } = this;
    const { moves } = this.grammar;
    const { shift, units } = buffer.mirror;
    const length = end + shift;
    let state: number = this.state;
    for (let at = buffer.offset + shift; at < length;) {
      const unit = units[at];
      const move = moves[(state << 7) | (unit < LAST_CODE ? unit : LAST_CODE)];
      if (move < Action.Fail) {
        state = move;
        at++;
        // Most characters are inside strings, and need no table.
        if (move === State.Text) while (at < length && isPlain(units[at])) at++;
        continue;
      }
      this.state = state;
      buffer.offset = at - shift;
      const boundary = this.act(move, unit);
      if (boundary !== undefined) return boundary;
      state = this.state;
      at = buffer.offset + shift;
    }
    this.state = state;
    buffer.offset = end;
    return undefined;
  }

  /** Does what `unit`, at the cursor, calls for. */
  private act(action: Action, unit: number): Boundary | undefined {
    switch (action) {
      case Action.BeginValue:
        this.begun = this.buffer.position;
        this.state = State.Start;
        return this.report("valueStart");
      case Action.BeginKey:
        this.isInKey = true;
        this.state = State.Start;
        return this.report("keyStart");
      case Action.OpenArray:
        return this.open(State.FirstItem, State.AfterItem);
      case Action.OpenObject:
        return this.open(State.FirstKey, State.AfterMember);
      case Action.Close:
        this.buffer.offset++;
        this.afterValue = this.outer.pop()!;
        return this.endValue() ?? (this.outer.length < this.watched ? "closed" : undefined);
      case Action.EndText:
        this.buffer.offset++;
        return this.isInKey ? this.endKey() : this.endValue();
      case Action.EndNumber:
        return this.endValue();
      case Action.BeginWord:
        this.word = WORDS[unit];
        this.matched = 0;
        this.state = State.Word;
        return undefined;
      case Action.GoOnInWord:
        if (unit !== this.word.charCodeAt(this.matched)) throw this.unexpected();
        this.buffer.offset++;
        this.matched++;
        return this.matched === this.word.length ? this.endValue() : undefined;
      case Action.Fail:
        // The next document may follow a number at once, though "01" is not two of them.
        if (this.takesSeveral && this.isAtEndOfRootNumber && STARTS.test(String.fromCharCode(unit)))
          return this.endValue();
        throw this.unexpected();
    }
  }

  private open(first: State, afterValue: State): undefined {
    if (this.outer.length >= this.maxDepth) {
      throw this.buffer.errors.here({ problem: `nested deeper than ${this.maxDepth} levels` });
    }
    this.buffer.offset++;
    this.outer.push(this.afterValue);
    this.afterValue = afterValue;
    this.state = first;
  }

  private endKey(): Boundary | undefined {
    this.isInKey = false;
    this.state = State.Colon;
    return this.report("keyEnd");
  }

  private endValue(): Boundary | undefined {
    if (this.state === State.Whole && this.checksIntegers) this.endInteger();
    if (this.outer.length === this.watched) this.checksIntegers = false;
    this.state = this.afterValue;
    return this.report("valueEnd");
  }

  private endInteger(): void {
    const { buffer, begun } = this;
    // A number of fewer digits is always exact.
    if (buffer.position - begun < 16) return;
    const text = buffer.slice(begun, buffer.position);
    if (`${Number(text)}` !== text) this.rounded ??= text;
  }

  private report(boundary: Boundary): Boundary | undefined {
    return this.outer.length === this.watched ? boundary : undefined;
  }

  private get couldEndNumber(): boolean {
    return this.grammar.moves[(this.state << 7) | 0x20] === Action.EndNumber;
  }

  private get isAtEndOfRootNumber(): boolean {
    return this.outer.length === 0 && this.couldEndNumber;
  }

  private finish(): Boundary {
    if (this.isAtEndOfRootNumber) return this.endValue() ?? "end";
    if (this.state === State.AfterRoot || this.state === State.BetweenRoots) return "end";
    // A number may have been cut short, so it is not reported. What would have to follow it is missing.
    if (this.couldEndNumber) this.state = this.afterValue;
    throw this.unexpected();
  }

  private unexpected(): ParseError {
    const { state, word, grammar } = this;
    const expected =
      state === State.Word ? [`the rest of "${word}"`] : [...grammar.expected[state]];
    return this.buffer.errors.here({ expected });
  }
}
