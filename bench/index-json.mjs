// The parser of examples/json/json.ts as one would write it by hand: an index, and charCodeAt.
const ESCAPED = { '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

class Parser {
  at = 0;

  constructor(text) {
    this.text = text;
  }

  fail() {
    throw new SyntaxError(`not JSON at offset ${this.at}`);
  }

  /** Skips white space, and gives the code of what follows. */
  look() {
    let code = this.text.charCodeAt(this.at);
    while (code === 32 || code === 10 || code === 13 || code === 9) {
      code = this.text.charCodeAt(++this.at);
    }
    return code;
  }

  eat(code) {
    if (this.look() !== code) return false;
    this.at++;
    return true;
  }

  value() {
    const code = this.look();
    if (code === 34) return this.string();
    if (code === 91) return this.array();
    if (code === 123) return this.object();
    if (code === 116) return this.word("true", true);
    if (code === 102) return this.word("false", false);
    if (code === 110) return this.word("null", null);
    const start = this.at;
    NUMBER.lastIndex = start;
    if (!NUMBER.test(this.text)) this.fail();
    this.at = NUMBER.lastIndex;
    return Number(this.text.slice(start, this.at));
  }

  word(spelling, value) {
    if (!this.text.startsWith(spelling, this.at)) this.fail();
    this.at += spelling.length;
    return value;
  }

  array() {
    const items = [];
    this.at++;
    if (this.eat(93)) return items;
    do items.push(this.value());
    while (this.eat(44));
    if (!this.eat(93)) this.fail();
    return items;
  }

  object() {
    const members = {};
    this.at++;
    if (this.eat(125)) return members;
    do {
      const key = this.string();
      if (!this.eat(58)) this.fail();
      const value = this.value();
      if (key !== "__proto__") members[key] = value;
      else Object.defineProperty(members, key, { value, enumerable: true, writable: true });
    } while (this.eat(44));
    if (!this.eat(125)) this.fail();
    return members;
  }

  string() {
    if (!this.eat(34)) this.fail();
    const { text } = this;
    let done = "";
    let start = this.at;
    for (let at = start; ; at++) {
      const code = text.charCodeAt(at);
      if (code === 34) {
        this.at = at + 1;
        return done + text.slice(start, at);
      }
      if (!(code >= 32)) this.fail();
      if (code !== 92) continue;
      done += text.slice(start, at++);
      if (text[at] === "u") {
        done += String.fromCharCode(parseInt(text.slice(at + 1, at + 5), 16));
        at += 4;
      } else done += ESCAPED[text[at]] ?? this.fail();
      start = at + 1;
    }
  }
}

export function parseByIndex(text) {
  const parser = new Parser(text);
  const value = parser.value();
  if (!Number.isNaN(parser.look())) parser.fail();
  return value;
}
