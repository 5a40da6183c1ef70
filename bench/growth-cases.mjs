// Streaming work whose time should grow with the input, and whose memory should not.
// Each case takes a number of items, and gives a function that reads them and calls `visit` on each.
import { join } from "node:path";
import { range } from "../dist/index.js";
import { channel, fromAsync, merge } from "../dist/async/index.js";
import { readLines, writeTo } from "../dist/node/index.js";

const rows = (n) => range(n).map((id) => ({ id }));

export const CASES = {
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

  readLines: async (n, folder) => {
    const path = join(folder, "growth.txt");
    await writeTo(
      path,
      range(n)
        .chunks(1000)
        .map((ids) => `line ${ids.join("\nline ")}\n`),
    );
    return (visit) => readLines(path).forEach(visit);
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
