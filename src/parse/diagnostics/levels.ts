import type { Location, TextPage } from "./locator.js";

/** One call of `nested` that is under way. */
export interface Level {
  readonly name: string;
  readonly offset: number;
  /** In streamed text, the page that it starts on, which the buffer may since have forgotten. */
  readonly page: TextPage | undefined;
  readonly outer: Level | undefined;
}

/** A level as an error shows it. Bytes have no line and no column. */
export type OpenLevel = {
  readonly name: string;
  readonly offset: number;
  readonly line: number | undefined;
  readonly column: number | undefined;
};

/** `locate` gives where a level starts, unless the input is bytes. */
export function contextOf(
  innermost: Level | undefined,
  locate: (level: Level) => Location | undefined,
): OpenLevel[] {
  const context = [];
  for (let level = innermost; level !== undefined; level = level.outer) {
    const { name, offset } = level;
    const place = locate(level);
    context.push({ name, offset, line: place?.line, column: place?.column });
  }
  return context;
}
