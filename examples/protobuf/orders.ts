// The messages of orders.proto. One: bytes(data).parseAll(order). A stream: bytesAsync(socket).records(nextOrder)
import { type BytesInput, type Option, Some } from "nextiter";
import {
  bool,
  double,
  FIXED64,
  int32,
  int64,
  packed,
  sint32,
  sint64,
  sized,
  SIZED,
  string,
  uint32,
  uint64,
  type UnknownField,
  unknownField,
  VARINT,
} from "./protobuf.js";

export interface Point {
  x: number;
  y: number;
  unknown?: UnknownField[];
}

export interface Customer {
  id: number;
  name: string;
  verified: boolean;
  referrer: Customer | undefined;
  unknown?: UnknownField[];
}

export interface Order {
  id: bigint;
  product: string;
  customer: Customer | undefined;
  route: Point[];
  quantities: number[];
  price: number;
  adjustment: bigint;
  priority: number;
  placedAt: bigint;
  /** What a newer writer has added, so that it can be passed on. The messages inside keep theirs too. */
  unknown: UnknownField[];
}

function keepUnknown(message: Point | Customer, field: UnknownField): void {
  message.unknown ??= [];
  message.unknown.push(field);
}

function point(input: BytesInput): Point {
  const found: Point = { x: 0, y: 0 };
  while (!input.atEnd) {
    const key = input.varint();
    if (key === 1 * 8 + VARINT) found.x = sint32(input);
    else if (key === 2 * 8 + VARINT) found.y = sint32(input);
    else keepUnknown(found, unknownField(input, key));
  }
  return found;
}

/** A message that comes twice is merged, so this adds to an `earlier` one. */
function customer(input: BytesInput, earlier: Customer | undefined): Customer {
  const found: Customer = earlier ?? { id: 0, name: "", verified: false, referrer: undefined };
  return sized(input, () => {
    while (!input.atEnd) {
      const key = input.varint();
      if (key === 1 * 8 + VARINT) found.id = uint32(input);
      else if (key === 2 * 8 + SIZED) found.name = string(input);
      else if (key === 3 * 8 + VARINT) found.verified = bool(input);
      else if (key === 4 * 8 + SIZED) found.referrer = customer(input, found.referrer);
      else keepUnknown(found, unknownField(input, key));
    }
    return found;
  });
}

/** An order that is all of the input, or all of a `within`. */
export function order(input: BytesInput): Order {
  const found: Order = {
    id: 0n,
    product: "",
    customer: undefined,
    route: [],
    quantities: [],
    price: 0,
    adjustment: 0n,
    priority: 0,
    placedAt: 0n,
    unknown: [],
  };
  while (!input.atEnd) {
    const key = input.varint();
    if (key === 1 * 8 + VARINT) found.id = uint64(input);
    else if (key === 2 * 8 + SIZED) found.product = string(input);
    else if (key === 3 * 8 + SIZED) found.customer = customer(input, found.customer);
    else if (key === 4 * 8 + SIZED) found.route.push(sized(input, point));
    // A reader must take a list of numbers whether it is packed or not.
    else if (key === 5 * 8 + SIZED) packed(input, uint32, found.quantities);
    else if (key === 5 * 8 + VARINT) found.quantities.push(uint32(input));
    else if (key === 6 * 8 + FIXED64) found.price = double(input);
    else if (key === 7 * 8 + VARINT) found.adjustment = sint64(input);
    else if (key === 8 * 8 + VARINT) found.priority = int32(input);
    else if (key === 9 * 8 + VARINT) found.placedAt = int64(input);
    else found.unknown.push(unknownField(input, key));
  }
  return found;
}

/** The record function for orders that each come after their length. */
export function nextOrder(input: BytesInput): Option<Order> {
  return Some(sized(input, order));
}
