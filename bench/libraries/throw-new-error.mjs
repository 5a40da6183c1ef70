// A loop that throws an Error for each row that is bad, and catches it.
function row(line) {
  const [first, second] = line.split(",").map(Number);
  if (Number.isNaN(second)) throw new Error("expected a number");
  return [first, second];
}

export const work = {
  badRows(text) {
    let skipped = 0;
    for (const line of text.trimEnd().split("\n")) {
      try {
        row(line);
      } catch {
        skipped++;
      }
    }
    return skipped;
  },
};
