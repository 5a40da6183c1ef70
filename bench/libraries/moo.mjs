import moo from "moo";

const space = { match: /\s+/, lineBreaks: true };

/** Counts the tokens that are not space, and their characters. */
function counter(rules) {
  const lexer = moo.compile(rules);
  return (text) => {
    let total = 0;
    lexer.reset(text);
    for (let token = lexer.next(); token; token = lexer.next())
      if (token.type !== "space") total += 1 + token.value.length;
    return total;
  };
}

export const work = {
  lexer: counter({ space, number: /[0-9]+/, word: /[a-z]+/, symbol: /[^\s0-9a-z]/ }),
  tokenizer: counter({ space, word: /\w+/, symbol: /[^\s\w]/ }),
};
