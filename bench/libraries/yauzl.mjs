import { once } from "node:events";
import { promisify } from "node:util";
import yauzl from "yauzl";

export const work = {
  async zipList(path) {
    const zip = await promisify(yauzl.open)(path);
    let total = 0;
    zip.on(
      "entry",
      ({ fileName, uncompressedSize }) => (total += fileName.length + uncompressedSize),
    );
    await once(zip, "close");
    return total;
  },
};
