import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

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
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/node/**"],
    rules: { "no-restricted-imports": ["error", { patterns: ["node:*"] }] },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
  {
    files: [".ci/proofs/**"],
    languageOptions: { globals: readonly("describe", "it", "before", "after") },
  },
  {
    files: ["**/*.mjs"],
    languageOptions: { globals: readonly("console", "process", "performance", "URL", "Buffer") },
  },
);
