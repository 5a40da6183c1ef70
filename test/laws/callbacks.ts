// Every public function and method that takes a callback, by the callback's job. A test fails if one is missing.

/** A call of `name`. `$` stands for the callback, and `it` for an iterator of numbers on either side. */
export interface Call {
  name: string;
  code: string;
  /** Whether the async side has it too. */
  isShared: boolean;
}

const methods = (names: string, args = "$", on = "it"): Call[] =>
  names
    .split(" ")
    .map((name) => ({ name, code: `${on}.${name}(${args})`, isShared: on.startsWith("it") }));
const syncOnly = (name: string, code: string): Call => ({ name, code, isShared: false });

export const TESTS: Call[] = [
  ...methods("filter exclude takeWhile dropWhile takeThrough splitBefore splitOn partition"),
  ...methods("some every none find findLast findIndex findLastIndex"),
  ...methods("nextIf nextWhile", "$", "it.peekable()"),
  ...methods("nextIf nextWhile skipWhile", "$", 'chars("a")'),
  ...methods("nextIf nextWhile skipWhile", "$", "bytes(Uint8Array.of(1))"),
  ...methods("nextIf", "$", 'chars("a").tokens((c) => c.next())'),
  ...methods("expect", '$, "it"', 'chars("a").tokens((c) => c.next())'),
  ...methods("filter isSomeAnd", "$", "Some(1)"),
  ...methods("filter isSomeAnd", "$", "None"),
  ...methods("filter exclude takeWhile dropWhile find some every", "$", "pipeline<number>()"),
  syncOnly("matching", "matching($)"),
];

/** Tests whose types already say what they may give. */
export const TYPED_TESTS: Call[] = [
  ...methods("tryFilter"),
  ...methods("filterOk", "$", "it.map(Ok)"),
  ...methods("recordsUntil", "$, (c) => c.next()", 'chars("a")'),
];

export const EQUALITIES: Call[] = [
  ...methods("dedup uniqueWith"),
  ...methods("equals", "[1, 2], $"),
];

export const COMPARATORS: Call[] = [
  ...methods("sorted isSorted min max"),
  ...methods("smallest largest", "2, $"),
  ...methods("compare", "[1, 2], $"),
  { name: "mergeSorted", code: "mergeSorted([it, [1]], $)", isShared: true },
];

export const KEYS: Call[] = methods("sortedBy minBy maxBy unique chunkBy groupBy countBy keyBy");

/** Callbacks whose promise nothing would wait for on the sync side. */
export const EFFECTS: Call[] = [
  ...methods("tap forEach onClose"),
  ...methods("tap", "$", "Some(1)"),
  ...methods("tap", "$", "Ok(1)"),
  ...methods("tapErr", "$", "Err(1)"),
  ...methods("onUndo", "$", 'chars("a")'),
  syncOnly("try", "Result.try($).isOk()"),
  ...methods("tap forEach", "$", "pipeline<number>()"),
  syncOnly("fromPush", "fromPush<number>($)"),
  syncOnly("resource", "resource({ open: () => 1, next: (n) => Some(n), close: $ })"),
];

/** A promise from one of these is a value like any other, is awaited, or fails when it is met. */
export const OTHERS = `map mapOk mapErr scan fold reduce pipe repeatWith unwrapOrElse okOrElse
  filterMap findMap flatMap andThen orElse tryFold tryForEach fromFn successors shuffle randomInt gen attempt
  pushThrough parseAll parseNext records locatedRecords tokens feed nested within lookAt withBits withRaw
  fromFnAsync repeatWithAsync successorsAsync fromPushAsync mapConcurrent flatMapConcurrent retry retryCall tryAsync turn
  and or not checkChunking checkProtocol`.split(/\s+/);
