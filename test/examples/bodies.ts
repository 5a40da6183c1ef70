import { expect } from "chai";
import { ParseError } from "nextiter";
import type { AsyncIter } from "nextiter/async";
import { rejection } from "../support/async.js";
import { Probe } from "../support/probe.js";

export const joined = async (body: AsyncIter<Uint8Array>) => Buffer.concat(await body.collect());

/** Reads `data` cut short at each of `cuts`, which must fail there and close the source. */
export async function expectCutShort(
  data: Buffer,
  cuts: number[],
  read: (source: any) => Promise<unknown>,
) {
  for (const cut of cuts) {
    const probe = new Probe([data.subarray(0, cut)]);
    const error = await rejection(read(probe));
    expect(error, `cut at ${cut}`).to.be.instanceOf(ParseError);
    expect([error.offset <= cut, probe.closes]).to.eql([true, 1]);
  }
}

export const upTo = (end: number, step = 1) =>
  Array.from({ length: Math.ceil(end / step) }, (_, i) => i * step);
