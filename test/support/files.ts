import fs from "node:fs";
import { needs } from "./needs.js";

export const openDescriptors = () => (needs("/dev/fd"), fs.readdirSync("/dev/fd").length);

/** Replaces a function of `node:fs` until the result is disposed. */
export function patchFs(name: keyof typeof fs, replace: (real: any, ...args: any[]) => unknown) {
  const real = fs[name];
  Object.assign(fs, { [name]: (...args: unknown[]) => replace(real, ...args) });
  return { [Symbol.dispose]: () => void Object.assign(fs, { [name]: real }) };
}

export const fsError = (code: string) => Object.assign(new Error(code), { code });

const itWith = (feature: Parameters<typeof needs>[0]) => (title: string, test: () => unknown) =>
  it(title, () => (needs(feature), test()));

export const itWithDevices = itWith("/dev/fd");
export const itWithShell = itWith("a POSIX shell and named pipes");

/** Changes what each way of asking for the stats of a path, or of a descriptor, gives, until the result is disposed. */
export function patchStats(change: (stats: any, isOfPath: boolean) => void) {
  const changed = (stats: unknown, isOfPath: boolean) => (stats && change(stats, isOfPath), stats);
  const { stat, lstat } = fs.promises;
  const patches = ["stat", "lstat", "fstat"].flatMap((name) => [
    patchFs(`${name}Sync` as never, (real, ...args) => changed(real(...args), name !== "fstat")),
    patchFs(name as never, (real, ...args) => {
      const done = args.pop();
      real(...args, (error: unknown, stats: unknown) =>
        done(error, changed(stats, name !== "fstat")),
      );
    }),
  ]);
  for (const [name, real] of Object.entries<any>({ stat, lstat }))
    Object.assign(fs.promises, {
      [name]: async (...args: unknown[]) => changed(await real(...args), true),
    });
  return {
    [Symbol.dispose]() {
      Object.assign(fs.promises, { stat, lstat });
      for (const patch of patches) patch[Symbol.dispose]();
    },
  };
}
