// Copies every item of a paged API into a database, within the API's rate limit.
import { fromPushAsync, retryCall } from "nextiter/async";
import type { Item, Page } from "./server.js";

export interface Store {
  write(item: Item): Promise<void>;
  close(): unknown;
}

class HttpError extends Error {
  constructor(readonly response: Response) {
    super(`GET ${response.url}: status ${response.status}`);
  }
}

/** Retry-After is a number of seconds, or a date. With neither, this is `NaN`, and `delayMs` counts. */
function delayAfter(error: unknown): number {
  const header = error instanceof HttpError ? error.response.headers.get("Retry-After") : null;
  return /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
}

const mayPass = (error: unknown): boolean =>
  !(error instanceof HttpError) || error.response.status === 429 || error.response.status >= 500;

function get<T>(url: URL, signal: AbortSignal): Promise<T> {
  // The body is read inside the attempt, because a connection can drop half way through it.
  return retryCall(
    async (attempt) => {
      const response = await fetch(url, { signal: attempt.signal });
      if (!response.ok) throw new HttpError(response);
      return (await response.json()) as T;
    },
    { attempts: 8, when: mayPass, delayAfter, delayMs: (failures) => 25 * 2 ** failures, signal },
  );
}

/** Gives how many items were written. However it ends, `store` is closed, and only after the last write. */
export function copyItems(origin: string, store: Store, perSecond: number): Promise<number> {
  // A page is fetched only when the ids before it have run out.
  const pages = fromPushAsync<number[]>(async (emit, signal) => {
    for (let path: string | null = "/pages/0"; path !== null;) {
      const page: Page = await get(new URL(path, origin), signal);
      path = (await emit(page.ids)) ? page.next : null;
    }
  });

  const copy = async (id: number, signal: AbortSignal): Promise<void> =>
    store.write(await get(new URL(`/items/${id}`, origin), signal));

  return pages
    .flatten()
    .throttle(perSecond, 1000)
    .mapConcurrent(copy, { concurrency: 4, buffer: 32, waitOnClose: true })
    .onClose(() => store.close())
    .count();
}
