import LineByLine from "n-readlines";

export const work = {
  readLines(path) {
    let total = 0;
    const reader = new LineByLine(path, { readChunk: 65_536 });
    for (let line = reader.next(); line; line = reader.next()) total += line.toString().length;
    return total;
  },
};
