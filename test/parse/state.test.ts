import { expect } from "chai";
import { charsAsync } from "../../src/async.js";
import { chars, type CharsInput, Err, None, Ok, Some } from "../../src/index.js";
import { soon, stalled } from "../support/async.js";
import { megabytesHeld } from "../support/memory.js";
import { Probe } from "../support/probe.js";
import { errorOf, everyWay, plain, shown, streamed, word } from "./sides.js";

describe("a run that has returned or thrown stands", () => {
  it("so a parser that changes its state and then fails is not run again, on text", async () => {
    const tag = (open: string[]) => (c: CharsInput) => {
      const [, slash, name] = c.captures(/<(\/?)(\w+)>/).unwrap();
      if (!slash) open.push(name);
      else if (open.pop() !== name) c.fail("mismatch");
      return Some(name);
    };
    for (const input of everyWay("chars", "<a><b></a>"))
      expect(await shown(input.records(tag([])))).to.eql(["a", "b", "1:11: mismatch"]);
  });

  it("nor on bytes", async () => {
    const tag = (open: number[]) => (b: any) => {
      const [closes, name] = [b.uint8(), b.uint8()];
      if (!closes) open.push(name);
      else if (open.pop() !== name) b.fail("mismatch");
      return Some(name);
    };
    for (const input of everyWay("bytes", Uint8Array.of(0, 7, 0, 8, 1, 7)))
      expect(await shown(input.records(tag([])))).to.eql([7, 8, "byte 6: mismatch"]);
  });

  /** Each reads one character, and then makes an error in the middle of a line. */
  const fault = (c: CharsInput) => c.parseNext(() => (c.next(), c.fail("no")));
  const FAULTS: Record<string, (c: CharsInput) => any> = {
    "is its Err": (c) => fault(c).orThrow(),
    "is in its value": fault,
    "comes out of an attempt": (c) => c.attempt(fault),
    "has closed the cursor": (c) => [fault(c), c.close()][0],
  };
  for (const [name, parser] of Object.entries(FAULTS)) {
    it(`and an error that ${name} gets its excerpt afterwards`, async () => {
      const read = async (input: any, fn: typeof parser) =>
        plain((await input.parseNext(fn)).andThen((inner: any) => inner));
      let ended = 0;
      const counted = (c: CharsInput) => (c.peek(), ended++, parser(c));
      expect(await read(charsAsync([..."abc\nd"]), counted))
        .to.eql(await read(chars("abc\nd"), parser))
        .and.include({ excerpt: "1 | abc\n  |  ^", found: '"b"' });
      expect(ended).to.equal(1);
    });
  }

  it("and an error after a CR gets its line afterwards, in its stack too", async () => {
    for (const [rest, place] of [
      ["\n", "1:3"],
      ["b", "2:1"],
    ]) {
      let ended = 0;
      const parsed = charsAsync(["a\r", rest]).parseNext((c) => (c.read(2), ended++, c.fail("no")));
      const { message, stack } = errorOf(await parsed);
      expect([message, stack!.includes(message), ended]).to.eql([`${place}: no`, true, 1]);
    }
  });

  it("but to look at an excerpt inside the parser is a read, also once it has closed", async () => {
    for (const parser of [fault, FAULTS["has closed the cursor"]])
      for (const input of everyWay("chars", "abc\nd"))
        expect(await input.parseNext((c: any) => parser(c).error.excerpt)).to.eql(
          Ok("1 | abc\n  |  ^"),
        );
  });

  it("and a message that the parser has changed stays changed", async () => {
    const parsed = charsAsync(["a\r", "\n"]).parseNext((c) => {
      throw Object.assign(c.parseNext(() => (c.read(2), c.fail("no"))).unwrapErr(), {
        message: "mine",
      });
    });
    expect(errorOf(await parsed)).to.include({ message: "mine", line: 1 });
  });

  it("and its source is closed once the excerpt is there", async () => {
    const probe = new Probe([..."abc\nd"]);
    await charsAsync(probe).parseNext(FAULTS["has closed the cursor"]);
    expect(probe).to.include({ pulls: 4, closes: 1 });
  });

  it("and closing while it waits for an excerpt gives its error", async () => {
    const input = charsAsync(stalled("ab"));
    const parsed = input.parseNext((c) => (c.next(), c.fail("no")));
    expect(await soon(parsed)).to.equal("pending");
    await input.close();
    expect(errorOf(await parsed).excerpt).to.equal("1 | ab\n  |  ^");
  });

  it("and an error of a run that was undone holds up nothing", async () => {
    await using input = charsAsync(stalled("a", "b"));
    const parsed = input.parseNext((c) => {
      try {
        return c.read(2);
      } catch {
        return c.fail("no");
      }
    });
    expect(await soon(parsed)).to.eql(Ok("ab"));
  });
});

describe("a line end that is cut after its CR", () => {
  it("counts once, although a catch has made an error there", async () => {
    const entry = (c: CharsInput) => {
      try {
        c.skipWhile(/\s/);
        const { line } = c.location;
        return Some([c.expect(/\w+;/), line]);
      } catch {
        return c.fail("not an entry");
      }
    };
    expect(await shown(charsAsync(["a;\r", "\nb;\r", "\n?"]).records(entry))).to.eql([
      ["a;", 1],
      ["b;", 2],
      "3:1: not an entry",
    ]);
  });

  it("makes location a read, which onUndo covers", async () => {
    for (const input of everyWay("chars", "a\rb\r")) {
      let count = 0;
      const record = (c: CharsInput) => {
        c.read(2);
        count++;
        c.onUndo(() => count--);
        return Some([count, c.location.line]);
      };
      expect(await shown(input.records(record))).to.eql([
        [1, 2],
        [2, 3],
      ]);
    }
  });
});

describe("onUndo", () => {
  function logged() {
    const undone: unknown[] = [];
    return { undone, note: (c: any, name: unknown) => c.onUndo(() => undone.push(name)) };
  }

  for (const [how, end] of Object.entries<() => any>({
    None: () => None,
    "an Err": () => Err(1),
    "a throw": () => chars("").fail("no"),
  })) {
    it(`is called, the latest first, when an attempt gives up with ${how}`, () => {
      for (const input of [
        chars("a"),
        everyWay("bytes", Uint8Array.of(1))[0],
        chars("a").tokens(word),
      ]) {
        const { undone, note } = logged();
        input.parseNext(
          () => (note(input, 0), input.attempt(() => (note(input, 1), note(input, 2), end()))),
        );
        expect(undone).to.eql([2, 1]);
      }
    });
  }

  it("is called once for an attempt that succeeds inside one that gives up", () => {
    const { undone, note } = logged();
    const input = chars("a");
    input.attempt(() => {
      input.attempt(() => (note(input, "given up"), None));
      input.attempt(() => input.parseNext(() => note(input, "kept")));
      input.recordsUntil("x", (c) => (note(c, "record"), c.next())).collect();
      return None;
    });
    input.attempt(() => None);
    expect(undone).to.eql(["given up", "record", "kept"]);
  });

  it("is called when an async run must wait, and not for a run that has ended", async () => {
    const { undone, note } = logged();
    const record = (c: CharsInput) => {
      note(c, c.read(1));
      if (c.read(1) === "?") c.fail("no");
      return None;
    };
    await charsAsync(["abc", "?\n", "f"])
      .records(record, { recover: () => {} })
      .count();
    expect(undone).to.eql(["c", "\n"]);
  });

  it("is not called for an earlier run when a section must wait", async () => {
    const { undone, note } = logged();
    await using input = charsAsync([..."abc"]);
    await input.parseNext((c) => note(c, c.next()));
    await input.section(2).count();
    expect(undone).to.eql([]);
  });

  it("of a lexer is left by an attempt on tokens, which does not lex again", () => {
    const { undone, note } = logged();
    const input = chars("a b");
    const tokens = input.tokens((c) => (note(c, "lexer"), word(c)));
    input.attempt(() => {
      tokens.attempt((t) => (t.next(), note(t, "tokens"), note(input, "text"), None));
      undone.push("then");
      return None;
    });
    expect(undone).to.eql(["text", "tokens", "then", "lexer"]);
  });

  it("of a lexer is called when a fault ahead of the parser must be met again", () => {
    const { undone, note } = logged();
    const tokens = chars("a?").tokens((c) => (note(c, c.position), word(c)));
    tokens.parseNext((t) => t.peek(1));
    expect(undone).to.eql([1]);
  });

  it("calls them all although one throws, and moves back", () => {
    const { undone, note } = logged();
    const input = chars("a");
    const failing = () => input.onUndo(() => JSON.parse("?"));
    expect(() => input.attempt(() => (input.next(), note(input, 1), failing(), None))).to.throw(
      SyntaxError,
    );
    expect([undone, input.position]).to.eql([[1], 0]);
  });

  it("rejects an async parse if one throws, and the next parse starts at the same place", async () => {
    await using input = charsAsync(["a", "b"]);
    const failed = input.parseNext((c) => (c.next(), c.onUndo(() => JSON.parse("?")), c.next()));
    expect(await failed.catch((error) => error)).to.be.instanceOf(SyntaxError);
    expect(await input.parseNext((c) => c.read(2))).to.eql(Ok("ab"));
  });

  it("names a bad argument", () => {
    expect(() => chars("").onUndo(1 as never)).to.throw(TypeError, "onUndo: fn must be a function");
  });

  it("keeps nothing that can no longer be undone", () => {
    const held = megabytesHeld(`
      const note = (c) => { const junk = new Array(20).fill(c.position); c.onUndo(() => junk.pop()); };
      const step = (c) => (note(c), c.position === 199_999 && sample(), c.next());
      chars("x".repeat(2e5)).parseNext((c) => { while (step(c).isSome() && c.attempt(step).isSome()); });
      await charsAsync(["x".repeat(2e5)]).records(step).count();`);
    expect(held.map((megabytes) => megabytes < 3)).to.eql([true, true]);
  });

  it("keeps a stack right wherever it is changed", async () => {
    const tag = (open: string[]) => (c: CharsInput) => {
      c.expect("<");
      if (c.eat("/")) {
        const name = open.pop()!;
        c.onUndo(() => open.push(name));
        c.expect(name);
      } else {
        open.push(c.expect(/\w+/));
        c.onUndo(() => open.pop());
      }
      c.expect(">");
      return Some(open.join("/"));
    };
    for (const input of streamed("chars", "<a><bb></bb><c></a>", [1])) {
      expect(await shown(input.records(tag([])))).to.eql([
        ...["a", "a/bb", "a", "a/c"],
        '1:18: expected "c", found "a"',
      ]);
    }
  });
});
