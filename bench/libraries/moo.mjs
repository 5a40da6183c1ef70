import moo from "moo";

const lexer = moo.compile({
  space: { match: /[ \n]+/, lineBreaks: true },
  number: /[0-9]+/,
  word: /[a-z]+/,
  symbol: /[^ \n0-9a-z]/,
});

export const work = {
  lexer(text) {
    let total = 0;
    lexer.reset(text);
    for (let token = lexer.next(); token; token = lexer.next())
      if (token.type !== "space") total += 1 + token.value.length;
    return total;
  },
};
