// The inputs of the binary workloads.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import protobuf from "protobufjs";
import { inChunks } from "./parsing-inputs.mjs";

const NAMES = ["Ada Park", "Bo", "Chidi Okafor", "Dolores", "Émile Roux", "Fatima Noor", "Gus"];
const PRODUCTS = ["tea", "coffee beans, dark roast", "oat milk", "paper filters"];

export const orderType = () =>
  protobuf
    .loadSync(join(import.meta.dirname, "../examples/protobuf/orders.proto"))
    .lookupType("Order");

/** Messages of six fields, two of them nested, each after its length. */
export function orderBytes(count) {
  const [Order, writer] = [orderType(), protobuf.Writer.create()];
  for (let i = 0; i < count; i++) {
    const order = {
      id: i + 1,
      product: PRODUCTS[i % 4],
      customer: { id: i % 9973, name: NAMES[i % 7] },
      route: [{ x: (i % 200) - 100, y: i % 3000 }],
      quantities: [1 + (i % 5), i % 300, 2],
      price: 1 + (i % 5000) / 100,
    };
    Order.encode(order, writer.fork()).ldelim();
  }
  return writer.finish();
}

/** PostgreSQL's DataRow messages, of five cells in text. One cell in twenty-five is NULL. */
export function rowChunks(count) {
  const int = (size, value) => {
    const bytes = Buffer.alloc(size);
    bytes.writeIntBE(value, 0, size);
    return bytes;
  };
  const cell = (text) =>
    text === null ? [int(4, -1)] : [int(4, Buffer.byteLength(text)), Buffer.from(text)];
  const rows = Array.from({ length: count }, (_, i) => {
    const cells = [
      `${i}`,
      NAMES[i % 7],
      `user${i % 9973}@example.com`,
      i % 5 ? `${(i % 5000) / 100}` : null,
      "t",
    ];
    const body = Buffer.concat([int(2, cells.length), ...cells.flatMap(cell)]);
    return Buffer.concat([Buffer.from("D"), int(4, body.length + 4), body]);
  });
  return inChunks(Buffer.concat(rows), 65_536);
}

/** An archive of empty members, with the ZIP64 records that so many need. */
export function writeZip(path, count, contents = Buffer.alloc(0)) {
  const record = (signature, ...fields) =>
    Buffer.concat([
      Buffer.from(signature),
      ...fields.map(([size, value]) =>
        Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size),
      ),
    ]);
  const [headers, entries] = [[], []];
  let offset = 0;
  for (let i = 0; i < count; i++) {
    const name = Buffer.from(`folder-${i % 100}/file-${i}.txt`);
    const shared = [
      [2, 20],
      [2, 0],
      [2, 0],
      [4, 0x5821_0000],
      [4, crc32(contents)],
      [4, contents.length],
      [4, contents.length],
      [2, name.length],
      [2, 0],
    ];
    headers.push(record("PK\x03\x04", ...shared), name, contents);
    entries.push(
      record("PK\x01\x02", [2, 0x314], ...shared, [6, 0], [4, 0o100644 * 65_536], [4, offset]),
      name,
    );
    offset += 30 + name.length + contents.length;
  }
  const directory = Buffer.concat(entries);
  const ends = [
    record(
      "PK\x06\x06",
      [8, 44],
      [2, 45],
      [2, 45],
      [8, 0],
      [8, count],
      [8, count],
      [8, directory.length],
      [8, offset],
    ),
    record("PK\x06\x07", [4, 0], [8, offset + directory.length], [4, 1]),
    record(
      "PK\x05\x06",
      [4, 0],
      [2, 0xffff],
      [2, 0xffff],
      [4, directory.length],
      [4, offset],
      [2, 0],
    ),
  ];
  writeFileSync(path, Buffer.concat([...headers, directory, ...ends]));
}

export const weighOrder = ({ product, customer, route, quantities }) =>
  product.length + customer.name.length + route[0].y + quantities[1];
export const weighCells = (cells) => cells.length + cells[1].length + (cells[3]?.length ?? 0);
