import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "chai";
import { evaluate, project, ROOT, run, tool } from "./support.mjs";

/** One parser over a string, a file and a stream. It is both JavaScript and, with its types, TypeScript. */
const parser = (typed) => `
  function pair(input${typed ? ": CharsInput" : ""}) {
    const key = input.expect(/\\w+/, "a key");
    input.expect("=");
    const value = input.nextUntil("\\n");
    input.eat("\\n");
    return Some([key, value]);
  }
  async function readAll() {
    await writeTo("pairs.txt", "old");
    await writeTo("pairs.txt", "b=é\\n", { atomic: true });
    await checkChunking(pair, "a=1\\nb=é");
    const file = chars(readBytes("pairs.txt"));
    return [
      ...chars("a=1").records(pair),
      ...file.records(pair),
      ...(await charsAsync(new Response("c=3").body${typed ? "!" : ""}).records(pair).collect()),
      ...(await charsAsync(createReadStream("pairs.txt")).records(pair).collect()),
      Ok([String(file instanceof Iter)]),
    ];
  }`;
const PAIRS = [["a", "1"], ["b", "é"], ["c", "3"], ["b", "é"], ["true"]];
const NAMES = {
  "node:fs": "createReadStream",
  nextiter: "chars, Iter, Ok, Some",
  "nextiter/async": "charsAsync",
  "nextiter/node": "readBytes, writeTo",
  "nextiter/testing": "checkChunking",
};
const load = (statement) => Object.entries(NAMES).map(statement).join("\n");
const IMPORTS = load(([from, names]) => `import { ${names} } from "${from}";`);
const REQUIRES = load(([from, names]) => `const { ${names} } = require("${from}");`);
const TYPED = `${IMPORTS}\nimport type { CharsInput } from "nextiter";${parser(true)}`;
const TEST = `test("pairs", async () => expect(await readAll()).toEqual(${JSON.stringify(PAIRS)}.map(Ok)));`;
const PRINT = "console.log(JSON.stringify((await readAll()).map((result) => result.unwrap())));";

/** A new project with `files`, and with the named tools linked in as if it had installed them. */
function projectWith(files, ...tools) {
  const folder = project();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  for (const name of tools) symlinkSync(tool(name), join(folder, "node_modules", name));
  return folder;
}

function expectPassed(folder, runner, ...args) {
  run(folder, process.execPath, tool(runner), ...args, "--outputFile=report.json");
  const report = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
  expect(report).to.include({ numPassedTests: 1, numFailedTests: 0 });
}

describe("in someone else's project", () => {
  it("Jest loads it with no configuration", () => {
    const folder = projectWith({
      "package.json": "{}",
      "a.test.js": REQUIRES + parser(false) + TEST,
    });
    expectPassed(folder, "jest/bin/jest.js", "--json");
  });

  for (const options of [
    { module: "commonjs" },
    { module: "commonjs", moduleResolution: "node10", ignoreDeprecations: "6.0" },
    { module: "node16", isolatedModules: true },
  ]) {
    it(`ts-jest compiles and runs it, with ${JSON.stringify(options)}`, () => {
      const typeRoots = [tool("@types"), join(ROOT, "node_modules/@types")];
      const compilerOptions = {
        strict: true,
        target: "es2022",
        types: ["jest", "node"],
        typeRoots,
        skipLibCheck: true,
        ...options,
      };
      const files = {
        "package.json": '{ "jest": { "preset": "ts-jest" } }',
        "tsconfig.json": JSON.stringify({ compilerOptions }),
        "a.test.ts": TYPED + TEST,
      };
      const folder = projectWith(files, "ts-jest", "typescript");
      expect(run(folder, process.execPath, tool("typescript/bin/tsc"), "--noEmit")).to.equal("");
      expectPassed(folder, "jest/bin/jest.js", "--json");
    });
  }

  it("Vitest runs it", () => {
    const files = { "a.test.ts": `import { expect, test } from "vitest";${TYPED}${TEST}` };
    expectPassed(projectWith(files, "vitest"), "vitest/vitest.mjs", "run", "--reporter=json");
  });

  for (const [runtime, ...args] of [
    ["bun"],
    ["deno", "run", "--no-remote", "--allow-read", "--allow-write"],
  ]) {
    it(`${runtime} runs a parser over a string, a file and two streams`, () => {
      const folder = projectWith({ "main.ts": TYPED + PRINT });
      expect(JSON.parse(run(folder, tool(`.bin/${runtime}`), ...args, "main.ts"))).to.eql(PAIRS);
    });
  }

  for (const [runtime, ...args] of [
    [".bin/bun"],
    [".bin/deno", "run", "--no-remote", "-A"],
    ["node/bin/node"],
  ]) {
    it(`${runtime.split("/").at(-1)} keeps the output of a child that has exited`, () => {
      const script = `import { spawn } from "node:child_process"; import { once } from "node:events";
        import { setTimeout as sleep } from "node:timers/promises";
        import { borrowStream, linesAsync } from "nextiter/async";
        const start = () => spawn("sh", ["-c", "echo a; echo b; sleep 0.1; echo c; echo d >&2; exec 1>&-; sleep 0.1"]);
        const one = start();
        const [out, err] = [one.stdout, one.stderr].map((pipe) => linesAsync(pipe).orThrow());
        const inTurn = [await out.collect(), await sleep(300).then(() => err.collect())];
        const other = start();
        const closed = once(other, "close");
        const borrowed = () => linesAsync(borrowStream(other.stdout)).orThrow();
        const first = await borrowed().first();
        await closed;
        console.log(JSON.stringify([...inTurn, first.value, await borrowed().collect()]));`;
      const output = run(projectWith({ "main.js": script }), tool(runtime), ...args, "main.js");
      expect(JSON.parse(output)).to.eql([["a", "b", "c"], ["d"], "a", ["b", "c"]]);
    });
  }

  it("Deno sends all of one large write, though its reader closes and it shows no progress", () => {
    const script = `import net from "node:net"; import { fromAsync } from "nextiter/async";
      const [size, start] = [64e6, Date.now()];
      let [got, gotAtClose] = [0, 0];
      const server = net.createServer(async (socket) => {
        socket.write(new Uint8Array(size));
        await fromAsync(socket).close();
        gotAtClose = got;
      });
      await new Promise((done) => server.listen(0, "127.0.0.1", done));
      for await (const chunk of net.connect(server.address().port, "127.0.0.1")) {
        got += chunk.length;
        await new Promise((done) => setTimeout(done, start + got / 6000 - Date.now()));
      }
      server.close();
      console.log(JSON.stringify([got, gotAtClose > 0 && gotAtClose < size]));`;
    const args = ["run", "--no-remote", "--allow-net=127.0.0.1", "main.js"];
    expect(JSON.parse(run(projectWith({ "main.js": script }), tool(".bin/deno"), ...args))).to.eql([
      64e6,
      true,
    ]);
  });

  it("React Native's preset compiles every file that runs there, and the result works", () => {
    const folder = project();
    const babel = createRequire(tool("x"))("@babel/core");
    const presets = [[tool("@react-native/babel-preset"), { enableBabelRuntime: false }]];
    const dist = join(folder, "node_modules/nextiter/dist");
    const files = readdirSync(dist, { recursive: true }).filter((file) =>
      /^(?!.*node).*\.js$/.test(file),
    );
    for (const file of files) {
      const { code } = babel.transformFileSync(join(dist, file), {
        presets,
        babelrc: false,
        configFile: false,
      });
      writeFileSync(join(dist, file), code);
    }
    const code = `import { createRequire } from "node:module";
      const load = (file) => createRequire(import.meta.url)("./node_modules/nextiter/dist/cjs/" + file);
      const [{ chars, Iter }, { charsAsync }] = [load("index.js"), load("async/index.js")];
      const word = (input) => input.match(/\\w+ ?/);
      console.log(Iter.name, chars("a b").records(word).join(), await charsAsync(["a", "b"]).records(word).join());`;
    expect(evaluate(folder, code)).to.equal("Iter Ok(a ),Ok(b) Ok(ab)");
  });

  for (const [runtime, collect, ...args] of [
    [".bin/bun", "Bun.gc(true)"],
    [".bin/deno", "gc()", "run", "--v8-flags=--expose-gc"],
    ["node/bin/node", "gc()", "--expose-gc"],
  ]) {
    it(`${runtime.split("/").at(-1)} frees the chunks behind strings that were copied`, () => {
      const script = `import { lines, repeat } from "nextiter"; import process from "node:process";
        const chunk = new TextEncoder().encode("x".repeat(99) + "\\n" + "y".repeat(30_000) + "\\n");
        const short = (options) => lines(repeat(chunk, 2000), options).orThrow().filter((line) => line.length < 100);
        const kept = [short({ copy: true }).collect(), short().map((text) => structuredClone({ text }).text).collect()];
        ${collect}; ${collect};
        const used = globalThis.Bun ? (await import("bun:" + "jsc")).heapStats().heapSize : process.memoryUsage().heapUsed;
        console.log(JSON.stringify([kept.flat().length, used < 3e7]));`;
      const folder = projectWith({ "main.js": script });
      expect(JSON.parse(run(folder, tool(runtime), ...args, "main.js"))).to.eql([4000, true]);
    });
  }

  it("Bun and the newest Node give import and require one copy", () => {
    const code = `import { createRequire } from "node:module"; import { Iter } from "nextiter";
      console.log(Iter === createRequire(import.meta.url)("nextiter").Iter);`;
    for (const runtime of [".bin/bun", "node/bin/node"]) {
      expect(evaluate(project(), code, tool(runtime))).to.equal("true");
    }
  });

  it("a stack trace and a definition both reach the source", async () => {
    const folder = projectWith({
      "main.js": `import { of } from "nextiter"; try { of().chunks(0); } catch (e) { console.log(e.stack); }`,
    });
    const stack = run(folder, process.execPath, "--enable-source-maps", "main.js");
    expect(stack).to.match(/nextiter\/src\/sync\/adapters\/chunks\.ts:\d+/);

    const declarations = join(folder, "node_modules/nextiter/dist/cjs/sync/methods");
    const { sources } = JSON.parse(readFileSync(join(declarations, "combining.d.ts.map"), "utf8"));
    expect(readFileSync(join(declarations, sources[0]), "utf8")).to.contain("new ChunksIter(");
  });
});
