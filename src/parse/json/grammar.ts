// JSON's grammar, as a table of what each character does in each state.

export const enum State {
  Value,
  FirstItem,
  /** At the first character of a value. */
  Start,
  FirstKey,
  Key,
  Colon,
  AfterItem,
  AfterMember,
  AfterRoot,
  /** Before and after each of several documents. */
  BetweenRoots,
  Text,
  Escape,
  Hex4,
  Hex3,
  Hex2,
  Hex1,
  Minus,
  Zero,
  Whole,
  Point,
  Fraction,
  Exponent,
  ExponentSign,
  ExponentDigits,
  /** Inside `true`, `false` or `null`. */
  Word,
}

/** What the table has in place of a state, where the scanner has more to do than to change state. */
export const enum Action {
  Fail = 32,
  BeginValue,
  BeginKey,
  OpenArray,
  OpenObject,
  Close,
  EndText,
  EndNumber,
  BeginWord,
  GoOnInWord,
}

/** Every character from this code up behaves alike. A row of the table has this many columns and one. */
export const LAST_CODE = 127;

type Move = State | Action;
/** What an error expects there, the move for most characters, and the characters that have their own. */
type Rule = [expected: string[], otherwise: Move, ...exceptions: [chars: string, move: Move][]];

const SPACE = " \t\r\n";
const DIGITS = "0123456789";
const HEX = "0123456789abcdefABCDEF";

function rules(): Record<State, Rule> {
  const controls = String.fromCharCode(...Array(32).keys());
  const digit = (next: State): Rule => [["a digit"], Action.Fail, [DIGITS, next]];
  const hex = (next: State): Rule => [["a hex digit"], Action.Fail, [HEX, next]];
  /** A number that could end here. */
  const number = (...more: [string, Move][]): Rule => [
    ["the end of the number"],
    Action.Fail,
    [`${SPACE},]}`, Action.EndNumber],
    ...more,
  ];
  // prettier-ignore
  return {
    [State.Value]: [["a value"], Action.BeginValue, [SPACE, State.Value]],
    [State.FirstItem]: [["a value", '"]"'], Action.BeginValue, [SPACE, State.FirstItem], ["]", Action.Close]],
    [State.Start]: [["a value"], Action.Fail, ["[", Action.OpenArray], ["{", Action.OpenObject], ['"', State.Text],
      [DIGITS, State.Whole], ["0", State.Zero], ["-", State.Minus], ["tfn", Action.BeginWord]],
    [State.FirstKey]: [["a quoted key", '"}"'], Action.Fail, [SPACE, State.FirstKey], ['"', Action.BeginKey], ["}", Action.Close]],
    [State.Key]: [["a quoted key"], Action.Fail, [SPACE, State.Key], ['"', Action.BeginKey]],
    [State.Colon]: [['":"'], Action.Fail, [SPACE, State.Colon], [":", State.Value]],
    [State.AfterItem]: [['","', '"]"'], Action.Fail, [SPACE, State.AfterItem], [",", State.Value], ["]", Action.Close]],
    [State.AfterMember]: [['","', '"}"'], Action.Fail, [SPACE, State.AfterMember], [",", State.Key], ["}", Action.Close]],
    [State.AfterRoot]: [["the end of the input"], Action.Fail, [SPACE, State.AfterRoot]],
    [State.BetweenRoots]: [["a value"], Action.BeginValue, [SPACE, State.BetweenRoots]],
    [State.Text]: [["a closing quote"], State.Text, [controls, Action.Fail], ["\\", State.Escape], ['"', Action.EndText]],
    [State.Escape]: [["an escape such as \\n or \\u00e9"], Action.Fail, ['"\\/bfnrt', State.Text], ["u", State.Hex4]],
    [State.Hex4]: hex(State.Hex3),
    [State.Hex3]: hex(State.Hex2),
    [State.Hex2]: hex(State.Hex1),
    [State.Hex1]: hex(State.Text),
    [State.Minus]: [...digit(State.Whole), ["0", State.Zero]],
    [State.Zero]: number([".", State.Point], ["eE", State.Exponent]),
    [State.Whole]: number([DIGITS, State.Whole], [".", State.Point], ["eE", State.Exponent]),
    [State.Point]: digit(State.Fraction),
    [State.Fraction]: number([DIGITS, State.Fraction], ["eE", State.Exponent]),
    [State.Exponent]: [...digit(State.ExponentDigits), ["+-", State.ExponentSign]],
    [State.ExponentSign]: digit(State.ExponentDigits),
    [State.ExponentDigits]: number([DIGITS, State.ExponentDigits]),
    [State.Word]: [[], Action.GoOnInWord],
  };
}

export interface Grammar {
  /** The move for each state, in a row of 128, and each code up to {@link LAST_CODE}. */
  readonly moves: Uint8Array;
  readonly expected: readonly string[][];
}

let grammar: Grammar | undefined;

export function jsonGrammar(): Grammar {
  if (grammar) return grammar;
  const all = Object.values(rules());
  const moves = new Uint8Array(all.length << 7);
  all.forEach(([, otherwise, ...exceptions], state) => {
    const row = moves.subarray(state << 7, (state + 1) << 7).fill(otherwise);
    for (const [chars, move] of exceptions)
      for (const char of chars) row[char.charCodeAt(0)] = move;
  });
  grammar = { moves, expected: all.map(([expected]) => expected) };
  return grammar;
}
