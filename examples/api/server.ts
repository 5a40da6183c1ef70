// An API as one meets them: paged, rate-limited, and on a network that drops connections.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export interface Page {
  ids: number[];
  next: string | null;
}
export interface Item {
  id: number;
  name: string;
}

export interface Rules {
  pages: number;
  /** How many requests it answers in a second. Past that it answers 429. */
  perSecond: number;
  /** It hangs up on every so many. */
  dropEvery: number;
}

/** How much earlier than its time a timer may fire, in milliseconds. */
const SLACK = 5;

export async function serveApi({ pages, perSecond, dropEvery }: Rules) {
  const seen = { requests: 0, dropped: 0, refused: 0, tooEarly: 0 };
  let answered: number[] = [];
  const notBefore = new Map<string, number>();

  const server = createServer((request, response) => {
    const path = request.url!;
    const now = performance.now();
    if (now + SLACK < (notBefore.get(path) ?? 0)) seen.tooEarly++;
    answered = answered.filter((time) => time > now - 1000);
    if (++seen.requests % dropEvery === 0) {
      seen.dropped++;
      request.socket.destroy();
    } else if (answered.length >= perSecond) {
      seen.refused++;
      notBefore.set(path, now + 1000);
      response.writeHead(429, { "Retry-After": 1 }).end();
    } else {
      answered.push(now);
      const body = contentOf(path, pages);
      response.writeHead(body ? 200 : 404).end(JSON.stringify(body));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    seen,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

function contentOf(path: string, pages: number): Page | Item | undefined {
  const [, kind, param] = path.split(/\/|\?page=/);
  const n = Number(param);
  if (kind === "items") return { id: n, name: `item ${n}` };
  if (kind !== "pages" || n >= pages) return undefined;
  const ids = Array.from({ length: 10 }, (_, i) => n * 10 + i + 1);
  return { ids, next: n + 1 < pages ? `?page=${n + 1}` : null };
}
