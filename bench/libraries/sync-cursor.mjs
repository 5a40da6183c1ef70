// nextiter again, with the same parser on a sync cursor.
import { bytes } from "../../dist/index.js";
import { openFile } from "../../dist/node/index.js";
import { WALKS } from "../random-access.mjs";

const walking = (walk) => (path) => {
  const input = bytes(openFile(path));
  const total = input.parseNext(walk);
  input.close();
  return total.unwrap();
};

export const work = {
  table: walking(WALKS.table),
  backward: walking(WALKS.backward),
  tree: walking(WALKS.tree),
};
