// Writes the files of the workloads that have something large inside something small.
import { execFileSync } from "node:child_process";
import { createCipheriv } from "node:crypto";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { jsonText } from "./parsing-inputs.mjs";

/** Bytes that look random, and are the same in every run. */
const noise = (size) =>
  createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));

export const BOUNDARY = "----WebKitFormBoundary7MA4YWxkTrZu0gW";
export const FORM_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

function writeTar(path, count, sizeOf) {
  const folder = `${path}.members`;
  mkdirSync(folder);
  for (let i = 0; i < count; i++) writeFileSync(join(folder, `file-${i}.bin`), noise(sizeOf(i)));
  execFileSync("tar", ["-cf", path, "-C", folder, "."]);
  rmSync(folder, { recursive: true });
}

export function writeNestedInputs(folder) {
  const items = JSON.parse(jsonText(60_000));
  const users = Object.fromEntries(items.map((item) => [`user${item.id}`, item]));
  writeFileSync(join(folder, "items.json"), JSON.stringify(items));
  writeFileSync(join(folder, "users.json"), JSON.stringify(users));
  writeTar(join(folder, "large.tar"), 1, () => 2e8);
  writeTar(join(folder, "small.tar"), 10_000, (i) => 100 + ((i * 7919) % 2000));
  const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="f"; filename="f.bin"\r\n\r\n`;
  const form = [Buffer.from(head), noise(2e8), Buffer.from(`\r\n--${BOUNDARY}--\r\n`)];
  writeFileSync(join(folder, "form.bin"), Buffer.concat(form));
}

export const weighItem = (item) => item.id + item.name.length + item.tags.length;
