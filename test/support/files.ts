import fs from "node:fs";

export const openDescriptors = () => fs.readdirSync("/dev/fd").length;

/** Replaces a function of `node:fs` until the result is disposed. */
export function patchFs(name: keyof typeof fs, replace: (real: any, ...args: any[]) => unknown) {
  const real = fs[name];
  Object.assign(fs, { [name]: (...args: unknown[]) => replace(real, ...args) });
  return { [Symbol.dispose]: () => void Object.assign(fs, { [name]: real }) };
}

export const fsError = (code: string) => Object.assign(new Error(code), { code });

/** `it`, for a test that needs what `path` stands for. Without that it is skipped, and says why. */
function itWith(path: string, need: string) {
  return (title: string, test: () => unknown) =>
    fs.existsSync(path) ? it(title, test) : it.skip(`${title} (needs ${need})`);
}

export const itWithDevices = itWith("/dev/fd", "/dev/fd");
export const itWithShell = itWith("/bin/sh", "a POSIX shell");
