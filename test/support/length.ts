const isLong = process.env.npm_lifecycle_event === "test:long";

/** How many cases of a generator are run: `full` in `npm run test:long`, and otherwise the first fifth. RUNS overrules both. */
export const runs = (full: number): number =>
  Number(process.env.RUNS ?? (isLong ? full : Math.ceil(full / 5)));

/** The size of a large input: `full` in `npm run test:long`, and otherwise `short`. */
export const sized = (full: number, short: number): number => (isLong ? full : short);

/** `it`, for a test that takes seconds and has no short form. It runs in `npm run test:long`, and in every run of CI. */
export const itAtLength = (title: string, test: () => unknown) =>
  (isLong || process.env.CI ? it : it.skip)(title, test);
