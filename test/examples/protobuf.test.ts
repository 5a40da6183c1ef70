import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { bytes, ParseError } from "nextiter";
import { checkChunking } from "nextiter/testing";
import protobuf from "protobufjs";
import { nextOrder, order } from "../../examples/protobuf/orders.js";
import { runs } from "../support/length.js";
import { mutationsOf } from "../support/mutations.js";
import { ROOT } from "../support/run.js";

const Order = protobuf.loadSync(join(ROOT, "examples/protobuf/orders.proto")).lookupType("Order");

const asStrings = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === "bigint" ? String(each) : each)));
const written = (value: object) => Order.encode(Order.fromObject(asStrings(value))).finish();
const read = (data: Uint8Array) => bytes(data).parseNext(order);

const uint32 = fc.nat(2 ** 32 - 1);
const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const text = fc.string({ unit: "binary" });
const customers = (referrer: fc.Arbitrary<unknown>) =>
  fc.record({ id: uint32, name: text, verified: fc.boolean(), referrer });
const orders = fc.record({
  id: fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }),
  product: text,
  customer: fc.option(customers(customers(fc.constant(undefined))), { nil: undefined }),
  route: fc.array(fc.record({ x: fc.integer(), y: fc.integer() }), { maxLength: 3 }),
  quantities: fc.array(uint32),
  price: fc.double({ noNaN: true, noDefaultInfinity: true }),
  adjustment: int64,
  priority: fc.integer(),
  placedAt: int64,
});

describe("the Protocol Buffers example", () => {
  const SAMPLES = fc.sample(orders, 3);

  it("reads what protobufjs writes", () =>
    fc.assert(
      fc.property(orders, (value) => {
        expect(asStrings(read(written(value)).unwrap())).to.eql(
          asStrings({ ...value, unknown: [] }),
        );
      }),
    ));

  it("reads a stream of messages, however it is cut", async () => {
    const stream = Buffer.concat(
      SAMPLES.map((value) => protobuf.Writer.create().bytes(written(value)).finish()),
    );
    await checkChunking(nextOrder, stream, {
      gives: SAMPLES.map((value) => read(written(value)).unwrap()),
    });
  });

  it("keeps unknown fields of every wire type as they were written", () => {
    const key = (number: number, layout: number) =>
      protobuf.Writer.create().uint32(number * 8 + layout);
    const fields = [
      key(20, 0).int64(-1),
      key(21, 1).double(1),
      key(22, 2).string("new"),
      key(23, 5).float(1),
      key(24, 3)
        .uint32(8)
        .uint32(7)
        .uint32(25 * 8 + 3)
        .uint32(25 * 8 + 4)
        .uint32(24 * 8 + 4),
      key(2, 0).uint32(5),
    ].map((writer) => writer.finish());
    const { unknown, id } = read(Buffer.concat([...fields, written({ id: 9 })])).unwrap();
    const again = unknown.map(({ key, raw }) =>
      Buffer.concat([protobuf.Writer.create().uint32(key).finish(), raw]),
    );
    expect([id, again]).to.eql([9n, fields]);
  });

  it("keeps the unknown fields of the messages inside", () => {
    const { customer, route } = read(Uint8Array.of(0x1a, 2, 0x48, 7, 0x22, 2, 0x48, 8)).unwrap();
    expect(
      [customer!, route[0]].map(({ unknown }) => unknown!.map(({ key, raw }) => [key, ...raw])),
    ).to.eql([[[0x48, 7]], [[0x48, 8]]]);
  });

  it("reads the lowest 32 bits of a number that was written as the int32 -1, as protobufjs does", () => {
    const minusOne = protobuf.Writer.create().uint32(8).int32(-1).finish();
    const data = protobuf.Writer.create()
      .uint32(0x1a)
      .bytes(minusOne)
      .uint32(0x22)
      .bytes(minusOne)
      .finish();
    const numbers = ({ customer, route }: any) => [customer.id, route[0].x];
    expect(numbers(read(data).unwrap()))
      .to.eql([4_294_967_295, -(2 ** 31)])
      .and.eql(numbers(Order.decode(data)));
  });

  it("merges a message that comes twice, and takes a list packed or not", () => {
    const halves = [
      { customer: { id: 1 }, quantities: [1] },
      { customer: { name: "Bo" }, quantities: [2] },
    ];
    const found = read(Buffer.concat([...halves.map(written), Buffer.of(5 * 8, 3)])).unwrap();
    expect([found.customer!.id, found.customer!.name, found.quantities]).to.eql([
      1,
      "Bo",
      [1, 2, 3],
    ]);
  });

  for (const [name, data, message] of [
    [
      "a huge length",
      [0x12, 0xff, 0xff, 0xff, 0xff, 0x7f],
      "byte 6: expected 34359738367 bytes, found the end of the input",
    ],
    [
      "a string that leaves its message",
      [0x1a, 2, 0x12, 5, 1, 2, 3, 4, 5],
      "byte 4: expected 5 bytes, found the end of the part",
    ],
    ["field 0", [0, 0], "byte 1: 0 is not the number of a field"],
    ["a stray end of a group", [0xa4, 1], "byte 2: group 20 ends here, but is not open"],
  ] as [string, number[], string][]) {
    it(`refuses ${name}`, () =>
      expect(read(Uint8Array.from(data)).unwrapErr().message).to.equal(message));
  }

  it("refuses messages that nest too deep, and does not overflow the stack", () => {
    let nested: Uint8Array = new Uint8Array(0);
    for (let depth = 5000; depth > 0; depth--)
      nested = protobuf.Writer.create()
        .uint32(depth > 1 ? 0x22 : 0x1a)
        .bytes(nested)
        .finish();
    expect(read(nested).unwrapErr().message).to.contain("nested deeper than 256 levels");
  });

  it("gives a value or a ParseError inside the input, whatever is done to a message", () => {
    for (const sample of SAMPLES) {
      fc.assert(
        fc.property(mutationsOf(written(sample)), (data) => {
          const result = read(data);
          if (result.isErr())
            expect(result.error)
              .to.be.instanceOf(ParseError)
              .and.property("offset")
              .at.most(data.length);
        }),
        { numRuns: runs(1000) },
      );
    }
  });
});
