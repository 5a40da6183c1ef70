// Streaming work whose time should grow with the input, and whose memory should not.
// Each case takes a number of items, and gives a function that reads them and calls `visit` on each.
import { join } from "node:path";
import {
  chars,
  decode,
  from,
  jsonArray,
  jsonEntries,
  jsonItems,
  range,
  repeat,
  Some,
} from "../dist/index.js";
import { bytesAsync, channel, charsAsync, fromAsync, merge } from "../dist/async/index.js";
import { readBytes, readLines, readLinesBackward, writeTo } from "../dist/node/index.js";
import { entry, tagParser } from "./xml.mjs";

const rows = (n) => range(n).map((id) => ({ id }));

async function writeLines(n, folder) {
  const path = join(folder, "growth.txt");
  const blocks = range(n).chunks(1000);
  await writeTo(
    path,
    blocks.map((ids) => `line ${ids.join("\nline ")}\n`),
  );
  return path;
}

const line = (input) => Some(input.nextUntil("\n") + input.expect("\n"));

const joined = (parts) => parts.join("");
const BLOCK = new Uint8Array(50_000);

export const CASES = {
  "records of a file": async (n, folder) => {
    const path = await writeLines(n, folder);
    return (visit) => chars(readBytes(path)).records(line).forEach(visit);
  },

  "locatedRecords of a file": async (n, folder) => {
    const path = await writeLines(n, folder);
    return (visit) => chars(readBytes(path)).locatedRecords(line).forEach(visit);
  },

  // The one case that must hold its input. Only the last run of the parser is counted.
  "one async record, held whole": (n) => async (visit) => {
    const input = charsAsync(repeat(Buffer.from("a,".repeat(500)), n / 500));
    const counted = await input.parseNext((fields) => {
      let count = 0;
      for (; fields.eat("a"); count++) fields.expect(",");
      return count;
    });
    range(counted.unwrap()).forEach(visit);
    // Until here the cursor is in use, so what it holds is counted.
    await input.close();
  },

  // Each item stands for 1 kB of the body.
  "a body, read": (n) => async (visit) => {
    const input = bytesAsync(repeat(BLOCK, n / 50));
    await input.section(n * 1000).forEach(() => range(50).forEach(visit));
    await input.close();
  },

  "a body, skipped": (n) => async (visit) => {
    const input = bytesAsync(repeat(BLOCK, n / 50).tap(() => range(50).forEach(visit)));
    input.section(n * 1000);
    (await input.parseNext((rest) => rest.expectEnd())).unwrap();
  },

  jsonItems: (n) => (visit) =>
    jsonItems(jsonArray(rows(n)).chunks(1000).map(joined)).forEach(visit),

  jsonEntries: (n) => (visit) => {
    const members = range(n).map((id) => `${id === 0 ? "{" : ","}"user${id}":{"id":${id}}`);
    jsonEntries(members.chain(["}"]).chunks(1000).map(joined)).forEach(visit);
  },

  pipeline: (n) => (visit) =>
    rows(n)
      .filter((row) => row.id >= 0)
      .flatMap((row) => [row])
      .forEach(visit),

  "seekable, history 100": (n) => (visit) => {
    const cursor = rows(n).seekable({ history: 100 });
    while (cursor.next().isSome()) {
      cursor.seek(-1);
      visit(cursor.next());
    }
  },

  "tee, in step": (n) => (visit) => {
    const [a, b] = rows(n).tee();
    a.zip(b).forEach(visit);
  },

  // An entry has 150 bytes, so at 10× each file has 300 MB.
  "two XML files compared by zip": async (n, folder) => {
    const paths = ["a.xml", "b.xml"].map((name) => join(folder, name));
    const entries = () => range(n).map((id) => entry(1e6 + id, "text".padEnd(100, ".")));
    const blocks = () => entries().chunks(1000).map(joined);
    for (const path of paths) await writeTo(path, from(["<feed>"]).chain(blocks(), ["</feed>"]));
    const tags = (path) => decode(readBytes(path)).orThrow().pushThrough(tagParser);
    return (visit) => {
      for (const [a, b] of tags(paths[0]).zip(tags(paths[1])))
        if (a === b && a === "entry") visit();
    };
  },

  readLines: async (n, folder) => {
    const path = await writeLines(n, folder);
    return (visit) => readLines(path).forEach(visit);
  },

  readLinesBackward: async (n, folder) => {
    const path = await writeLines(n, folder);
    return (visit) => readLinesBackward(path).forEach(visit);
  },

  "merge, one input silent": (n) => (visit) =>
    merge(channel().iter, fromAsync(rows(n)))
      .take(n)
      .forEach(visit),

  "channel, capacity 16": (n) => (visit) => {
    const { iter, send, end } = channel({ capacity: 16 });
    return Promise.all([iter.forEach(visit), fromAsync(rows(n)).forEach(send).then(end)]);
  },
};
