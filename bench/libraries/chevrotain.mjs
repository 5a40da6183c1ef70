import { createToken, Lexer } from "chevrotain";

const lexer = new Lexer(
  [
    createToken({ name: "space", pattern: /[ \n]+/, group: Lexer.SKIPPED }),
    createToken({ name: "number", pattern: /[0-9]+/ }),
    createToken({ name: "word", pattern: /[a-z]+/ }),
    createToken({ name: "symbol", pattern: /[=()+*;]/ }),
  ],
  { positionTracking: "onlyOffset", ensureOptimizations: true },
);

export const work = {
  lexer: (text) =>
    lexer.tokenize(text).tokens.reduce((total, { image }) => total + 1 + image.length, 0),
};
