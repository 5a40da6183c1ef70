import fs from "node:fs";

export const work = {
  writeTo({ path, lines }) {
    const fd = fs.openSync(path, "w");
    let batch = "";
    for (const line of lines) {
      batch += line;
      if (batch.length < 65_536) continue;
      fs.writeSync(fd, batch);
      batch = "";
    }
    fs.writeSync(fd, batch);
    fs.closeSync(fd);
    return fs.statSync(path).size;
  },
};
