import luaparse from "luaparse";
import { weighLua } from "../language-inputs.mjs";

export const work = {
  lua: (text) =>
    weighLua(luaparse.parse(text, { luaVersion: "5.3", ranges: true, comments: false }).body),
};
