import type { Protocol } from "../core/protocol.js";

/** V8 makes a longer `new Array(n)` a slow dictionary. */
const MAX_PRESIZE = 2 ** 25;

export function collect<T>(iter: Protocol<T>): T[] {
  const size = iter.$size();
  const items = size > 0 && size <= MAX_PRESIZE ? new Array<T>(Math.ceil(size)) : [];
  let length = 0;
  iter.$run((item) => {
    items[length++] = item;
    return true;
  });
  if (length < items.length) items.length = length;
  return items;
}
