import protobuf from "protobufjs";
import { orderType, weighOrder } from "../binary-inputs.mjs";

const Order = orderType();

export const work = {
  protobuf(data) {
    const reader = protobuf.Reader.create(data);
    let total = 0;
    while (reader.pos < reader.len) total += weighOrder(Order.decodeDelimited(reader));
    return total;
  },
};
