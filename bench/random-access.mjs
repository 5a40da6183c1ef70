// Parsers that jump about in a file, and a slow server of one archive.
import { createReadStream, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout } from "node:timers";

const ENTRIES = 100_000;
const PAGE = 4096;

/** A count, a table of offsets and lengths, and the strings that those point at. */
function tableFile() {
  const names = Array.from({ length: ENTRIES }, (_, i) => `name ${i} `.repeat(1 + (i % 7)));
  const table = Buffer.alloc(4 + 8 * ENTRIES);
  let offset = table.length;
  table.writeUInt32BE(ENTRIES);
  for (const [i, { length }] of names.entries()) {
    table.writeUInt32BE(offset, 4 + 8 * i);
    table.writeUInt32BE(length, 8 + 8 * i);
    offset += length;
  }
  return Buffer.concat([table, Buffer.from(names.join(""))]);
}

/** Each page has a count of children, their offsets, and then cells. The tree's pages lie all over the file. */
function treeFile(pages) {
  const file = Buffer.alloc(pages * PAGE, 1);
  const placeOf = (node) => ((node * 1237) % pages) * PAGE;
  for (let node = 0; node < pages; node++) {
    const children = Array.from({ length: 45 }, (_, i) => 45 * node + i + 1).filter(
      (n) => n < pages,
    );
    file.writeUInt16BE(children.length, placeOf(node));
    children.forEach((child, i) => file.writeUInt32BE(placeOf(child), placeOf(node) + 2 + 4 * i));
  }
  return file;
}

export function writeRandomAccessInputs(folder) {
  writeFileSync(join(folder, "table.bin"), tableFile());
  writeFileSync(join(folder, "pages.bin"), treeFile(4096));
  writeFileSync(join(folder, "tree.bin"), treeFile(2048));
}

function cells(input) {
  let total = 0;
  for (let i = 0; i < 64; i++) total += input.uint32() & 7;
  return total;
}

function node(input) {
  let total = 0;
  for (let left = input.uint16(); left > 0; left--) total += input.lookAt(input.uint32(), node);
  return total + cells(input);
}

export const WALKS = {
  table(input) {
    let total = 0;
    for (let left = input.uint32(); left > 0; left--) {
      const [offset, length] = [input.uint32(), input.uint32()];
      total += input.lookAt(offset, () => input.string(length)).length;
    }
    return total;
  },
  backward(input) {
    let total = 0;
    for (let at = input.size.unwrap() - PAGE; at >= 0; at -= PAGE) total += input.lookAt(at, cells);
    return total;
  },
  tree: node,
};

/** Serves ranges of a file, each after 20 ms, and gives its URL. It does not keep the process alive. */
export async function serveSlowly(path) {
  const server = createServer(({ headers }, response) => {
    const { size } = statSync(path);
    if (!headers.range) return void response.writeHead(200, { "content-length": size }).end();
    const [start, end] = headers.range.match(/\d+/g).map(Number);
    response.writeHead(206, { "content-range": `bytes ${start}-${end}/${size}` });
    setTimeout(() => createReadStream(path, { start, end }).pipe(response), 20);
  });
  server.on("connection", (socket) => socket.unref());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
  return `http://127.0.0.1:${server.address().port}`;
}
