// An XML document, and the two ways to pull its tags from saxes.
import { SaxesParser } from "saxes";

export const entry = (id, text) => `<entry id="${id}"><title>${text}</title><seen/></entry>\n`;

export function xmlChunks(entries) {
  const all = Array.from({ length: entries }, (_, id) => entry(id, "a short line of text"));
  const data = Buffer.from(`<feed>${all.join("")}</feed>`);
  const SIZE = 65_536;
  return Array.from({ length: Math.ceil(data.length / SIZE) }, (_, i) =>
    data.toString("utf8", i * SIZE, (i + 1) * SIZE),
  );
}

export function tagParser(emit) {
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => emit(tag.name));
  return { write: (text) => parser.write(text), end: () => parser.close() };
}

export function* generateTags(chunks) {
  const names = [];
  const parser = tagParser((name) => names.push(name));
  for (const chunk of chunks) {
    parser.write(chunk);
    yield* names.splice(0);
  }
  parser.end();
}

export function weighTags(names) {
  let total = 0;
  for (const name of names) total += name.length;
  return total;
}
