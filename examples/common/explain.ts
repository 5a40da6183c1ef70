// What a program says about an error.
import { ParseError, TextError } from "nextiter";

export const FENCED =
  "this is inside a Markdown fence; remove the lines of ``` and any text around them";

export function explain(error: unknown): string {
  if (error instanceof ParseError) return error.report();
  const { message } = error as Error;
  // The library's advice names its own options.
  const [problem, advice] = message.split("; set the encoding option");
  if (!(error instanceof TextError) || advice === undefined) return message;
  return `${problem}; name the encoding, as in --encoding ${/"(.+?)"/.exec(advice)?.[1]}`;
}
