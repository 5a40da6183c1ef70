// The eslint rule that holds src/ to the layers in docs/architecture.md.
import { dirname, join } from "node:path";
import { DEPENDENCIES, place, INDEXED, PARSE_FOLDERS } from "./layers.mjs";

/** Inside a folder that is entered through its index: what loads before the iterator class, and what extends it. */
const EARLY = ["methods", "consumers"];
const LATE = ["adapters", "cursors", "sources"];

/** What is wrong with an import of `source` in `file`, if anything. */
function objection(file, source, typesOnly) {
  const from = place(file);
  if (source.startsWith("node:")) {
    return from.folder === "node"
      ? undefined
      : "Only node/ may import Node's modules: the rest runs in browsers. Move this code there.";
  }
  if (!source.startsWith(".")) {
    return DEPENDENCIES[source] === from.folder
      ? undefined
      : "Each dependency belongs to one folder: see scripts/layers.mjs. Import by relative path.";
  }

  const to = place(join(dirname(file), source));
  if (to.isRoot) return "Nothing imports an entry. Import from the folder that defines the name.";
  const isIndexed = INDEXED.includes(to.folder);

  if (from.isRoot || from.folder !== to.folder) {
    if (to.layer >= from.layer) {
      return `${from.folder}/ may import only from the layers below it, and ${to.folder}/ is not one. Move what they share down, or this code up.`;
    }
    if (isIndexed && to.path !== "index") {
      return `Import from ${to.folder}/index.js, which loads that folder in order. Export the name there if need be.`;
    }
  } else if (to.folder === "parse") {
    const isKnown = ({ subfolder, path }) =>
      subfolder === path || PARSE_FOLDERS.includes(subfolder);
    if (![from, to].every(isKnown))
      return "Give this folder of parse/ a place in scripts/layers.mjs.";
    if (PARSE_FOLDERS.indexOf(to.subfolder) > PARSE_FOLDERS.indexOf(from.subfolder)) {
      return `parse/${from.subfolder} may import only from the folders below it, and ${to.subfolder}/ is not one. The order is ${PARSE_FOLDERS.join(", ")}.`;
    }
  } else if (isIndexed && to.path === "index") {
    return "The index is for code outside this folder. Import the file that defines the name.";
  } else if (
    isIndexed &&
    !typesOnly &&
    EARLY.includes(from.subfolder) &&
    LATE.includes(to.subfolder)
  ) {
    if (to.path !== "adapters/index") {
      return "This file loads before the class that adapters extend. Import from adapters/index.js.";
    }
  }
}

export const layers = {
  meta: { type: "problem", schema: [] },
  create(context) {
    function check({ source, importKind, exportKind, type }) {
      if (typeof source?.value !== "string") return;
      const typesOnly = importKind === "type" || exportKind === "type" || type === "TSImportType";
      const message = objection(context.filename, source.value, typesOnly);
      if (message) context.report({ node: source, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
