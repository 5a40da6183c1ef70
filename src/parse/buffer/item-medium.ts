import { type End, END } from "../../contract/signals.js";
import { Result } from "../../values/index.js";
import { contents } from "../../values/show.js";
import { harmless, head, quote } from "../diagnostics/escapes.js";
import { Doubt, type HeldInput, type Site } from "../diagnostics/site.js";
import { Intake } from "./intake.js";
import { type Medium, passUnits } from "./medium.js";
import type { Pages } from "./pages.js";

// Items of any type, as the units of an input.

type Items = readonly unknown[];

/** The most of an item that an error shows. */
const SHOWN = 60;

/** The start of `value`, since a token may hold megabytes. What has a text of its own, as a date has, stays as it is. */
function startOf(value: unknown, depth = 0): unknown {
  if (typeof value === "string") return value.slice(0, SHOWN + 1);
  if (typeof value !== "object" || value === null) return value;
  const isList = Symbol.iterator in value && ("length" in value || "size" in value);
  if (!isList && value.toString && value.toString !== Object.prototype.toString) return value;
  if (depth > 4) return "…";
  const parts: unknown[] = [];
  for (const part of isList ? (value as Iterable<unknown>) : Object.entries(value))
    if (parts.push(startOf(part, depth + Number(isList))) > SHOWN >> depth) break;
  return isList ? parts : Object.fromEntries(parts as [string, unknown][]);
}

function shown(item: unknown): string {
  const start = Result.try(() => [startOf(item)]).unwrapOr([item])[0];
  const text =
    typeof start === "string" ? quote(start) : harmless(head(contents(start), SHOWN + 1));
  return text.length > SHOWN ? `${[...text].slice(0, SHOWN).join("")}…` : text;
}

function itemSite(held: HeldInput<Items>, from: number, to: number): Site {
  const isHeld = from >= held.start && from < held.end;
  const earlier = from < held.start ? "an earlier item" : undefined;
  const found = isHeld ? shown(held.slice(from, from + 1)[0]) : earlier;
  const carets = "^".repeat(found?.length ?? 1);
  const excerpt = `${from} | ${found ?? ""}\n${" ".repeat(String(from).length)} | ${carets}`;
  const end = Math.max(to, found ? from + 1 : from);
  return { offset: from, end, line: undefined, column: undefined, found, excerpt };
}

export const ITEMS: Medium<Items> = {
  noun: "item",
  itemIsUnit: true,
  isOfItems: true,
  empty: [],
  join(parts) {
    const all = [];
    for (const part of parts) for (const item of part) all.push(item);
    return all;
  },
  slice: (items, start, end) => items.slice(start, end),
  handOver: (items) => items,
  indexOf: (items, [item], from) => items.indexOf(item, from),
  splits: () => false,
  pass: passUnits,
  originAfter: (page) => page.origin,
  site: itemSite,
  doubt: (held, from) => (from < held.end ? Doubt.None : Doubt.Found),
  literal: (_, item) => [item],
  format: quote,
};

/** Each item is a unit as it is, even an `Err`. */
export class ItemIntake extends Intake<Items> {
  override take(item: unknown, pages: Pages<Items>): End | undefined {
    return item === END ? END : this.write([item], pages);
  }

  protected write(items: Items, pages: Pages<Items>): undefined {
    pages.append(items);
  }
}
