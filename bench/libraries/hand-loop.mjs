import * as f from "../callbacks.mjs";
import { weighFrame } from "../parsing-inputs.mjs";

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

export const work = {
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
