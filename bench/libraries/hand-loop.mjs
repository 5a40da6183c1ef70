import { statementsByIndex } from "../pratt.mjs";
import * as f from "../callbacks.mjs";
import { parseByIndex } from "../index-json.mjs";
import { CONFIG_TOKENS, weighFrame, weighJson } from "../parsing-inputs.mjs";

// As constants of this module, which is where a lexer keeps them.
const { isDigit, isLetter, isSpace } = f;

function mapFilterFold(xs) {
  let total = 0;
  for (let i = 0; i < xs.length; i++) {
    const n = xs[i] * 3;
    if (n % 2 === 0) total += n;
  }
  return total;
}

const STICKY = Object.values(CONFIG_TOKENS).map((regex) => new RegExp(regex, "y"));

function configToken(text, at) {
  for (const regex of STICKY) {
    regex.lastIndex = at;
    if (regex.test(text)) return text.slice(at, regex.lastIndex);
  }
  throw new SyntaxError("not a token");
}

function version(text) {
  let total = 0;
  let at = 0;
  do {
    const start = at;
    while (at < text.length && isDigit(text[at])) at++;
    total += Number(text.slice(start, at));
  } while (text[at++] === ".");
  const plus = text.indexOf("+", at);
  return total + text.slice(at, plus < 0 ? text.length : plus).length;
}

export const work = {
  pratt: statementsByIndex,
  json: (text) => weighJson(parseByIndex(text)),
  config(text) {
    let total = 0;
    for (let at = 0; at < text.length;) {
      const token = configToken(text, at);
      at += token.length;
      total += 1 + token.length;
    }
    return total;
  },
  shortStrings: (texts) => texts.reduce((total, text) => total + version(text), 0),
  mapFilterFold,
  sixStages(orders) {
    let total = 0;
    for (let i = 0, passed = 0; i < orders.length && passed < f.SKIPPED + f.KEPT; i++) {
      const order = orders[i];
      if (order.paid && order.region !== "home" && passed++ >= f.SKIPPED)
        total += order.price * order.quantity;
    }
    return total;
  },
  zip([xs, ys]) {
    let total = 0;
    for (let i = 0; i < xs.length; i++) total += xs[i] * ys[i];
    return total;
  },
  flatMap(xs) {
    let total = 0;
    for (let i = 0; i < xs.length; i++) {
      const inner = f.spread(xs[i]);
      for (let j = 0; j < inner.length; j++) total += inner[j];
    }
    return total;
  },
  mapCollect(xs) {
    const mapped = new Array(xs.length);
    for (let i = 0; i < xs.length; i++) mapped[i] = xs[i] * 3;
    return mapped;
  },
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  frames(chunks) {
    let total = 0;
    let held = Buffer.alloc(0);
    for (const chunk of chunks) {
      held = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
      let at = 0;
      while (at + 4 <= held.length) {
        const end = at + 4 + held.readUInt32BE(at);
        if (end > held.length) break;
        total += weighFrame(held.subarray(at + 4, end));
        at = end;
      }
      held = held.subarray(at);
    }
    return total;
  },
  lexer(text) {
    let total = 0;
    for (let at = 0; at < text.length;) {
      const start = at;
      const char = text[at++];
      if (isSpace(char)) {
        while (at < text.length && isSpace(text[at])) at++;
        continue;
      }
      if (isDigit(char)) while (at < text.length && isDigit(text[at])) at++;
      else if (isLetter(char)) while (at < text.length && isLetter(text[at])) at++;
      total += 1 + text.slice(start, at).length;
    }
    return total;
  },
};
