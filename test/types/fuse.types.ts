import type { Option } from "nextiter";
import { type Fused, pipeline } from "nextiter/fuse";
import { typeOf } from "../support/types.js";

interface Order {
  paid: boolean;
  amount: number;
}
const mixed = pipeline<string | number>();

typeOf(
  pipeline<Order>()
    .filter((o) => o.paid)
    .map((o) => o.amount)
    .sum(),
).is<Fused<Order, number>>();
typeOf(
  mixed
    .exclude((x) => typeof x === "string")
    .enumerate()
    .collect()([]),
).is<[number, number][]>();
typeOf(mixed.find((x) => typeof x === "string")([])).is<Option<string>>();
// @ts-expect-error not only numbers
mixed.sum();
// @ts-expect-error not a source of the pipeline's items
mixed.count()([true]);
