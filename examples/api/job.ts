// Copies every item of a paged API into a database, within the API's rate limit.
import { repeat, Result } from "nextiter";
import { type AsyncIter, fromAsync, fromPushAsync, retryCall } from "nextiter/async";
import type { Item, Page } from "./server.js";

export interface Store {
  write(item: Item): Promise<void>;
  close(): unknown;
}

export interface JobOptions {
  perSecond: number;
  /** Takes no more items, and finishes those that have begun. */
  stop: AbortSignal;
  /** Gives those up too. */
  cancel: AbortSignal;
}

class HttpError extends Error {
  constructor(readonly response: Response) {
    super(`GET ${response.url}: status ${response.status}`);
  }
}

/** Retry-After is a number of seconds, or a date in GMT. Unless that lies ahead, `delayMs` counts. */
export function retryAfter(header: string | null): number | undefined {
  if (header === null) return undefined;
  const ms = /^\d+$/.test(header)
    ? Number(header) * 1000
    : Date.parse(header.replace(/( GMT)?$/, " GMT")) - Date.now();
  return ms > 0 ? ms : undefined;
}

const delayAfter = (error: unknown) =>
  error instanceof HttpError ? retryAfter(error.response.headers.get("Retry-After")) : undefined;

const mayPass = (error: unknown): boolean =>
  !(error instanceof HttpError) || /^(408|429|5..)$/.test(String(error.response.status));

/** Every request waits for one of `turns`, be it for a page, an item or another attempt. */
function get<T>(url: URL, turns: AsyncIter<unknown>, signal: AbortSignal): Promise<T> {
  // The body is read inside the attempt, because a connection can drop half way through it.
  return retryCall(
    async (attempt) => {
      await turns.next();
      const response = await fetch(url, { signal: attempt.signal });
      if (!response.ok) throw new HttpError(response);
      return (await response.json()) as T;
    },
    { attempts: 8, when: mayPass, delayAfter, delayMs: (failures) => 25 * 2 ** failures, signal },
  );
}

/** However it ends, `store` is closed after the last write, and `stored` is how many writes there were. */
export async function copyItems(origin: string, store: Store, options: JobOptions) {
  await using turns = fromAsync(repeat(0)).throttle(options.perSecond, 1000);

  // A page is fetched only when the ids before it have run out.
  const pages = fromPushAsync<number[]>(async (emit, signal) => {
    for (let url: URL | null = new URL("/pages?page=0", origin); url !== null;) {
      const page: Page = await get(url, turns, signal);
      url = (await emit(page.ids)) && page.next !== null ? new URL(page.next, url) : null;
    }
  });

  // Counted here, because the result of a write that ends after a cancel is dropped.
  let stored = 0;
  async function copy(id: number, signal: AbortSignal): Promise<void> {
    const url = new URL(`/items/${encodeURIComponent(id)}`, origin);
    await store.write(await get(url, turns, signal));
    stored++;
  }

  const copying = pages
    .flatten()
    .withSignal(options.stop)
    .mapConcurrent(copy, { concurrency: 4, buffer: 32 })
    .onClose(() => store.close())
    .withSignal(options.cancel)
    .count();
  const outcome = await Result.fromPromise(copying);
  return { stored, outcome };
}
