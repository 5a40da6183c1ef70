import { parse } from "smol-toml";
import { weighToml } from "../language-inputs.mjs";

export const work = { toml: (text) => weighToml(parse(text)) };
