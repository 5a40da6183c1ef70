import { checkString } from "../../contract/checks.js";
import { cut, splitsPair } from "../../text/strings.js";
import { detach, Slicer } from "../../text/text-builder.js";
import { quote } from "../diagnostics/escapes.js";
import { type Columns, locateOn, originAfter } from "../diagnostics/locator.js";
import { textDoubt, textSite } from "../diagnostics/text-site.js";
import type { InputBuffer } from "./input-buffer.js";
import type { Medium } from "./medium.js";
import { outOfLine } from "./out-of-line.js";
import { UnitMirror } from "./unit-mirror.js";

/** V8 copies a shorter slice by itself. */
export const unshared = (text: string): string => (text.length < 13 ? text : detach(text));

/** A stretch of the window, to give out. From a stream it is a copy, so that keeping it does not keep its chunk. */
export function cutOut(buffer: InputBuffer<string>, start: number, stop: number): string {
  if (stop - start < 13 || !buffer.slides) return cut(buffer.data, start, stop);
  return outOfLine(copyOut, buffer, start, stop);
}

function copyOut({ mirror, data }: InputBuffer<string>, start: number, stop: number): string {
  mirror.slicer ??= new Slicer(8);
  return mirror.slicer.slice(data, start, stop);
}

const textMedium = (columns: Columns): Medium<string> => ({
  noun: "character",
  itemIsUnit: false,
  empty: "",
  newMirror: () => new UnitMirror(),
  // Unlike `+`, this gives a flat string, which is quicker to index and smaller to hold.
  join: (parts) => parts.join(""),
  extend: (page, piece) => page + piece,
  slice: (text, start, end) => text.slice(start, end),
  handOver: unshared,
  indexOf(text, literal, from) {
    let at = text.indexOf(literal, from);
    while (at >= 0 && (splitsPair(text, at) || splitsPair(text, at + literal.length))) {
      at = text.indexOf(literal, at + 1);
    }
    return at;
  },
  splits: splitsPair,
  pass(window, count) {
    let passed = 0;
    for (; passed < count && window.offset < window.end; passed++) {
      window.offset += window.data.codePointAt(window.offset)! > 0xffff ? 2 : 1;
    }
    return passed;
  },
  originAfter: (page) => originAfter(page, columns),
  locate: (page, position) => locateOn(page, position, columns),
  site: (pages, from, to) => textSite(pages, from, to, columns),
  doubt: textDoubt,
  literal: (method, literal) => checkString(undefined, method, "literal", literal as string),
  format: quote,
});

/** Text, by what its columns count. */
export const TEXT = {
  codepoint: /* @__PURE__ */ textMedium("codepoint"),
  utf16: /* @__PURE__ */ textMedium("utf16"),
};
