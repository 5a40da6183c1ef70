// Parsers as people first write them, with each regex in its place, and literals of any length.
import { None, Some } from "../dist/index.js";

export function casualEvent(input) {
  const event = { type: "message", data: undefined, id: undefined };
  while (!(input.eat("\r\n") || input.eat("\n"))) {
    const name = input.nextWhile(/[^:\r\n]/);
    if (!input.eat(": ")) input.eat(":");
    const value = input.nextWhile(/[^\r\n]/);
    if (!input.eat("\r\n")) input.expect("\n");
    if (name === "data") event.data = event.data === undefined ? value : `${event.data}\n${value}`;
    else if (name === "event") event.type = value;
    else if (name === "id") event.id = value;
  }
  return event.data === undefined ? None : Some(event);
}

// TOML, but for dates, strings of several lines, arrays of tables, and the check for a key that comes twice.

const ESCAPED = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function string(input) {
  if (input.eat("'")) return [input.nextWhile(/[^'\n]/), input.expect("'")][0];
  input.expect('"', "a string");
  let text = input.nextWhile(/[^"\\\n]/);
  while (input.eat("\\")) {
    const code = input.expect(/["\\bfnrt]|u[\da-fA-F]{4}/, "an escape");
    text +=
      code[0] === "u" ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code);
    text += input.nextWhile(/[^"\\\n]/);
  }
  input.expect('"');
  return text;
}

function path(input) {
  const keys = [];
  do {
    input.skipWhile(/[ \t]/);
    keys.push(input.match(/[\w-]+/).value ?? string(input));
    input.skipWhile(/[ \t]/);
  } while (input.eat("."));
  return keys;
}

const tableAt = (root, keys) => keys.reduce((table, key) => (table[key] ??= {}), root);

function pair(input, table) {
  const keys = path(input);
  const last = keys.pop();
  input.expect("=");
  input.skipWhile(/[ \t]/);
  tableAt(table, keys)[last] = value(input);
  input.skipWhile(/[ \t]/);
}

function skipBlank(input) {
  do input.skipWhile(/\s/);
  while (input.eat("#") && input.skipWhile(/[^\n]/) >= 0);
}

function value(input) {
  if (input.at('"') || input.at("'")) return string(input);
  if (input.eat("[")) {
    const items = [];
    do {
      skipBlank(input);
      if (input.at("]")) break;
      items.push(value(input));
      skipBlank(input);
    } while (input.eat(","));
    input.expect("]");
    return items;
  }
  if (input.eat("{")) {
    const table = {};
    if (input.eat("}")) return table;
    do pair(input, table);
    while (input.eat(","));
    input.expect("}");
    return table;
  }
  if (input.eat("true")) return true;
  if (input.eat("false")) return false;
  return Number(input.expect(/[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/, "a value"));
}

export function toml(input) {
  const root = {};
  let table = root;
  for (skipBlank(input); !input.atEnd; skipBlank(input)) {
    if (input.eat("[")) {
      table = tableAt(root, path(input));
      input.expect("]");
    } else pair(input, table);
  }
  return root;
}
