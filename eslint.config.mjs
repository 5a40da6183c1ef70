import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { layers } from "./scripts/layers-rule.mjs";

const readonly = (...names) => Object.fromEntries(names.map((name) => [name, "readonly"]));

export default defineConfig(
  { ignores: ["dist", ".build", "coverage"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      "no-unexpected-multiline": "off", // Prettier decides where lines break
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^_" },
      ],
    },
  },
  {
    files: ["src/**"],
    plugins: { local: { rules: { layers } } },
    rules: {
      "local/layers": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  {
    // One statement does one thing.
    files: [
      "src/parse/**",
      "src/async/adapters/flat-map-concurrent.ts",
      "src/async/bridges/{borrow,linger,loan,web-stream}.ts",
      "src/async/core/arrivals.ts",
      "src/async/cursors/{bytes,chars,json,*-fetcher,parsing,rerun,streaming}.ts",
      "src/node/{file-stage,follow,line-search,open-file,read-backward,pipe,range,readers,write-*}.ts",
      "src/sync/fused/*.ts",
      "src/text/strings.ts",
      "src/values/{gen,members}.ts",
      "examples/{common,http,lua,multipart,protobuf,tar,zip}/*.ts",
      "examples/**/{count-levels,event-source,import*,json-summary,table-*,untar,unzip}.ts",
    ],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "SequenceExpression:not(ForStatement > .update)",
          message: "Write a statement for each part of this comma expression.",
        },
        {
          selector:
            "AssignmentExpression:not(ExpressionStatement > *, ForStatement > .update, ForStatement > .update > *)",
          message: "Assign in a statement of its own.",
        },
      ],
    },
  },
  {
    // The interface of the same name declares the methods that the class mixes in.
    files: ["src/*/core/iter.ts"],
    rules: { "@typescript-eslint/no-unsafe-declaration-merging": "off" },
  },
  {
    // An alias of these types would refer to itself, and would lose its name in an error.
    files: ["src/parse/cursors/inputs.ts"],
    rules: { "@typescript-eslint/no-empty-object-type": "off" },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
  {
    files: [".ci/proofs/**"],
    languageOptions: {
      globals: readonly("describe", "it", "before", "after", "beforeEach", "afterEach"),
    },
  },
  {
    files: ["**/*.cjs"],
    languageOptions: { sourceType: "commonjs", globals: readonly("process") },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["**/*.mjs"],
    languageOptions: { globals: readonly("console", "process", "performance", "URL", "Buffer") },
  },
);
