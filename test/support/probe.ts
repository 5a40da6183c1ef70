import { None, Some, type Option } from "../../src/index.js";

export interface ProbeOptions {
  /** The pull, counted from 0, that throws `pullError`. */
  throwAt?: number;
  failClose?: boolean;
  /** Where to note each pull and close, under `name`. */
  log?: unknown[];
  name?: string;
}

/** The tests make very many probes, and a stack for each error would be most of their cost. */
function stackless(message: string): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error = new Error(message);
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}

/** A bare iterator that counts its calls and, as a trap, starts again after its end. */
export class Probe<T> {
  pulls = 0;
  closes = 0;
  /** Pulls that came after the end, a throw or `close()`. */
  latePulls = 0;
  readonly pullError = stackless("pull failed");
  readonly closeError = stackless("close failed");
  private over = false;

  constructor(
    private readonly items: readonly T[],
    private readonly options: ProbeOptions = {},
  ) {}

  next(): Option<T> {
    const { log, name = "source", throwAt } = this.options;
    log?.push(`pull ${name}`);
    if (this.over) this.latePulls++;
    const index = this.pulls++ % (this.items.length + 1);
    if (index === throwAt || index === this.items.length) this.over = true;
    if (index === throwAt) throw this.pullError;
    return index < this.items.length ? Some(this.items[index]) : None;
  }

  close(): void {
    this.options.log?.push(`close ${this.options.name ?? "source"}`);
    this.over = true;
    this.closes++;
    if (this.options.failClose) throw this.closeError;
  }
}

/** The items that `next()` gives, so that no fast path is involved. */
export function stepAll<T>(iter: { next(): Option<T> }): T[] {
  const items: T[] = [];
  for (let step = iter.next(); step.isSome(); step = iter.next()) items.push(step.value);
  return items;
}

/** What `fn` throws. */
export function thrownBy(fn: () => unknown): any {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error("expected a throw");
}
