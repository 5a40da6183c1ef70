// Pages through an HTTP API lazily, fetches details four at a time, and stops early.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fromPushAsync } from "nextiter/async";

interface Page {
  ids: number[];
  next: string | null;
}
interface Detail {
  id: number;
  inStock: boolean;
}

// The API: 100 pages of ten ids, and a slow lookup for each id.
const PAGES = 100;
const served = { pages: 0, lookups: 0, mostLookups: 0 };
const server = createServer((request, response) => {
  const [, kind, param] = request.url!.split("/");
  const n = Number(param);
  const reply = (body: Page | Detail) => response.end(JSON.stringify(body));
  if (kind === "pages") {
    served.pages++;
    const ids = Array.from({ length: 10 }, (_, i) => n * 10 + i + 1);
    reply({ ids, next: n + 1 < PAGES ? `/pages/${n + 1}` : null });
  } else {
    served.mostLookups = Math.max(served.mostLookups, ++served.lookups);
    setTimeout(() => {
      served.lookups--;
      reply({ id: n, inStock: n % 3 === 0 });
    }, 100);
  }
});
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

async function get<T>(path: string, signal: AbortSignal): Promise<T> {
  const response = await fetch(origin + path, { signal });
  if (!response.ok) throw new Error(`GET ${path}: status ${response.status}`);
  return (await response.json()) as T;
}

// A page is fetched only when the ids before it have run out.
const pages = fromPushAsync<number[]>(async (emit, signal) => {
  for (let path: string | null = "/pages/0"; path !== null;) {
    const page: Page = await get(path, signal);
    path = (await emit(page.ids)) ? page.next : null;
  }
});

try {
  // When take() has enough, it closes the pipeline, which aborts the requests still under way.
  const inStock = pages
    .flatten()
    .mapConcurrent((id, signal) => get<Detail>(`/items/${id}`, signal), { concurrency: 4 })
    .filter((item) => item.inStock)
    .take(4);
  for await (const item of inStock) console.log(`item ${item.id} is in stock`);

  console.log(
    `fetched ${served.pages} of ${PAGES} pages, and no more than ${served.mostLookups} details at a time`,
  );
} finally {
  server.close();
  server.closeAllConnections();
}
