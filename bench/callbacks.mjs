// The callbacks that every library is given, so that only the library differs.
import { setImmediate } from "node:timers/promises";

export const triple = (n) => n * 3;
export const isEven = (n) => n % 2 === 0;
export const next = (n) => n + 1;
export const lowBits = (n) => n & 255;
export const isSmall = (n) => n < 900;
export const add = (total, n) => total + n;
export const product = ([a, b]) => a * b;
export const spread = (n) => [n, n + 1, n + 2, n + 3];

export const isPaid = (order) => order.paid;
export const toLine = (order) => ({ region: order.region, net: order.price * order.quantity });
export const isAbroad = (line) => line.region !== "home";
export const toNet = (line) => line.net;
export const toTotal = (order) => order.price * order.quantity;
export const SKIPPED = 100;
export const KEPT = 500_000;

export const isSpace = (char) => char === " " || char === "\n";
export const isDigit = (char) => char >= "0" && char <= "9";
export const isLetter = (char) => char >= "a" && char <= "z";

/** A lookup in a cache: most are ready at once, and one in 32 waits for a turn of the event loop. */
export const lookUp = async (n) => (n % 32 === 0 ? setImmediate(n + 1) : n + 1);
