import { checkNumber, INDEX } from "../contract/checks.js";
import type { Source } from "../contract/types.js";
import { adopt, checkPair } from "../sync/index.js";
import { Assignment } from "./assignment.js";
import type { Inquiry, Verdict } from "./inquiry.js";

const items = (count: number): string => `${count} item${count === 1 ? "" : "s"}`;

function listOf(inquiry: Inquiry, expected: unknown): unknown[] {
  return adopt(inquiry.method, expected as Source<unknown>, "items").collect();
}

function yieldCount(inquiry: Inquiry, expected: unknown): Verdict {
  const count = checkNumber(undefined, inquiry.method, "n", expected as number, INDEX);
  const { length } = [...inquiry.upTo(count + 1)];
  const reason = length > count ? "it yielded more" : `it ended after ${length}`;
  return {
    pass: length === count,
    claim: `to yield ${count ? items(count) : "nothing"}`,
    reason,
    expected: count ? undefined : [],
  };
}

function yieldExactly(inquiry: Inquiry, list: unknown): Verdict {
  const { fits, show } = inquiry.tools;
  const wanted = listOf(inquiry, list);
  // An item that fits stands in for its matcher, so that the diff shows real differences only.
  const expected = [...wanted];
  const fail = (reason: string): Verdict => ({ ...verdict, pass: false, reason });
  const verdict = { pass: true, claim: `to yield exactly ${inquiry.showList(wanted)}`, expected };
  let index = 0;
  for (const item of inquiry.upTo(wanted.length + 1)) {
    if (index === wanted.length) return fail(`index ${index} is an extra ${show(item)}`);
    if (!fits(item, wanted[index]))
      return fail(`index ${index} is ${show(item)}, not ${show(wanted[index])}`);
    expected[index++] = item;
  }
  return index < wanted.length
    ? fail(`it ended at index ${index}, missing ${inquiry.showList(wanted.slice(index))}`)
    : verdict;
}

function yieldMembers(inquiry: Inquiry, list: unknown): Verdict {
  const wanted = listOf(inquiry, list);
  const assignment = new Assignment(wanted, inquiry.tools.fits);
  const placed: unknown[] = [];
  const extra: unknown[] = [];
  for (const item of inquiry.upTo(wanted.length + 1)) {
    (assignment.add(item) ? placed : extra).push(item);
    // One extra item settles it. A failure reads on, so as not to call an unread item missing.
    if (extra.length > 0 && inquiry.negated) break;
  }
  const { missing } = assignment;
  const reason = Object.entries({ missing, extra })
    .filter(([, found]) => found.length > 0)
    .map(([name, found]) => `${name} ${inquiry.showList(found)}`)
    .join(", ");
  return {
    pass: reason === "",
    claim: `to yield the members ${inquiry.showList(wanted)}`,
    reason,
    expected: [...placed, ...missing],
  };
}

function yieldItems(inquiry: Inquiry, list: unknown): Verdict {
  const wanted = listOf(inquiry, list);
  const assignment = new Assignment(wanted, inquiry.tools.fits);
  for (const item of assignment.complete ? [] : inquiry.all()) {
    if (assignment.add(item) && assignment.complete) break;
  }
  const { missing } = assignment;
  return {
    pass: assignment.complete,
    claim: `to yield the items ${inquiry.showList(wanted)}`,
    reason: `missing ${inquiry.showList(missing)}`,
    expected: [...inquiry.seen, ...missing],
  };
}

/** Looks for the first item that satisfies `test`. `wanted` is what the diff shows as missing. */
function seek(
  inquiry: Inquiry,
  claim: string,
  wanted: unknown,
  test: (item: unknown) => boolean,
): Verdict {
  for (const item of inquiry.all()) if (test(item)) return { pass: true, claim };
  return { pass: false, claim, reason: "nothing matched", expected: [...inquiry.seen, wanted] };
}

function yieldItem(inquiry: Inquiry, wanted: unknown): Verdict {
  const { fits, show } = inquiry.tools;
  const verdict = seek(inquiry, `to yield ${show(wanted)}`, wanted, (item) => fits(item, wanted));
  return verdict.pass ? { ...verdict, subject: [inquiry.seen.at(-1)] } : verdict;
}

function yieldOnly(inquiry: Inquiry, wanted: unknown): Verdict {
  const { fits, show } = inquiry.tools;
  const claim = `to yield only ${show(wanted)}`;
  for (const item of inquiry.all()) {
    if (fits(item, wanted)) continue;
    const before = inquiry.seen.slice(0, -1);
    return {
      pass: false,
      claim,
      reason: `index ${before.length} is ${show(item)}`,
      expected: [...before, wanted],
    };
  }
  if (inquiry.seen.length > 0) return { pass: true, claim };
  throw new TypeError(
    "yieldOnly: the source is empty, so there is nothing to test; use yieldNothing",
  );
}

function seekPair(inquiry: Inquiry, claim: string, wanted: unknown[]): Verdict {
  return seek(inquiry, claim, wanted, (item) => {
    const pair = checkPair(inquiry.method, item) as unknown[];
    return wanted.every((part, i) => inquiry.tools.fits(pair[i], part));
  });
}

/** The matchers whose subject is a source, by name. */
export const SOURCE_MATCHERS: Record<string, (inquiry: Inquiry, ...args: unknown[]) => Verdict> = {
  yieldNothing: (inquiry) => yieldCount(inquiry, 0),
  yieldCount,
  yieldExactly,
  yieldMembers,
  yieldItem,
  yieldItems,
  yieldOnly,
  yieldKey: (inquiry, key) =>
    seekPair(inquiry, `to yield the key ${inquiry.tools.show(key)}`, [key]),
  yieldEntry: (inquiry, key, value) =>
    seekPair(inquiry, `to yield the entry ${inquiry.showList([key, value])}`, [key, value]),
};
