import fc from "fast-check";

process.on("unhandledRejection", (reason) => {
  throw new Error("unhandled rejection", { cause: reason });
});

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_240_229), numRuns: 200 });
