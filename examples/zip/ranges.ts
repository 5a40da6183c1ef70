// A Blob, and a file on an HTTP server, as input that can be read at any position.
import type { AsyncRandomAccess } from "nextiter/async";

export function blobRanges(blob: Blob): AsyncRandomAccess {
  return { size: blob.size, readAt: (at, length) => blob.slice(at, at + length).arrayBuffer() };
}

const PLAIN = { "accept-encoding": "identity" };

/** The size of a file, and the answer that gave it. Some servers refuse HEAD, as one does for a signed URL. */
async function measure(url: string): Promise<[size: number, answer: Response]> {
  const head = await fetch(url, { method: "HEAD", headers: PLAIN });
  const length = head.headers.get("content-length");
  if (head.ok && length !== null) return [Number(length), head];
  const part = await fetch(url, { headers: { ...PLAIN, range: "bytes=0-0" } });
  await part.body?.cancel();
  if (!part.ok) throw new Error(`${url} gave status ${part.status}`);
  const total = /\/(\d+)$/.exec(part.headers.get("content-range") ?? "");
  if (total === null) throw new Error(`${url} does not serve ranges (status ${part.status})`);
  return [Number(total[1]), part];
}

export async function httpRanges(url: string): Promise<AsyncRandomAccess> {
  const closed = new AbortController();
  const [size, first] = await measure(url);
  const versionOf = ({ headers }: Response) => headers.get("etag") ?? headers.get("last-modified");

  async function readAt(at: number, length: number): Promise<ArrayBuffer> {
    const headers = { ...PLAIN, range: `bytes=${at}-${at + length - 1}` };
    const response = await fetch(url, { headers, signal: closed.signal });
    const isRange =
      response.status === 206 && response.headers.get("content-range")?.startsWith(`bytes ${at}-`);
    if (isRange && versionOf(response) === versionOf(first)) return response.arrayBuffer();
    await response.body?.cancel();
    if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
    throw new Error(
      isRange
        ? `${url} has changed while it was being read`
        : `${url} does not serve ranges (status ${response.status})`,
    );
  }

  return { size, readAt, close: () => closed.abort() };
}
