// A binary protocol: a greeting with a version, and then frames, each after its 32-bit length.
import { type BytesInput, type Option, Some } from "nextiter";

export const GREETING = Buffer.from("ECHO\x01");

export function greeting(input: BytesInput): void {
  input.expect("ECHO");
  const start = input.position;
  if (input.uint8() !== 1) input.fail("only version 1 is spoken here", start);
}

export function frame(input: BytesInput): Option<Uint8Array> {
  return Some(input.read(input.uint32()));
}

export function framed(payload: Uint8Array): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(payload.length);
  return Buffer.concat([length, payload]);
}
