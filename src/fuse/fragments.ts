// Every piece of generated code is in this file. `n` is a stage's place in the pipeline: `arg${n}`
// holds its argument, which is passed in and never written into the text.

/** The code for one stage. */
export interface Fragment {
  /** Declares its state, afresh for each run. */
  state?(n: number): string;
  /** Ends the run before the first pull. */
  guard?(n: number): string;
  /** Handles `item`, and contains `rest` wherever that goes on. `break run` ends the run. */
  body(n: number, rest: string): string;
}

/** The code for an end. It is the last stage, and leaves its answer in `result`. */
interface EndFragment extends Fragment {
  state(n: number): string;
}

// Starting at -0 makes the count a float. V8 must check an integer for overflow even if the callback
// ignores its index, while it drops a float that nothing reads.
const index = (n: number): string => `let seen${n} = -0;`;
const call = (n: number): string => `arg${n}(item, ++seen${n} - 1)`;
// A shared check is called only for an object. The engine then drops the call from most loops, which saves a third of their time.
const holds = (method: string, test: string): string =>
  `((answer = ${test}) === true || (answer && (typeof answer !== "object" || holds("${method}", answer))))`;

export const STAGES = {
  map: { state: index, body: (n, rest) => `item = ${call(n)}; ${rest}` },
  filter: { state: index, body: (n, rest) => `if (${holds("filter", call(n))}) { ${rest} }` },
  exclude: { body: (n, rest) => `if (!${holds("exclude", `arg${n}(item)`)}) { ${rest} }` },
  filterMap: {
    body: (n, rest) => `
      item = checkOption("filterMap", "fn's result", arg${n}(item));
      if (item.kind === "some") { item = item.value; ${rest} }`,
  },
  flatMap: {
    state: (n) => `${index(n)} let inner${n};`,
    body: (n, rest) => `
      const nested${n} = ${call(n)};
      inner${n} = isPlainArray(nested${n}) ? undefined : adoptNested("flatMap", "fn's result", nested${n});
      for (let at${n} = 0; ; at${n}++) {
        let item;
        if (inner${n} === undefined) {
          if (at${n} >= nested${n}.length) break;
          item = nested${n}[at${n}];
        } else if ((item = inner${n}.$next()) === END) break;
        ${rest}
      }
      inner${n}?.$close();`,
  },
  take: {
    state: (n) => `let left${n} = arg${n};`,
    guard: (n) => `if (left${n} === 0) break run;`,
    body: (n, rest) => `{ ${rest} } if (--left${n} === 0) break run;`,
  },
  drop: {
    state: (n) => `let left${n} = arg${n};`,
    body: (n, rest) =>
      `if (!(left${n} > 0 && (left${n}--, typeof item !== "object" || !endsReader(item)))) { ${rest} }`,
  },
  takeWhile: {
    body: (n, rest) => `if (!${holds("takeWhile", `arg${n}(item)`)}) break run; ${rest}`,
  },
  dropWhile: {
    state: (n) => `let dropping${n} = true;`,
    body: (n, rest) =>
      `if (!(dropping${n} &&= ${holds("dropWhile", `arg${n}(item)`)})) { ${rest} }`,
  },
  enumerate: {
    state: (n) => `let index${n} = arg${n};`,
    body: (n, rest) => `item = [index${n}++, item]; ${rest}`,
  },
  tap: { body: (n, rest) => `unawaited("tap", arg${n}(item)); ${rest}` },
} satisfies Record<string, Fragment>;

const search = (method: string, initial: string, not: string, found: string): EndFragment => ({
  state: (n) => `${index(n)} let result = ${initial};`,
  body: (n) => `if (${not}${holds(method, call(n))}) { result = ${found}; break run; }`,
});

export const ENDS = {
  collect: { state: () => "const result = [];", body: () => "result.push(item);" },
  fold: {
    state: (n) => `let result = arg${n}();`,
    body: (n) => `result = arg${n + 1}(result, item);`,
  },
  forEach: {
    state: (n) => `${index(n)} let result;`,
    body: (n) => `unawaited("forEach", ${call(n)});`,
  },
  count: { state: () => "let result = 0;", body: () => "passOver(item); result++;" },
  sum: { state: () => "let result = 0;", body: () => 'result += checkAddend("sum", item);' },
  find: search("find", "None", "", "Some(item)"),
  some: search("some", "false", "", "true"),
  every: search("every", "true", "!", "false"),
} satisfies Record<string, EndFragment>;

/** The two loops around a body: one indexes an array, and the other is driven by an `Iter`. */
export const LOOPS = {
  array: (body: string) =>
    `for (let at = 0; at < source.length; at++) { let item = source[at]; ${body} }`,
  iter: (body: string) =>
    `drive(source, (item) => { run: { ${body} return true; } return false; });`,
};

/** A function that runs `loop`, and then closes `owned` as the ordinary adapters would. */
export function frame(state: string, guards: string, loop: string, owned: string): string {
  return `function (source) {
    let answer; ${state}
    try {
      run: { ${guards} ${loop} }
    } catch (error) {
      closeAndThrow([${owned}], error);
    }
    ${owned && `closeNested([${owned}]);`}
    return result;
  }`;
}
